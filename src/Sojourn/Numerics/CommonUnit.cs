namespace Sojourn.Numerics;

/// <summary>Finds the lattice on which numbers lie, as they were written: 0.1, 0.25 and 1/3 are multiples of 1/60.</summary>
internal static class CommonUnit
{
    /// <summary>Numbers this close, relatively, differ only by the rounding of a decimal and of a few changes of scale.</summary>
    public const double Tie = 4e-15;

    /// <summary>The largest unit of which every value is a multiple, if the largest value is at most so many of them; otherwise null.</summary>
    public static double? Of(IReadOnlyCollection<double> values, long mostUnits)
    {
        double largest = values.DefaultIfEmpty().Max();
        long units = 1;
        foreach (double value in values.Where(value => value > 0))
        {
            if (Denominator(value / largest * units, mostUnits / units) is not { } denominator)
            {
                return null;
            }

            units *= denominator;
        }

        return largest > 0 ? largest / units : null;
    }

    /// <summary>How many whole units fit in x, counting one that misses only by a tie.</summary>
    public static double Floor(double x, double unit) => Math.Floor(x / unit * (1 + Tie));

    /// <summary>x − y, which is zero if they tie and otherwise errs upward by the rounding of both.</summary>
    public static double Difference(double x, double y) => x - y + Tie * y;

    // The first convergent of the continued fraction that ties with x.
    private static long? Denominator(double x, long limit)
    {
        foreach (double denominator in ContinuedFraction.Denominators(x).TakeWhile(denominator => denominator <= limit))
        {
            double multiple = x * denominator;
            if (Math.Abs(multiple - Math.Round(multiple)) <= Tie / 4 * multiple)
            {
                return (long)denominator;
            }
        }

        return null;
    }
}
