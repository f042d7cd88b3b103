namespace Sojourn.Exact.Transient;

/// <summary>
/// The queue at a given time, with all that happens at that time included. Arrival instants are taken in order, so that paths
/// which meet in the same state at the same instant are merged, however many jobs they have brought.
/// </summary>
internal sealed class StateAtTime
{
    private readonly TransientChain chain;
    private readonly bool counting;
    private readonly SortedDictionary<Int128, StateTable> arrivals = [];

    /// <summary>Finds the law of the number of jobs if <paramref name="counting"/>, and otherwise that of the virtual wait.</summary>
    public StateAtTime(TransientChain chain, bool counting)
    {
        (this.chain, this.counting) = (chain, counting);
        AwaitNext(StateTable.Certain([0]), 0, 1);
        while (arrivals.Count > 0)
        {
            var (now, table) = arrivals.First();
            arrivals.Remove(now);
            double longestGap = (double)chain.Gaps[^1].Length, horizon = (double)chain.Horizon;
            chain.Pace(() => AdmitBatch(table, now), (horizon - (double)now) / longestGap - 1, ((double)now + longestGap) / (horizon + longestGap));
        }
    }

    public Outcomes Outcomes { get; } = new();

    private void AdmitBatch(StateTable table, Int128 now)
    {
        double share = 1;
        for (long brought = 1; table.Count > 0 && share > 0; brought++)
        {
            table = AdmitOne(table, share, chain.Horizon - now);
            if (chain.Ends(brought) > 0)
            {
                AwaitNext(table, now, chain.Ends(brought));
            }

            share = chain.Continues(brought);
        }
    }

    private StateTable AdmitOne(StateTable table, double share, Int128 left)
    {
        var admitted = new StateTable();
        chain.Spend(4);
        foreach (var (state, mass) in table)
        {
            if (chain.IsFull(state))
            {
                chain.Spend(1);
                chain.Keep(admitted, state, mass * share);
                continue;
            }

            foreach (var (size, chance) in chain.Sizes)
            {
                chain.Keep(admitted, Condense(chain.Admit(state, size), left), mass * share * chance);
            }
        }

        return admitted;
    }

    // Forgets what cannot matter at the horizon: for a count, how long after it a job leaves; and without a capacity, every
    // job but the last on each server, which is tallied if it stays.
    private Span<Int128> Condense(Span<Int128> state, Int128 left)
    {
        for (int i = 1; counting && i < state.Length && state[i] > left + 2; i++)
        {
            state[i] = left + 2;
        }

        if (chain.HasCapacity || state.Length <= chain.Servers + 1)
        {
            return state;
        }

        state[0] += counting && state[^1] > left + 1 ? 1 : 0;
        return state[..^1];
    }

    private void AwaitNext(StateTable table, Int128 now, double share)
    {
        var left = chain.Horizon - now;
        double noMore = 0;
        foreach (var (gap, chance) in chain.Gaps)
        {
            if (gap > left)
            {
                noMore += chance;
                continue;
            }

            chain.Spend(arrivals.TryGetValue(now + gap, out var next) ? 1 : 16);
            next ??= arrivals[now + gap] = new StateTable();
            foreach (var (state, mass) in table)
            {
                chain.Keep(next, chain.Elapse(state, gap), mass * share * chance);
            }

            if (next.Count == 0)
            {
                arrivals.Remove(now + gap);
            }
        }

        foreach (var (state, mass) in noMore > 0 ? table : new())
        {
            var then = chain.Elapse(state, left);
            Outcomes.Add(counting ? (double)then[0] + TransientChain.Remaining(then, 1) : chain.Seconds(chain.Wait(then)), mass * share * noMore);
        }
    }
}
