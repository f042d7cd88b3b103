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

    /// <summary>P(X > t). An estimate of the error that comes out far below the accuracy may be luck, and is not believed.</summary>
    public Estimate At(double t, double accuracy)
    {
        var found = t == 0 ? Estimate.Relative(positive) : tail(t, value => accuracy / 5 * value);
        return found with { Error = Math.Max(found.Error, Math.Min(accuracy, 1e-4) / 50 * found.Value) };
    }

    /// <summary>P(X > 0).</summary>
    public double Positive => positive;

    /// <summary>P(X > t) for t &gt; 0, given the error that is allowed at each value.</summary>
    public Estimate Within(double t, Func<double, double> allowed) => tail(t, allowed);

    /// <summary>The smallest t with P(X > t) ≤ level. The error is a bracket whose ends surely fall on opposite sides.</summary>
    public Estimate Percentile(double level, double guess, double accuracy)
    {
        if (positive <= level * (1 + 1e-12))
        {
            return default;
        }

        double x = Approach(level, guess);
        if (x is not (> 0 and < 1e300))
        {
            return new Estimate(guess, double.MaxValue);
        }

        // An error in the tail moves the percentile by that error over the tail's slope in ln t.
        double room = Math.Min(level, positive - level), slope = (Rough(x / 1.02).Value - Rough(x * 1.02).Value) / 0.04;
        double fine = accuracy / 3 * Math.Clamp(slope, room / 100, 2 * room);
        x = Settle(t => Gap(tail(t, value => Math.Max(fine, 0.1 * Math.Abs(value - level))), level), x, accuracy / 1000);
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

    private static double Gap(Estimate estimate, double level) => Math.Log(level / Math.Max(estimate.Value, 1e-305));

    private Estimate Rough(double t) => Roughly?.Invoke(t) ?? At(t, 1);

    // The percentile to a few percent. Newton's method in ln t visits the fewest lines of inversion; a bracketing search backs it up.
    private double Approach(double level, double guess)
    {
        double RoughGap(double t) => Rough(t) is var rough && rough.Value > rough.Error / 8 ? Gap(rough, level) : 700;
        double x = guess;
        for (int round = 0; round < 8; round++)
        {
            double gap = RoughGap(x), slope = (RoughGap(x * 1.02) - gap) / 0.02, step = Math.Clamp(-gap / slope, -4, 4);
            if (!(slope > 0) || gap == 700)
            {
                break;
            }

            x *= Math.Exp(step);
            if (Math.Abs(step) < 0.15)
            {
                return x;
            }
        }

        return Roots.IncreasingFrom(RoughGap, guess, 0.03) * 0.985;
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
