namespace Sojourn.Numerics;

/// <summary>Arithmetic on vectors, entry by entry.</summary>
internal static class Vectors
{
    /// <summary>The product entry by entry.</summary>
    public static double[] TimesEach(this double[] vector, double[] factors) => [.. vector.Zip(factors, (entry, factor) => entry * factor)];

    /// <summary>The weights, scaled to add up to this total.</summary>
    public static double[] WithTotal(this double[] weights, double total)
    {
        double sum = Elementary.Sum(weights);
        return Array.ConvertAll(weights, weight => weight / sum * total);
    }

    public static void DivideBy(this Span<double> entries, double divisor)
    {
        foreach (ref double entry in entries)
        {
            entry /= divisor;
        }
    }
}
