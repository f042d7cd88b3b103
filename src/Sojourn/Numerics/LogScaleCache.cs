namespace Sojourn.Numerics;

/// <summary>
/// Stands in for a costly function of t in (0, 1] that is analytic for |arg t| &lt; π/2. A stretch of ln t that is asked
/// about often gets a Chebyshev interpolant, so any number of calls costs a bounded number of evaluations.
/// </summary>
internal sealed class LogScaleCache(Func<double, double> f)
{
    // On a stretch of width 1 the coefficients fall by 6.4 each, which takes twenty of them to rounding level.
    private const int Nodes = 22;

    private readonly double[]?[] interpolants = new double[]?[746];
    private readonly int[] calls = new int[746];

    public double At(double t)
    {
        double depth = Math.Max(0, -Math.Log(t));
        int stretch = (int)depth;
        if (interpolants[stretch] is not { } coefficients)
        {
            interpolants[stretch] = ++calls[stretch] == Nodes ? Fit(stretch) : null;
            return f(t);
        }

        // Clenshaw's recurrence.
        double x = 2 * (depth - stretch) - 1, next = 0, afterNext = 0;
        for (int k = Nodes - 1; k > 0; k--)
        {
            (next, afterNext) = (coefficients[k] - afterNext + 2 * x * next, next);
        }

        return coefficients[0] + (x * next - afterNext);
    }

    private double[] Fit(int stretch)
    {
        double[] values = [.. Enumerable.Range(0, Nodes).Select(j => f(Math.Exp(-stretch) * Math.Exp(-(1 + double.CosPi((j + 0.5) / Nodes)) / 2)))];

        // Taking out the level first keeps the rounding of the sums in proportion to how much the function varies.
        double level = values[Nodes / 2];
        double Sum(int k) => values.Select((value, j) => (value - level) * double.CosPi(k * (j + 0.5) / Nodes)).Sum() / Nodes;
        return [level + Sum(0), .. Enumerable.Range(1, Nodes - 1).Select(k => 2 * Sum(k))];
    }
}
