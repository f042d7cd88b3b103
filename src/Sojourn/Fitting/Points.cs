namespace Sojourn.Fitting;

/// <summary>Ascending positive values, with weights that sum to 1.</summary>
internal sealed record Points(double[] Values, double[] Weights)
{
    public double Mean => Average(x => x);

    public Points Pooled(int bins)
    {
        var (means, weights, _) = Frequencies.Pool(Values, Weights, bins);
        return new Points(means, weights);
    }

    public Points Above(double least)
    {
        int first = Array.FindIndex(Values, value => value > least);
        double total = Weights[first..].Sum();
        return new Points(Values[first..], [.. Weights[first..].Select(weight => weight / total)]);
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
