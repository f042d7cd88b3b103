namespace Sojourn.Numerics;

/// <summary>A running sum that carries its rounding errors along (Neumaier).</summary>
internal struct CompensatedSum
{
    private double sum;
    private double lost;

    public readonly double Value => double.IsFinite(sum) ? sum + lost : sum;

    /// <summary>Entry n is the sum of <paramref name="terms"/> from n on, plus <paramref name="beyond"/>: the tails of a list of masses.</summary>
    public static double[] FromEnd(ReadOnlySpan<double> terms, double beyond = 0)
    {
        double[] sums = new double[terms.Length];
        var total = default(CompensatedSum);
        total.Add(beyond);
        for (int n = terms.Length - 1; n >= 0; n--)
        {
            total.Add(terms[n]);
            sums[n] = total.Value;
        }

        return sums;
    }

    public void Add(double term)
    {
        double next = sum + term;
        lost += Math.Abs(sum) >= Math.Abs(term) ? sum - next + term : term - next + sum;
        sum = next;
    }
}
