using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>Jobs in file order, in blocks so that growing never copies them: 24 bytes a job.</summary>
internal sealed class JobList
{
    private const int BlockBits = 13, BlockSize = 1 << BlockBits;

    private readonly List<decimal[]> stamps = [];
    private readonly List<double[]> durations = [];

    public int Count { get; private set; }

    public ref decimal Stamp(int job) => ref stamps[job >> BlockBits][job & (BlockSize - 1)];

    public double Duration(int job) => durations[job >> BlockBits][job & (BlockSize - 1)];

    public void Add(decimal stamp, double duration)
    {
        int at = Count & (BlockSize - 1);
        if (at == 0)
        {
            stamps.Add(new decimal[BlockSize]);
            durations.Add(new double[BlockSize]);
        }

        if (Count++ == TraceLimits.Jobs)
        {
            throw new InputException($"The file has more than the limit of {Wording.Count(TraceLimits.Jobs, "job")}. Keep a part of it with --where, or split it.");
        }

        (stamps[^1][at], durations[^1][at]) = (stamp, duration);
    }

    /// <summary>The jobs by stamp; of equal stamps, in file order.</summary>
    public int[] Order()
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        int sorted = 1;
        while (sorted < Count && Stamp(sorted - 1) <= Stamp(sorted))
        {
            sorted++;
        }

        if (sorted >= Count)
        {
            return order;
        }

        // Doubles sort fast and rounding keeps their order, so only equal keys need the exact stamps.
        double[] keys = new double[Count];
        for (int job = 0; job < Count; job++)
        {
            keys[job] = Numbers.ToDouble(Stamp(job) - Stamp(0));
        }

        Array.Sort(keys, order);
        Comparison<int> exactly = (a, b) => Stamp(a).CompareTo(Stamp(b)) is not 0 and int sign ? sign : a - b;
        for (int start = 0, end = 1; start < Count; start = end++)
        {
            while (end < Count && keys[end] == keys[start])
            {
                end++;
            }

            order.AsSpan(start..end).Sort(exactly);
        }

        return order;
    }
}
