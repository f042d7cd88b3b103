using Sojourn.Numerics;

namespace Sojourn.Exact.Buffers;

/// <summary>A growing list of independent events, which gives the probability that any of a run of them happens in logarithmic time.</summary>
internal sealed class RunsOfEvents
{
    // Entry i of tier k covers the events from i·2^k up to (i + 1)·2^k. Upper tiers are filled when first needed.
    private readonly List<List<double>> tiers = [[]];

    public void Add(double probability) => tiers[0].Add(probability);

    /// <summary>The probability of any event from <paramref name="from"/> up to but not including <paramref name="to"/>. Events not yet added never happen.</summary>
    public double Any(int from, int to)
    {
        double any = 0;
        to = Math.Min(to, tiers[0].Count);
        for (int tier = 0; from < to; tier++, from = (from + 1) / 2, to /= 2)
        {
            var runs = Tier(tier);
            any = from % 2 == 1 ? Elementary.Either(any, runs[from]) : any;
            any = to % 2 == 1 ? Elementary.Either(any, runs[to - 1]) : any;
        }

        return any;
    }

    private List<double> Tier(int tier)
    {
        if (tier == tiers.Count)
        {
            tiers.Add([]);
        }

        var runs = tiers[tier];
        while (tier > 0 && tiers[tier - 1] is var halves && runs.Count < halves.Count / 2)
        {
            runs.Add(Elementary.Either(halves[2 * runs.Count], halves[2 * runs.Count + 1]));
        }

        return runs;
    }
}
