namespace Sojourn.Numerics;

internal static class ContinuedFraction
{
    /// <summary>The denominators of the convergents of x, from 1 on: the multipliers that bring x ever closer to a whole number.</summary>
    public static IEnumerable<double> Denominators(double x)
    {
        double rest = x - Math.Floor(x), before = 0, denominator = 1;
        yield return denominator;
        while (rest > 0)
        {
            double quotient = Math.Floor(1 / rest);
            (before, denominator, rest) = (denominator, quotient * denominator + before, 1 / rest - quotient);
            yield return denominator;
        }
    }
}
