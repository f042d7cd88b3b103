namespace Sojourn.Exact.Transient;

/// <summary>What a given job finds, by carrying the law of the state from each arrival to the next. The tally is the job's place in its batch.</summary>
internal sealed class StateAtJob
{
    private readonly TransientChain chain;
    private readonly bool keepsEveryJob;

    // For each job so far, its positive waits and their probabilities.
    private readonly List<(Int128 Length, double Mass)[]>? waits;
    private StateTable found = StateTable.Certain([0]);

    /// <summary>Only if <paramref name="counting"/> may <see cref="Seen"/> be asked.</summary>
    public StateAtJob(TransientChain chain, long job, bool counting)
    {
        this.chain = chain;
        keepsEveryJob = chain.HasCapacity || (counting && (!chain.Batch.IsSingle || chain.Sizes[0].Length == 0));
        waits = counting && !keepsEveryJob ? [] : null;
        for (long left = job - 1; left > 0; left--)
        {
            chain.Pace(() => found = AwaitNext(Admit(found)), left - 1);
        }
    }

    /// <summary>The wait if the job is admitted; the masses add up to the chance of that.</summary>
    public Outcomes Wait => Collect(state => chain.IsFull(state) ? null : chain.Seconds(chain.Wait(state)));

    /// <summary>1 if the job is refused, and otherwise 0.</summary>
    public Outcomes Refused => Collect(state => chain.IsFull(state) ? 1 : 0);

    public Outcomes Seen => waits is null ? Collect(state => state.Length - 1) : SeenFromWaits(waits);

    // At least m jobs are waiting exactly if the job m places ahead waits longer than the m gaps since, which are independent of its wait.
    private Outcomes SeenFromWaits(List<(Int128 Length, double Mass)[]> earlier)
    {
        var seen = Collect(state => state.Length - 1);
        var since = StateTable.Certain([0]);
        double atLeast = seen.Masses.GetValueOrDefault(chain.Servers);
        seen.Add(chain.Servers, -atLeast);
        for (int m = 1; atLeast > 0; m++)
        {
            var ahead = m <= earlier.Count ? earlier[^m] : [];
            double[] longer = new double[ahead.Length + 1];
            for (int i = ahead.Length - 1; i >= 0; i--)
            {
                longer[i] = longer[i + 1] + ahead[i].Mass;
            }

            var further = new StateTable();
            double more = 0;
            foreach (var (elapsed, mass) in since)
            {
                chain.Spend(2 * chain.Gaps.Length);
                foreach (var (gap, chance) in chain.Gaps)
                {
                    int first = ~Array.BinarySearch(ahead, (elapsed[0] + gap, double.PositiveInfinity));
                    more += mass * chance * longer[first];
                    if (first < ahead.Length)
                    {
                        chain.Keep(further, [elapsed[0] + gap], mass * chance);
                    }
                }
            }

            seen.Add(chain.Servers + m - 1, Math.Max(0, atLeast - more));
            (atLeast, since) = (more, further);
        }

        return seen;
    }

    private Outcomes Collect(Func<Int128[], double?> of)
    {
        var outcomes = new Outcomes();
        foreach (var (state, mass) in found)
        {
            if (of(state) is { } value)
            {
                outcomes.Add(value, mass);
            }
        }

        return outcomes;
    }

    private StateTable Admit(StateTable table)
    {
        var admitted = new StateTable();
        Dictionary<Int128, double> waited = [];
        foreach (var (state, mass) in table)
        {
            if (waits is not null && chain.Wait(state) is var wait && wait > 0)
            {
                waited[wait] = waited.GetValueOrDefault(wait) + mass;
            }

            if (chain.IsFull(state))
            {
                chain.Keep(admitted, state, mass);
                continue;
            }

            foreach (var (size, chance) in chain.Sizes)
            {
                var next = chain.Admit(state, size);
                chain.Keep(admitted, keepsEveryJob ? next : next[..Math.Min(next.Length, chain.Servers + 1)], mass * chance);
            }
        }

        waits?.Add([.. waited.Select(entry => (entry.Key, entry.Value)).Order()]);
        return admitted;
    }

    private StateTable AwaitNext(StateTable table)
    {
        var next = new StateTable();
        foreach (var (state, mass) in table)
        {
            long brought = (long)state[0] + 1;
            double ends = chain.Batch.IsSingle ? 1 : chain.Ends(brought);
            foreach (var (gap, chance) in ends > 0 ? chain.Gaps : [])
            {
                var later = chain.Elapse(state, gap);
                later[0] = 0;
                chain.Keep(next, later, mass * ends * chance);
            }

            if (!chain.Batch.IsSingle && chain.Continues(brought) is > 0 and var continues)
            {
                // A geometric batch has no memory, so its place need not be counted.
                var together = chain.Elapse(state, 0);
                together[0] = chain.Batch.Sizes is null ? 0 : brought;
                chain.Keep(next, together, mass * continues);
            }
        }

        return next;
    }
}
