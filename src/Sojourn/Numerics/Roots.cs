namespace Sojourn.Numerics;

/// <summary>Root finding to a relative tolerance.</summary>
internal static class Roots
{
    /// <summary>
    /// Where an increasing function turns from negative to non-negative, given f(low) &lt; 0 ≤ f(high).
    /// Returns the upper end of the final bracket. Jumps, flat stretches and infinite values are allowed.
    /// </summary>
    public static double Increasing(Func<double, double> f, double low, double high, double tolerance = 4e-16) =>
        Refine(f, low, f(low), high, f(high), tolerance);

    /// <summary>
    /// The same on (0, ∞), searching outward from a positive guess. Returns 0 if f is never negative, and infinity if it always is.
    /// </summary>
    public static double IncreasingFrom(Func<double, double> f, double guess, double tolerance = 4e-16)
    {
        double x = guess, value = f(x);
        bool upward = value < 0;
        for (double step = 2; ; step = Math.Min(step * Math.Sqrt(step), 1e30))
        {
            double next = upward ? x * step : x / step;
            if (next is < 1e-307 or > 1e307 or double.NaN)
            {
                next = upward ? 1e307 : 1e-307;
                if (upward ? !(x < next) : !(x > next))
                {
                    return upward ? double.PositiveInfinity : 0;
                }
            }

            double nextValue = f(next);
            if (nextValue < 0 != upward)
            {
                return upward ? Refine(f, x, value, next, nextValue, tolerance) : Refine(f, next, nextValue, x, value, tolerance);
            }

            (x, value) = (next, nextValue);
        }
    }

    /// <summary>The smallest n in [low, limit] at which a monotone condition holds, or null if there is none.</summary>
    public static long? FirstInteger(Func<long, bool> holds, long low, long limit)
    {
        long below = low - 1, above = low;
        for (long step = 1; !holds(above); step *= 2)
        {
            if (above >= limit)
            {
                return null;
            }

            (below, above) = (above, Math.Min(limit, above + step));
        }

        while (above - below > 1)
        {
            long middle = below + (above - below) / 2;
            (below, above) = holds(middle) ? (below, middle) : (middle, above);
        }

        return above;
    }

    // False position with the Anderson-Björck weights, bisecting whenever three steps fail to halve the bracket.
    private static double Refine(Func<double, double> f, double low, double atLow, double high, double atHigh, double tolerance)
    {
        int lastSide = 0;
        double widthToBeat = high - low;
        for (int step = 1; step < 4000; step++)
        {
            double slack = tolerance * Math.Max(Math.Abs(low), Math.Abs(high));
            if (high - low <= slack)
            {
                break;
            }

            bool wide = low > 0 && high > 8 * low;
            double middle = wide ? Math.Sqrt(low) * Math.Sqrt(high) : low + (high - low) / 2;
            double x = low + (high - low) * (atLow / (atLow - atHigh));
            bool stalled = step % 3 == 0 && high - low > widthToBeat / 2;
            widthToBeat = step % 3 == 0 ? high - low : widthToBeat;
            x = wide || stalled || !double.IsFinite(atLow - atHigh) || double.IsNaN(x) ? middle : Math.Max(low + slack / 2, Math.Min(x, high - slack / 2));
            if (!(x > low && x < high))
            {
                x = middle;
                if (!(x > low && x < high))
                {
                    break;
                }
            }

            double value = f(x);
            if (value < 0)
            {
                atHigh *= lastSide < 0 ? Damping(value, atLow) : 1;
                (low, atLow, lastSide) = (x, value, -1);
            }
            else
            {
                atLow *= lastSide > 0 ? Damping(value, atHigh) : 1;
                (high, atHigh, lastSide) = (x, value, 1);
            }
        }

        return high;
    }

    private static double Damping(double value, double previous) => 1 - value / previous is > 0 and var weight ? weight : 0.5;
}
