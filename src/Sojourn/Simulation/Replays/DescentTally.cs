using Sojourn.Numerics;

namespace Sojourn.Simulation.Replays;

/// <summary>Time averages of the virtual wait: stretches in each of which it falls at rate 1 until it reaches zero.</summary>
internal sealed class DescentTally : IExactTally
{
    private readonly List<(double Start, double End)> descents = [];
    private double elapsed;

    public double Mean => Integrate((start, end) => (start - end) * (start + end) / 2);

    public double Variance => Math.Max(0, Integrate((start, end) => (start - end) * (start * start + start * end + end * end) / 3) - Mean * Mean);

    public double Maximum => elapsed > 0 ? descents.Select(descent => descent.Start).DefaultIfEmpty().Max() : double.NaN;

    public void AddDescent(double start, double duration)
    {
        elapsed += duration;
        if (start > 0 && duration > 0)
        {
            descents.Add((start, Math.Max(0, start - duration)));
        }
    }

    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default) => throw new InvalidOperationException("A descent tally takes no single values.");

    public void AddTotals(double sum, double weight, int lane = 0) => throw new InvalidOperationException("A descent tally takes no totals.");

    public double Tail(double threshold) => Integrate((start, end) => Math.Max(0, start - Math.Max(end, threshold)));

    public double Percentile(decimal percent)
    {
        double level = (double)(1 - percent / 100);
        return elapsed == 0 ? double.NaN : Tail(0) <= level ? 0 : Roots.Increasing(x => level - Tail(x), 0, Maximum);
    }

    private double Integrate(Func<double, double, double> overDescent)
    {
        var sum = default(CompensatedSum);
        descents.ForEach(descent => sum.Add(overDescent(descent.Start, descent.End)));
        return sum.Value / elapsed;
    }
}
