using System.Runtime.InteropServices;

namespace Sojourn.Fitting;

/// <summary>How often each value occurs.</summary>
/// <param name="Values">Ascending.</param>
/// <param name="Counts">Of each.</param>
/// <param name="Tops">The largest of the data that each stands for.</param>
internal sealed record Frequencies(double[] Values, double[] Counts, double[] Tops)
{
    /// <summary>Values this close, relatively, differ only by the rounding of a subtraction.</summary>
    public const double Tie = 1e-9;

    /// <summary>The distinct positive values; null if there are too many.</summary>
    public static Frequencies? Distinct(ReadOnlySpan<double> series, int most)
    {
        Dictionary<double, int> seen = [];
        foreach (double value in series)
        {
            if (value > 0 && CollectionsMarshal.GetValueRefOrAddDefault(seen, value, out _)++ == 0 && seen.Count > most)
            {
                return null;
            }
        }

        List<double> values = [], counts = [], tops = [];
        foreach (double value in seen.Keys.Order())
        {
            if (values.Count == 0 || value > values[^1] * (1 + Tie))
            {
                values.Add(value);
                counts.Add(0);
                tops.Add(0);
            }

            (counts[^1], tops[^1]) = (counts[^1] + seen[value], value);
        }

        return new Frequencies([.. values], [.. counts], [.. tops]);
    }

    /// <summary>
    /// Pools the positive values in at most so many bins of about equal width on a log scale, each at its mean, so that the
    /// overall mean is kept. Without weights, each value counts once.
    /// </summary>
    public static Frequencies Pool(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, int bins)
    {
        // The bits of a positive double grow about as its logarithm does.
        long least = long.MaxValue, most = 0;
        foreach (double value in values)
        {
            long bits = BitConverter.DoubleToInt64Bits(value);
            (least, most) = value > 0 ? (Math.Min(least, bits), Math.Max(most, bits)) : (least, most);
        }

        double scale = (bins - 1.0) / Math.Max(1, most - least);
        double[] sums = new double[bins], masses = new double[bins], tops = new double[bins];
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] > 0)
            {
                int bin = (int)((BitConverter.DoubleToInt64Bits(values[i]) - least) * scale);
                double weight = weights.IsEmpty ? 1 : weights[i];
                (sums[bin], masses[bin], tops[bin]) = (sums[bin] + weight * values[i], masses[bin] + weight, Math.Max(tops[bin], values[i]));
            }
        }

        int[] used = [.. Enumerable.Range(0, bins).Where(bin => masses[bin] > 0)];
        return new Frequencies([.. used.Select(bin => sums[bin] / masses[bin])], [.. used.Select(bin => masses[bin])], [.. used.Select(bin => tops[bin])]);
    }

    /// <summary>For each value of the series, its place in <see cref="Values"/>.</summary>
    public int[] PlacesOf(ReadOnlySpan<double> series)
    {
        int[] places = new int[series.Length];
        for (int i = 0; i < places.Length; i++)
        {
            int found = Tops.AsSpan().BinarySearch(series[i]);
            places[i] = found < 0 ? ~found : found;
        }

        return places;
    }
}
