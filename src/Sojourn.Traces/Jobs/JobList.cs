using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>
/// Jobs in file order, in blocks so that growing never copies them. Stamps are whole nanoseconds, which are small and quick,
/// until one is not; from then on they are all decimals.
/// </summary>
internal sealed class JobList
{
    private const int BlockBits = 14, BlockSize = 1 << BlockBits;

    private readonly List<long[]> nanoseconds = [];
    private readonly List<double[]> durations = [];
    private List<decimal[]>? decimals;

    public int Count { get; private set; }

    public decimal Stamp(int job) => decimals is null ? Numbers.FromNanoseconds(At(nanoseconds, job)) : At(decimals, job);

    public double Duration(int job) => At(durations, job);

    public int Compare(int a, int b) => decimals is null ? At(nanoseconds, a).CompareTo(At(nanoseconds, b)) : At(decimals, a).CompareTo(At(decimals, b));

    /// <summary>The double nearest to the time from one job's stamp to another's.</summary>
    public double Between(int from, int to) =>
        decimals is null && At(nanoseconds, to) - At(nanoseconds, from) is > -(1L << 53) and < 1L << 53 and long gap ? gap / 1e9 : Numbers.ToDouble(Stamp(to) - Stamp(from));

    public void Add(decimal stamp, double duration)
    {
        if (Count % BlockSize == 0)
        {
            Require.That(Count < TraceLimits.Jobs, $"The file has more than the limit of {Wording.Count(TraceLimits.Jobs, "job")}. Keep a part of it with --where, or split it.");
            durations.Add(new double[BlockSize]);
            decimals?.Add(new decimal[BlockSize]);
            if (decimals is null)
            {
                nanoseconds.Add(new long[BlockSize]);
            }
        }

        At(durations, Count) = duration;
        SetStamp(Count++, stamp);
    }

    public void SetStamp(int job, decimal stamp)
    {
        if (decimals is null && Numbers.TryNanoseconds(stamp, out long whole))
        {
            At(nanoseconds, job) = whole;
            return;
        }

        decimals ??= nanoseconds.ConvertAll(block => Array.ConvertAll(block, Numbers.FromNanoseconds));
        nanoseconds.Clear();
        At(decimals, job) = stamp;
    }

    /// <summary>The jobs by stamp; of equal stamps, in file order.</summary>
    public int[] Order()
    {
        int[] order = Enumerable.Range(0, Count).ToArray();
        int sorted = 1;
        while (sorted < Count && Compare(sorted - 1, sorted) <= 0)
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
            keys[job] = Between(0, job);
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

        return order;
    }

    private static ref T At<T>(List<T[]> blocks, int job) => ref blocks[job >> BlockBits][job & (BlockSize - 1)];
}
