using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

/// <summary>Samples, each with equal probability. They are sorted only when something needs it, so a replay never pays for that.</summary>
internal sealed class EmpiricalLaw : DiscreteLaw
{
    private readonly ReadOnlyMemory<double> samples;
    private readonly string? origin;
    private readonly double scale;

    private EmpiricalLaw(ReadOnlyMemory<double> samples, string? origin, double scale, double unscaledMean)
        : base(() => Tally(samples.Span, scale))
    {
        (this.samples, this.origin, this.scale) = (samples, origin, scale);
        UnscaledMean = unscaledMean;
    }

    public override double Mean => UnscaledMean * scale;

    public int SampleCount => samples.Length;

    private double UnscaledMean { get; }

    /// <summary>Takes over the samples. <paramref name="origin"/> is the file and column as a spec gives them.</summary>
    public static EmpiricalLaw Of(ReadOnlyMemory<double> samples, string? origin = null)
    {
        Require.That(samples.Length > 0, "there are no samples.");
        foreach (double sample in samples.Span)
        {
            if (sample is not (>= 0 and <= Limits.LargestScale))
            {
                Require.NonNegative(sample, "each sample");
            }
        }

        return new EmpiricalLaw(samples, origin, 1, Elementary.Sum(samples.Span) / samples.Length);
    }

    public override string ToString() => origin is null ? base.ToString() : $"empirical({origin}{(scale == 1 ? "" : $",scale={Spec.Number(scale)}")})";

    private protected override Law Stretch(double factor) => new EmpiricalLaw(samples, origin, scale * factor, UnscaledMean);

    private static Atoms Tally(ReadOnlySpan<double> samples, double scale)
    {
        double[] values = new double[samples.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = samples[i] * scale + 0.0;
        }

        var counted = Atoms.Merge(values, Matrix.Ones(values.Length));
        return new Atoms(counted.Values, [.. counted.Masses.Select(count => count / values.Length)]);
    }
}
