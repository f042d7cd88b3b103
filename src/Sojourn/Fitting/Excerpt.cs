namespace Sojourn.Fitting;

/// <summary>Bounds the work on a long series without losing its order.</summary>
internal static class Excerpt
{
    /// <summary>The whole series, or if it is longer than <paramref name="most"/>, equal unbroken stretches spaced evenly from its start to its end.</summary>
    public static double[] Of(ReadOnlySpan<double> series, int most, int stretches)
    {
        if (series.Length <= most)
        {
            return series.ToArray();
        }

        int length = most / stretches;
        double[] excerpt = new double[length * stretches];
        for (int i = 0; i < stretches; i++)
        {
            series.Slice((int)((long)(series.Length - length) * i / (stretches - 1)), length).CopyTo(excerpt.AsSpan(i * length));
        }

        return excerpt;
    }
}
