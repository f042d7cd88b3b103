using System.Runtime.CompilerServices;

namespace Sojourn.Simulation.Statistics;

/// <summary>Gathers observations that come one at a time into blocks for a tally.</summary>
internal sealed class SampleBuffer(ITally tally)
{
    private const int Size = 512;

    private readonly double[] values = new double[Size];
    private readonly double[] weights = new double[Size];
    private int count;

    public static SampleBuffer? For(ITally? tally) => tally is null ? null : new SampleBuffer(tally);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double weight = 1)
    {
        (values[count], weights[count]) = (value, weight);
        if (++count == Size)
        {
            Flush();
        }
    }

    public void Flush()
    {
        tally.Add(values.AsSpan(0, count), weights.AsSpan(0, count));
        count = 0;
    }
}
