namespace Sojourn.Traces.Jobs;

/// <summary>Finds a clock too coarse for the arrivals it stamped, and spreads them over its tick.</summary>
internal static class ClockTicks
{
    // Fewer shared stamps than this may be chance, or true pairs.
    private const int LeastTies = 3;
    private const double LeastShare = 0.1;

    // A false burst delays a job by about one tick, which is lost in a service a hundred times as long.
    private const double HarmlessTick = 0.01;

    // With fewer distinct stamps, a common divisor above a second may be chance.
    private const int StampsForLongTick = 8;
    private const int StepsInTick = 1_000_000, Seed = 1;

    public static void Check(JobList jobs, Ranking order, bool isDated, Remarks remarks)
    {
        int ties = Ties(jobs, order);
        if (!AreMany(ties, jobs.Count))
        {
            return;
        }

        double tick = (double)Tick(jobs, order, isDated);
        if (tick >= HarmlessTick * Enumerable.Range(0, jobs.Count).Average(jobs.Duration))
        {
            remarks.Warn("coarse-clock", $"{100.0 * ties / jobs.Count:F0}% of the jobs have the same stamp as the one before, on a clock that ticks every {Wording.Time(tick)}. "
                + "That makes false bursts and overstates waiting. Unless they truly came together, add --spread to spread them over the tick, or log finer stamps.");
        }
    }

    /// <summary>Given their number, Poisson arrivals fall uniformly in an interval; even spacing would understate waiting. The order stays.</summary>
    public static void Spread(JobList jobs, Ranking order, bool isDated, Remarks remarks)
    {
        decimal tick = Tick(jobs, order, isDated), step = tick / StepsInTick;
        var random = new Random(Seed);
        List<int> offsets = [];
        for (int start = 0; start < jobs.Count; start += offsets.Count)
        {
            offsets.Clear();
            while (start + offsets.Count < jobs.Count && jobs.Compare(order[start + offsets.Count], order[start]) == 0)
            {
                offsets.Add(random.Next(StepsInTick));
            }

            offsets.Sort();
            for (int i = 0; i < offsets.Count; i++)
            {
                jobs.SetStamp(order[start + i], jobs.Stamp(order[start + i]) + offsets[i] * step);
            }
        }

        remarks.Note($"stamps are spread at random over their tick of {Wording.Time((double)tick)}");
    }

    private static bool AreMany(int ties, int count) => ties >= LeastTies && ties >= LeastShare * count;

    private static int Ties(JobList jobs, Ranking order)
    {
        int ties = 0;
        for (int i = 1; i < jobs.Count; i++)
        {
            ties += jobs.Compare(order[i], order[i - 1]) == 0 ? 1 : 0;
        }

        return ties;
    }

    /// <summary>The greatest common divisor of the steps between stamps.</summary>
    private static decimal Tick(JobList jobs, Ranking order, bool isDated)
    {
        int ties = Ties(jobs, order), distinct = jobs.Count - ties;
        bool crowded = AreMany(ties, jobs.Count);
        decimal tick = crowded && distinct >= StampsForLongTick ? 0 : Divisor(crowded && isDated && distinct > 1 ? 60 : 1, Math.Abs(jobs.Stamp(0)));
        for (int i = 1; i < jobs.Count; i++)
        {
            tick = jobs.Compare(order[i], order[i - 1]) == 0 ? tick : Divisor(jobs.Stamp(order[i]) - jobs.Stamp(order[i - 1]), tick);
        }

        return distinct < StampsForLongTick && tick is > 1 and < 60 ? Divisor(tick, 1) : tick;
    }

    private static decimal Divisor(decimal a, decimal b)
    {
        while (b != 0)
        {
            (a, b) = (b, a % b);
        }

        return a;
    }
}
