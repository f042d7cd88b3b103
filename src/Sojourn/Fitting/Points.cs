namespace Sojourn.Fitting;

/// <summary>Ascending positive values, with weights that sum to 1.</summary>
internal sealed record Points(double[] Values, double[] Weights)
{
    public double Mean => Average(x => x);

    /// <summary>
    /// Pools the positive values in at most so many bins of about equal width on a log scale, each at its mean, so that the
    /// overall mean is kept. Without weights, each value counts once. Tops are the largest value in each bin.
    /// </summary>
    public static (double[] Means, double[] Weights, double[] Tops) Pool(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, int bins)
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
        return ([.. used.Select(bin => sums[bin] / masses[bin])], [.. used.Select(bin => masses[bin])], [.. used.Select(bin => tops[bin])]);
    }

    public Points Pooled(int bins)
    {
        var (means, weights, _) = Pool(Values, Weights, bins);
        return new Points(means, weights);
    }

    public double Average(Func<double, double> of)
    {
        double sum = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            sum += Weights[i] * of(Values[i]);
        }

        return sum;
    }

    /// <summary>Ascending values to start a search from: about half drawn from the data, the rest evenly over their range on a log scale.</summary>
    public double[] Scatter(int count, Func<double> uniform) =>
        [.. Enumerable.Range(0, count).Select(_ => (uniform() < 0.5 ? Quantile(uniform()) : Values[0] * Math.Pow(Values[^1] / Values[0], uniform())) * (0.8 + 0.4 * uniform())).Order()];

    public double Quantile(double p)
    {
        int i = 0;
        while (i < Values.Length - 1 && (p -= Weights[i]) > 0)
        {
            i++;
        }

        return Values[i];
    }
}
