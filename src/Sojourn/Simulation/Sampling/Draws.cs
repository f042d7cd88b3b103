using System.Runtime.CompilerServices;

namespace Sojourn.Simulation.Sampling;

/// <summary>An endless sequence of independent draws from one law, made in vectorised blocks and handed out singly or in bulk.</summary>
internal sealed class Draws(Sampler sampler, UniformStream uniforms)
{
    private const int BlockSize = 64;

    private double[] block = [];
    private int used;

    public Draws(Law law, UniformStream uniforms)
        : this(Sampler.For(law), uniforms)
    {
    }

    public static Draws Uniforms(UniformStream uniforms) => new(Sampler.Uniform, uniforms);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next()
    {
        if (used == block.Length)
        {
            Refill();
        }

        return block[used++];
    }

    public void Restart(StreamKey key)
    {
        uniforms.Restart(key);
        used = block.Length;
    }

    /// <summary>Fills whole rows.</summary>
    public void Fill(Span<double> target)
    {
        uniforms.Fill(target);
        sampler.Transform(target);
    }

    private void Refill()
    {
        block = block.Length == 0 ? new double[BlockSize] : block;
        Fill(block);
        used = 0;
    }
}
