namespace Sojourn.Simulation.Statistics;

/// <summary>An estimate from independent replicas, with its 95% interval.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end.</param>
/// <param name="Deviations">Each replica's share of the estimate's error, to first order; what two coupled runs subtract.</param>
internal sealed record Reading(double Value, double Low, double High, double[] Deviations)
{
    public static readonly Reading Nothing = new(double.NaN, double.NaN, double.NaN, []);

    /// <summary>The part of the half-width that is the histogram's, not noise.</summary>
    public double Resolution { get; init; }

    /// <summary>How much of the value may be missing because the largest jobs have not come up yet; part of the interval.</summary>
    public double Unseen { get; init; }

    /// <summary>For a percentile, the relative half-width of the probability at it.</summary>
    public double LevelNoise { get; init; } = double.PositiveInfinity;

    /// <summary>For a difference, the value that it is a difference from.</summary>
    public double Level { get; init; }

    public double HalfWidth => Low == High ? 0 : (High - Low) / 2;

    public Reading DividedBy(double factor) =>
        factor == 1 ? this : this with { Value = Value / factor, Low = Low / factor, High = High / factor, Deviations = [.. Deviations.Select(d => d / factor)], Resolution = Resolution / factor, Unseen = Unseen / factor };

    /// <summary>b − a, from runs whose replicas are paired.</summary>
    public static Reading Difference(Reading a, Reading b)
    {
        double value = b.Value - a.Value;
        if (!double.IsFinite(value) || !double.IsFinite(a.High + b.High))
        {
            return double.IsNaN(value) ? Nothing : new Reading(value, b.Low - a.High, b.High - a.Low, []);
        }

        double[] deviations = [.. b.Deviations.Zip(a.Deviations, (x, y) => x - y)];
        var (below, above) = Intervals.Margins(deviations);
        double slack = a.Resolution + b.Resolution + Math.Abs(b.Unseen - a.Unseen);

        // With no spread to go by, as when neither run saw the event, only the separate intervals say anything.
        return below + above == 0 && (a.Deviations.All(d => d == 0) || b.Deviations.All(d => d == 0))
            ? new Reading(value, b.Low - a.High, b.High - a.Low, deviations)
            : new Reading(value, value - below - slack, value + above + slack, deviations);
    }
}
