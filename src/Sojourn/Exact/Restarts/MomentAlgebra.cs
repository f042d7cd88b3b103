namespace Sojourn.Exact.Restarts;

/// <summary>Moments of sums of independent terms. Entry n of an array is the n-th moment; nothing here subtracts.</summary>
internal static class MomentAlgebra
{
    public const int HighestOrder = 100;

    private static readonly double[][] Pascal = Triangle();

    public static double Binomial(int n, int k) => Pascal[n][k];

    public static double[] Sequence(int order, Func<int, double> moment) => [.. Enumerable.Range(0, order + 1).Select(moment)];

    /// <summary>The moments of A + B, to the order of <paramref name="a"/>.</summary>
    public static double[] Sum(double[] a, double[] b)
    {
        double[] sum = new double[a.Length];
        for (int n = 0; n < sum.Length; n++)
        {
            for (int k = 0; k <= n; k++)
            {
                sum[n] += Pascal[n][k] * a[k] * b[n - k];
            }
        }

        return sum;
    }

    /// <summary>The moments of a sum of N terms, given E C(N, j) for each j.</summary>
    public static double[] RandomSum(double[] term, Func<int, double> binomialMoment)
    {
        double[] excess = [0, .. term.AsSpan(1)], power = [1, .. new double[term.Length - 1]], sum = [.. power];
        for (int j = 1; j < term.Length && binomialMoment(j) is > 0 and var weight; j++)
        {
            power = Sum(power, excess);
            Numerics.Matrix.AddMultiple(sum, weight, power);
        }

        return sum;
    }

    private static double[][] Triangle()
    {
        double[][] rows = new double[HighestOrder + 1][];
        for (int n = 0; n < rows.Length; n++)
        {
            rows[n] = Sequence(n, k => k == 0 || k == n ? 1 : rows[n - 1][k - 1] + rows[n - 1][k]);
        }

        return rows;
    }
}
