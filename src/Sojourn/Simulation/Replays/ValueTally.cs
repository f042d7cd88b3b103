using System.Runtime.CompilerServices;
using Sojourn.Numerics;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Replays;

/// <summary>Up to a known number of equally weighted values, all kept.</summary>
internal sealed class ValueTally(int mostValues) : IExactTally
{
    private readonly double[] kept = GC.AllocateUninitializedArray<double>(mostValues);
    private int count;

    public double Mean => Elementary.Sum(Values) / count;

    public double Variance
    {
        get
        {
            var (mean, sum) = (Mean, default(CompensatedSum));
            foreach (double value in Values)
            {
                sum.Add((value - mean) * (value - mean));
            }

            return sum.Value / count;
        }
    }

    public double Maximum => count == 0 ? double.NaN : new ArraySegment<double>(kept, 0, count).Max();

    private Span<double> Values => kept.AsSpan(0, count);

    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        values.CopyTo(kept.AsSpan(count));
        count += values.Length;
    }

    public void AddTotals(double sum, double weight, int lane = 0) => throw new InvalidOperationException("A value tally takes no totals.");

    public double Tail(double threshold) => (double)new ArraySegment<double>(kept, 0, count).Count(value => value > threshold * Tally.TieMargin) / count;

    public double Percentile(decimal percent) => count == 0 ? double.NaN : Select(Values, (int)Math.Ceiling(percent * count / 100) - 1);

    // Hoare's selection: linear time, where sorting ten million values would take longer than replaying them.
    [MethodImpl(Packs.Hot)]
    private static double Select(Span<double> values, int rank)
    {
        for (int rounds = 0; values.Length > 16 && rounds < 64; rounds++)
        {
            double pivot = values[(int)((rounds + 1) * 0.6180339887498949 % 1 * values.Length)];
            int left = 0, right = values.Length - 1;
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }

            if (rank > right && rank < left)
            {
                return pivot;
            }

            values = rank <= right ? values[..(right + 1)] : values[left..];
            rank -= rank <= right ? 0 : left;
        }

        values.Sort();
        return values[rank];
    }
}
