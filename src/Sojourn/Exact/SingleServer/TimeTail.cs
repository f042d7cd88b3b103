using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>The tail of a time that is costly to compute, and its percentiles, for which it computes no more digits than decide.</summary>
/// <param name="positive">P(X > 0).</param>
/// <param name="tail">P(X > t) for t &gt; 0, given the error that is allowed at each value.</param>
internal sealed class TimeTail(double positive, Func<double, Func<double, double>, Estimate> tail)
{
    /// <summary>A cheaper version of the tail, to start a search with.</summary>
    public Func<double, Estimate>? Roughly { get; init; }

    /// <summary>The atom, if any, within a relative distance of a time.</summary>
    public Func<double, double, double?>? AtomNear { get; init; }

    public Estimate At(double t, double accuracy) => t == 0 ? Estimate.Relative(positive, 1e-11) : tail(t, value => accuracy / 5 * value);

    /// <summary>The smallest t with P(X > t) ≤ level. The error is a bracket whose ends surely fall on opposite sides.</summary>
    public Estimate Percentile(double level, double guess, double accuracy)
    {
        if (positive <= level * (1 + 1e-12))
        {
            return default;
        }

        // The tail changes by about the lesser of the level and its distance from the top, when t doubles.
        double fine = accuracy / 20 * Math.Min(level, positive - level);
        double Gap(Estimate estimate) => Math.Log(level / Math.Max(estimate.Value, 1e-305));
        double FineGap(double t) => Gap(tail(t, value => Math.Max(fine, 0.02 * Math.Abs(value - level))));
        double RoughGap(double t) => (Roughly?.Invoke(t) ?? At(t, 1)) is var rough && rough.Value > rough.Error / 8 ? Gap(rough) : 700;
        double x = Roots.IncreasingFrom(RoughGap, guess, 0.03);
        x = x is > 0 and < double.PositiveInfinity ? Settle(FineGap, x * 0.985, accuracy / 1000) : double.NaN;
        if (double.IsNaN(x))
        {
            return new Estimate(guess, double.MaxValue);
        }

        x = AtomNear?.Invoke(x, accuracy / 500) ?? x;
        foreach (var (width, floor) in (ReadOnlySpan<(double, double)>)[(accuracy / 100, fine), (accuracy / 5, fine), (0.99 * accuracy, 0)])
        {
            Estimate Decide(double t) => tail(t, value => Math.Max(floor, 0.7 * Math.Abs(value - level)));
            if (Decide(x * (1 - width)) is var before && before.Value - before.Error > level && Decide(x * (1 + width)) is var after && after.Value + after.Error <= level)
            {
                return Estimate.Relative(x, width);
            }
        }

        return new Estimate(x, double.MaxValue);
    }

    // Brackets the root with small steps from a good guess, so that few lines of inversion are needed.
    private static double Settle(Func<double, double> gap, double guess, double tolerance)
    {
        bool upward = gap(guess) < 0;
        for (double step = 1.02; step < 1e12; step *= step)
        {
            double next = upward ? guess * step : guess / step;
            if (gap(next) < 0 != upward)
            {
                return Roots.Increasing(gap, Math.Min(guess, next), Math.Max(guess, next), tolerance);
            }

            guess = next;
        }

        return double.NaN;
    }
}
