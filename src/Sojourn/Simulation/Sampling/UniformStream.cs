using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Sampling;

/// <summary>What a stream of random numbers is used for. Each use has its own, so that two models with one seed share their jobs.</summary>
internal enum Use
{
    Gaps,
    Sizes,
    Batches,
    Patience,
    Phases,
    Scheduling,
    Thinning,
    Sampling,
    Redraws,
}

/// <summary>Names one independent replica of one kind of run under a seed.</summary>
internal readonly record struct StreamKey(long Seed, int Replica, int Family = 0)
{
    public UniformStream Open(Use use) => new(this, use);

    public StreamKey InFamily(int family) => this with { Family = family };
}

/// <summary>Eight interleaved xoshiro256++ generators (Blackman and Vigna), giving uniforms strictly between 0 and 1.</summary>
internal sealed class UniformStream : IPackLoop
{
    private readonly double[] state = new double[4 * Packs.Lanes];
    private readonly Use use;

    public UniformStream(StreamKey key, Use use)
    {
        this.use = use;
        Restart(key);
    }

    /// <summary>The four words of each generator, in rows of eight.</summary>
    public Span<ulong> State => MemoryMarshal.Cast<double, ulong>(state.AsSpan());

    /// <summary>The next value of a SplitMix64 generator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SplitMix(ref ulong counter) => Mix(counter += 0x9E3779B97F4A7C15);

    public void Restart(StreamKey key)
    {
        long seed = key.Seed, stream = ((long)key.Family << 40) | ((long)key.Replica << 8) | (long)use;

        // Hashing the seed and the stream apart keeps neighbouring seeds from giving related streams.
        ulong counter = Mix(Mix((ulong)seed + 0x9E3779B97F4A7C15) ^ Mix(~(ulong)stream));
        foreach (ref ulong word in State)
        {
            word = SplitMix(ref counter);
        }
    }

    public void Fill(Span<double> block) => Packs.Run(this, block);

    [MethodImpl(Packs.Hot)]
    public void Run<T>(Span<double> block)
        where T : struct, IPack<T>
    {
        ref double words = ref state[0];
        ref double output = ref MemoryMarshal.GetReference(block);
        for (int lane = 0; lane < Packs.Lanes; lane += T.Count)
        {
            T s0 = T.Load(ref words, lane), s1 = T.Load(ref words, lane + 8), s2 = T.Load(ref words, lane + 16), s3 = T.Load(ref words, lane + 24);
            for (int i = lane; i < block.Length; i += Packs.Lanes)
            {
                var sum = T.AddBits(s0, s3);
                var bits = T.AddBits((sum << 23) | (sum >> 41), s0);
                var carried = s1 << 17;
                s2 ^= s0;
                s3 ^= s1;
                s1 ^= s2;
                s0 ^= s3;
                s2 ^= carried;
                s3 = (s3 << 45) | (s3 >> 19);

                // 52 random bits make a number in [1, 2); the odd multiples of 2^−53 that result are symmetric about ½.
                (((bits >> 12) | T.Of(1)) - T.Of(1 - 1.1102230246251565e-16)).Store(ref output, i);
            }

            s0.Store(ref words, lane);
            s1.Store(ref words, lane + 8);
            s2.Store(ref words, lane + 16);
            s3.Store(ref words, lane + 24);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
