using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Laws;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Sampling;

/// <summary>
/// Turns a uniform u into the law's upper quantile at u. Every law is drawn this way, from one uniform a draw, so any two
/// models run with the same seed are coupled by common quantiles.
/// </summary>
internal abstract class Sampler
{
    private static readonly ConditionalWeakTable<Law, Sampler> Built = [];

    /// <summary>The uniforms themselves.</summary>
    public static Sampler Uniform { get; } = new LinearSampler(0, 1);

    public static Sampler For(Law law) => Built.GetValue(law, _ => law switch
    {
        { IsDeterministic: true } => new LinearSampler(law.Minimum, 0),
        { IsExponential: true } => new ExponentialSampler(law.Mean),
        UniformLaw => new LinearSampler(law.Maximum, law.Minimum - law.Maximum),
        { IsDiscrete: true } => new DiscreteSampler(law),
        _ => new QuantileTable(law),
    });

    /// <summary>Draws whose ceilings are batch sizes.</summary>
    public static Sampler For(Batch batch) => batch.Sizes is { } sizes ? For(sizes) : new ExponentialSampler(-1 / Math.Log(batch.Continuation));

    /// <summary>Replaces each uniform in a block of whole rows.</summary>
    public abstract void Transform(Span<double> block);

    public abstract double At(double uniform);

    private sealed class LinearSampler(double offset, double slope) : Sampler, IPackLoop
    {
        public override void Transform(Span<double> block) => Packs.Run(this, block);

        public override double At(double uniform) => offset + slope * uniform;

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            ref double values = ref MemoryMarshal.GetReference(block);
            T start = T.Of(offset), rise = T.Of(slope);
            for (int i = 0; i < block.Length; i += T.Count)
            {
                (start + rise * T.Load(ref values, i)).Store(ref values, i);
            }
        }
    }

    private sealed class ExponentialSampler(double mean) : Sampler, IPackLoop
    {
        public override void Transform(Span<double> block) => Packs.Run(this, block);

        public override double At(double uniform) => -mean * Math.Log(uniform);

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            ref double values = ref MemoryMarshal.GetReference(block);
            var scale = T.Of(-mean);
            for (int i = 0; i < block.Length; i += T.Count)
            {
                (scale * Packs.Log(T.Load(ref values, i))).Store(ref values, i);
            }
        }
    }
}
