using System.Numerics.Tensors;

namespace Sojourn.Exact.Buffers;

/// <summary>
/// The time that the queue spends at each level below its capacity, relative to the time it is empty. Crossings up and
/// down balance, so u(n) = first[n − 1]·u(0) + Σ rest[n − 1 − i]·u(i) over 0 &lt; i &lt; n, whatever the capacity.
/// In overload u outgrows a double, so what is kept is the odds of each level against all those below it.
/// </summary>
internal sealed class LevelWeights(CancellationToken cancellationToken)
{
    /// <summary>No coefficient may be larger, so that one step cannot overflow.</summary>
    public const double LargestCoefficient = 1e200;

    private readonly List<double> odds = [double.PositiveInfinity];
    private double[] first = [], reversedRest = [], scaled = [1];
    private double total = 1;

    // The weights before this one have been scaled down to zero.
    private int oldest;

    /// <summary>Sets the coefficients. They may be set again, to longer lists with the same beginnings.</summary>
    public void Use(double[] first, double[] rest) => (this.first, reversedRest) = (first, [.. Enumerable.Reverse(rest)]);

    /// <summary>u(level) ÷ (u(0) + … + u(level − 1)).</summary>
    public double Odds(int level)
    {
        while (odds.Count <= level && odds[^1] > 0)
        {
            Extend();
        }

        return level < odds.Count ? odds[level] : 0;
    }

    /// <summary>u(0), …, u(count − 1), scaled to sum to 1. It stops early at a weight too small for a double.</summary>
    public double[] Below(int count)
    {
        Odds(count - 1);
        double[] weights = new double[Math.Min(count, odds.Count)];
        double below = 1;
        for (int n = weights.Length - 1; n > 0; n--)
        {
            below = below > 1e-310 ? below / (1 + odds[n]) : 0;
            weights[n] = odds[n] * below;
        }

        weights[0] = below;
        return weights;
    }

    private void Extend()
    {
        cancellationToken.ThrowIfCancellationRequested();
        int n = odds.Count, count = Math.Min(n - Math.Max(1, oldest), reversedRest.Length);
        if (n == scaled.Length)
        {
            Array.Resize(ref scaled, 2 * n);
        }

        double weight = (n <= first.Length ? first[n - 1] * scaled[0] : 0) + TensorPrimitives.Dot<double>(scaled.AsSpan(n - count, count), reversedRest.AsSpan(^count));
        odds.Add(weight / total is > 1e-315 and var share ? share : 0);
        total += scaled[n] = weight;
        if (total > 1e50)
        {
            double factor = Math.ScaleB(1, -Math.ILogB(total));
            var live = scaled.AsSpan(oldest..(n + 1));
            TensorPrimitives.Multiply(live, factor, live);
            total *= factor;
            oldest += live.IndexOfAnyExcept(0.0);
        }
    }
}
