using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Solving;

/// <summary>
/// What a solver knows exactly about one quantity. It fills in the parts it has; percentiles follow from the tail, and
/// every answer is held to the stated accuracy.
/// </summary>
/// <param name="How">The method, in a few words.</param>
internal sealed record ExactLaw(string How)
{
    public Func<Estimate>? Mean { get; init; }

    public Func<Estimate>? Variance { get; init; }

    /// <summary>P(X > x) for x ≥ 0. For a count it is asked only at whole numbers.</summary>
    public Func<double, Estimate>? Tail { get; init; }

    /// <summary>The rate of the exponential tail; 0 for a heavy one. Null where no theorem gives it.</summary>
    public Func<Estimate?>? Decay { get; init; }

    /// <summary>The index of the power-law tail; infinite for a lighter one. Null where no theorem gives it.</summary>
    public Func<Estimate?>? Index { get; init; }

    /// <summary>P(X = ∞), for a defective law.</summary>
    public double MassAtInfinity { get; init; }

    /// <summary>A typical positive value, where the search for a percentile starts.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The largest count at which <see cref="Tail"/> may be asked.</summary>
    public long LargestCount { get; init; } = 1L << 52;

    /// <summary>The largest relative error that still counts as exact.</summary>
    public double Accuracy { get; init; } = 1e-8;

    public Answer? Solve(Figure figure)
    {
        bool isCount = figure.Quantity.IsCount();
        Estimate? estimate = figure.Statistic switch
        {
            Statistic.Mean => Mean?.Invoke(),
            Statistic.Variance => Variance?.Invoke(),
            Statistic.Decay => Decay?.Invoke(),
            Statistic.Index => Index?.Invoke(),
            Statistic.Tail => Tail?.Invoke(isCount ? Math.Floor(figure.Threshold) : figure.Threshold),
            Statistic.Percentile when Tail is null => null,
            Statistic.Percentile when figure.UpperLevel <= MassAtInfinity && MassAtInfinity > 0 => Estimate.Infinite,
            Statistic.Percentile => isCount ? CountPercentile(Tail, figure.UpperLevel) : Percentile(Tail, figure.UpperLevel),
            _ => null,
        };
        var answer = estimate is { } found ? Checked(found) : null;
        return figure.Statistic == Statistic.Tail ? answer?.AtMostOne() : answer;
    }

    /// <summary>The answer for an estimate, if that is within <see cref="Accuracy"/>. Below 1e-300 a double has no relative accuracy left to hold.</summary>
    public Answer Checked(Estimate estimate) => double.IsPositiveInfinity(estimate.Value) || estimate.Error <= Accuracy * estimate.Value + 1e-300
        ? Answer.Exact(estimate, How)
        : throw new AccuracyException($"{How} cannot reach a relative error of {Accuracy:0e0} here");

    // A tail that equals the level to within its own error has reached it: P(X ≤ x) ≥ p.
    private static bool Reaches(Estimate tail, double level) => tail.Value <= level + Math.Min(tail.Error, 1e-12 * level);

    private Estimate CountPercentile(Func<double, Estimate> tail, double level)
    {
        long count = Roots.FirstInteger(n => Reaches(tail(n), level), 0, LargestCount)
            ?? throw new AccuracyException($"the percentile lies beyond {LargestCount:N0}, the limit of {How}");
        var (at, before) = (tail(count), count > 0 ? tail(count - 1) : new Estimate(1, 0));
        bool undecided = (at.Error > 1e-9 * level && at.Value + at.Error > level) || (before.Error > 1e-9 * level && before.Value - before.Error <= level);
        return new Estimate(count, undecided ? Math.Max(1, count) : 0);
    }

    private Estimate Percentile(Func<double, Estimate> tail, double level)
    {
        if (Reaches(tail(0), level))
        {
            return default;
        }

        double tolerance = Math.Max(Accuracy * 1e-3, 1e-14);
        double x = Roots.IncreasingFrom(t => Math.Log(level / Math.Max(tail(t).Value, 1e-305)), Scale, tolerance);
        if (!double.IsFinite(x))
        {
            throw new AccuracyException($"{How} found no percentile");
        }

        // The error is the narrowest bracket whose ends fall on opposite sides of the level, allowing for their own errors.
        foreach (double width in (ReadOnlySpan<double>)[10 * tolerance, 0.99 * Accuracy])
        {
            var (before, after) = (tail(x * (1 - width)), tail(x * (1 + width)));
            if (before.Value - before.Error > level && Reaches(new Estimate(after.Value + after.Error, 1e-12 * level), level))
            {
                return Estimate.Relative(x, width);
            }
        }

        return new Estimate(x, x + 1);
    }
}
