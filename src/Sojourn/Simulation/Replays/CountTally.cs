using System.Runtime.CompilerServices;
using Sojourn.Numerics;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Replays;

/// <summary>The weight at each whole number, or just the totals of a ratio.</summary>
internal sealed class CountTally : IExactTally
{
    private double[] weightAt = new double[64];
    private double totalSum, totalWeight;

    public double Mean => totalWeight > 0 ? Math.Max(0, totalSum) / totalWeight : Average(count => count);

    public double Variance => Mean is var mean ? Average(count => (count - mean) * (count - mean)) : 0;

    public double Maximum => Array.FindLastIndex(weightAt, weight => weight > 0) is >= 0 and var count ? count : double.NaN;

    [MethodImpl(Packs.Hot)]
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        for (int i = 0; i < values.Length; i++)
        {
            int count = (int)values[i];
            if (count >= weightAt.Length)
            {
                Array.Resize(ref weightAt, 2 * count);
            }

            weightAt[count] += weights.IsEmpty ? 1 : weights[i];
        }
    }

    public void AddTotals(double sum, double weight, int lane = 0) => (totalSum, totalWeight) = (totalSum + sum, totalWeight + weight);

    public double Tail(double threshold) => Average(count => count > threshold ? 1 : 0);

    public double Percentile(decimal percent)
    {
        double wanted = (double)(percent / 100) * Elementary.Sum(weightAt) / Tally.TieMargin, passed = 0;
        return wanted > 0 ? Array.FindIndex(weightAt, weight => (passed += weight) >= wanted) : double.NaN;
    }

    private double Average(Func<double, double> of) => Elementary.Sum([.. weightAt.Select((weight, count) => weight * of(count))]) / Elementary.Sum(weightAt);
}
