using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>The jobs by stamp; of equal stamps, in file order. Null stands for the file's own order.</summary>
internal readonly struct Ranking(int[]? jobs)
{
    public bool IsFileOrder => jobs is null;

    public int this[int rank] => jobs is null ? rank : jobs[rank];
}

/// <summary>
/// Stamps and durations, in the arrays that the trace will take over: touching fresh memory is the largest cost of reading.
/// Stamps are whole nanoseconds until one is not; from then on they are all decimals.
/// </summary>
/// <param name="progress">The share of the file that has been read, or 1 if that is unknown.</param>
internal sealed class JobList(Func<double> progress)
{
    private const int EnoughToProject = 1 << 15;

    // Each slot holds the bits of a long until it is turned into a gap.
    private double[] slots = [], durations = [];
    private decimal[]? decimals;

    public int Count { get; private set; }

    public decimal Stamp(int job) => decimals is null ? Numbers.FromNanoseconds(Nanoseconds(job)) : decimals[job];

    public double Duration(int job) => durations[job];

    public int Compare(int a, int b) => decimals is null ? Nanoseconds(a).CompareTo(Nanoseconds(b)) : decimals[a].CompareTo(decimals[b]);

    /// <summary>The double nearest to the time from one job's stamp to another's.</summary>
    public double Between(int from, int to) =>
        decimals is null && Nanoseconds(to) - Nanoseconds(from) is > -(1L << 53) and < 1L << 53 and long gap ? gap / 1e9 : Numbers.ToDouble(Stamp(to) - Stamp(from));

    public void Add(decimal stamp, double duration)
    {
        if (Count == slots.Length)
        {
            Grow();
        }

        durations[Count] = duration;
        SetStamp(Count++, stamp);
    }

    public void SetStamp(int job, decimal stamp)
    {
        if (decimals is null && Numbers.TryNanoseconds(stamp, out long whole))
        {
            slots[job] = BitConverter.Int64BitsToDouble(whole);
            return;
        }

        (decimals ?? SwitchToDecimals())[job] = stamp;
    }

    public Ranking Rank()
    {
        int sorted = 1;
        while (sorted < Count && Compare(sorted - 1, sorted) <= 0)
        {
            sorted++;
        }

        if (sorted >= Count)
        {
            return default;
        }

        // Doubles sort fast and rounding keeps their order, so only equal keys need the exact stamps.
        var (order, keys) = (new int[Count], new double[Count]);
        for (int job = 0; job < Count; job++)
        {
            (order[job], keys[job]) = (job, Between(0, job));
        }

        Array.Sort(keys, order);
        Comparison<int> exactly = (a, b) => Compare(a, b) is not 0 and int sign ? sign : a - b;
        for (int start = 0, end = 1; start < Count; start = end++)
        {
            while (end < Count && keys[end] == keys[start])
            {
                end++;
            }

            order.AsSpan(start..end).Sort(exactly);
        }

        return new Ranking(order);
    }

    public void Reorder(Ranking ranking)
    {
        if (!ranking.IsFileOrder)
        {
            T[] Reordered<T>(T[] values) => [.. Enumerable.Range(0, Count).Select(rank => values[ranking[rank]])];
            (slots, durations, decimals) = (Reordered(slots), Reordered(durations), decimals is null ? null : Reordered(decimals));
        }
    }

    /// <summary>Turns a range of stamps into gaps, after which the list is of no more use.</summary>
    public Trace ToTrace(int start, int end, bool firstGapIsReal, bool withDurations)
    {
        for (int job = end - 1; job > start; job--)
        {
            slots[job] = Between(job - 1, job);
        }

        slots[start] = firstGapIsReal ? Numbers.ToDouble(Stamp(start)) : 0;
        return new Trace(slots.AsMemory(start..end), withDurations ? durations.AsMemory(start..end) : default(ReadOnlyMemory<double>?), firstGapIsReal);
    }

    private long Nanoseconds(int job) => BitConverter.DoubleToInt64Bits(slots[job]);

    private decimal[] SwitchToDecimals()
    {
        var exact = GC.AllocateUninitializedArray<decimal>(slots.Length);
        for (int job = 0; job < Count; job++)
        {
            exact[job] = Stamp(job);
        }

        return decimals = exact;
    }

    // Room that is never written takes no memory, so the projection can be generous.
    private void Grow()
    {
        Require.That(Count < TraceLimits.Jobs, $"The file has more than the limit of {Wording.Count(TraceLimits.Jobs, "job")}. Keep a part of it with --where, or split it.");
        double projected = Count < EnoughToProject ? 0 : 1.25 * Count / progress();
        int capacity = (int)Math.Min(TraceLimits.Jobs, Math.Max(Math.Max(1024, 2.0 * Count), projected));
        T[] Grown<T>(T[] values)
        {
            var grown = GC.AllocateUninitializedArray<T>(capacity);
            values.CopyTo(grown, 0);
            return grown;
        }

        (slots, durations, decimals) = (Grown(slots), Grown(durations), decimals is null ? null : Grown(decimals));
    }
}
