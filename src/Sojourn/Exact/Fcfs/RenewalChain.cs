using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The number that arrivals to GI/M/k see, below k − 1. It rises by at most one from arrival to arrival, so each probability
/// follows from those above it by balancing the flow across a level, with no subtraction.
/// </summary>
internal sealed class RenewalChain
{
    private const int MaxEvents = 60_000;
    private const double MaxSteps = 1e9, Negligible = 1e-24, IntegralError = 1e-13, Unreachable = 1e-303;

    private readonly CancellationToken cancellationToken;
    private readonly RenewalRoot root;
    private readonly int servers;

    // Whether gaps long enough to empty the queue were taken to do so for certain, which loses the tiny chance that they do not.
    private bool lumpsLongGaps;

    public RenewalChain(RenewalRoot queue, double seesNearlyFull, CancellationToken cancellationToken)
    {
        this.cancellationToken = cancellationToken;
        root = seesNearlyFull > Unreachable ? queue : WithServersEverUsed(queue, cancellationToken);
        servers = root.Servers;
        if (servers == 1)
        {
            (Table, Chance) = (new CountTable(0, [1]), 0);
            return;
        }

        // The last count of this table stands for k − 1 and all above it.
        double[] ratios = Ratios();
        var all = CountTable.FromRatios([.. ratios[..^1], ratios[^1] / root.Spare]);
        double nearlyFull = all[servers - 1];
        (Table, Chance) = root == queue ? (CountTable.FromRatios(ratios[..^1]), all.Expect(n => n < servers - 1 ? 1 : 0)) : (all, 1);

        // Takács's sum is an independent route to the same chance, so their difference shows what has built up here.
        double difference = seesNearlyFull > 1e-290 ? Math.Abs(Math.Log(nearlyFull / seesNearlyFull)) / (1 - Math.Log(seesNearlyFull)) : 0;
        Error = IntegralError * (1 + Math.Sqrt(servers) / 10) + 4 * difference;
    }

    /// <summary>The law of the number seen, given that it is below k − 1.</summary>
    public CountTable Table { get; }

    /// <summary>The chance that it is.</summary>
    public double Chance { get; }

    public double Error { get; }

    // Servers that are practically never reached can be left out, which keeps the chance of no departure in a gap within range.
    private static RenewalRoot WithServersEverUsed(RenewalRoot queue, CancellationToken cancellationToken)
    {
        double offered = 1 / (queue.Gaps.Mean * queue.ServiceRate);
        for (double spare = 2; offered + spare < queue.Servers; spare *= 2)
        {
            var fewer = new RenewalRoot(queue.Gaps, 1 / queue.ServiceRate, (int)(offered + spare), cancellationToken);
            if (new TakacsSum(fewer).Chance <= Unreachable)
            {
                return fewer;
            }
        }

        return queue;
    }

    // Entry n: the chance of seeing n + 1 jobs over that of seeing n, up to n = k − 2.
    private double[] Ratios()
    {
        // Entry d of each: the chance that d of the present jobs leave during a gap, and the flow from above that ends d − 1 below the level.
        var (leave, flow) = DeparturesFromFull();
        double[] ratios = new double[servers - 1];
        int width = Math.Max(Array.FindLastIndex(leave, chance => chance > Negligible), Array.FindLastIndex(flow, chance => chance > Negligible)) + 1;
        CheckSteps((double)width * servers);
        for (int present = servers - 1; present >= 1; present--)
        {
            cancellationToken.ThrowIfCancellationRequested();

            // Forget one of the jobs at random: the survivors among the rest are again binomial.
            int last = Math.Min(width - 1, present);
            double down = 0;
            for (int d = 0; d <= last; d++)
            {
                leave[d] = ((present + 1 - d) * leave[d] + (d + 1) * leave[d + 1]) / (present + 1);
                down += flow[d + 2];
            }

            // Seeing present − 1 leads up exactly when none of the present jobs leaves.
            double noneLeaves = lumpsLongGaps ? root.NoneFinish(present, root.SomeFinish(present)) : leave[0];
            double weight = Math.Clamp(down / Math.Max(noneLeaves, RenewalRoot.SmallestChance), Negligible, 1 / RenewalRoot.SmallestChance);
            ratios[present - 1] = 1 / weight;
            for (int d = 2; d <= last + 1; d++)
            {
                flow[d] = flow[d + 1] / weight + (d <= present ? leave[d] : 0);
            }

            flow[last + 2] = 0;
        }

        return ratios;
    }

    // Uniformisation: events come at the rate kμ, and with j jobs left each is a departure with chance j ÷ k.
    private (double[] Leave, double[] Flow) DeparturesFromFull()
    {
        var (events, remainder, queued) = EventsInAGap();
        double[] leave = new double[servers + 3], flow = new double[servers + 3], departed = new double[servers + 2];
        departed[0] = 1;
        int fewest = 0;
        for (int n = 0; n < events.Length; n++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int d = Math.Min(n, servers); d >= fewest; d--)
            {
                leave[d] += events[n] * departed[d];
                flow[d] += queued[n] * departed[d];
                departed[d + 1] += departed[d] * (servers - d) / servers;
                departed[d] *= (double)d / servers;
            }

            while (departed[fewest] < 1e-300)
            {
                fewest++;
            }
        }

        // After more events than these, every job has left.
        leave[servers] += remainder;
        flow[servers] += Math.Max(0, remainder - (queued[^1] - events[^1])) / root.Spare;
        return (leave, flow);
    }

    // The chances of n events in a gap and of more than all those; and Σ σ^q P(n + q events), for arrivals that leave q waiting.
    private (double[] Events, double Remainder, double[] Queued) EventsInAGap()
    {
        double fullRate = servers * root.ServiceRate, longest = fullRate * root.Gaps.UpperQuantile(Negligible);
        double inLongest = longest + 11 * Math.Sqrt(longest) + 30, toEmpty = servers * (Math.Log(servers) + 37), most = Math.Ceiling(Math.Min(inLongest, toEmpty));
        lumpsLongGaps = toEmpty < inLongest;
        int count = most <= MaxEvents ? (int)most
            : throw new AccuracyException($"the law of the number present in GI/M/k needs more than {MaxEvents:N0} integrals for these gaps and servers");
        CheckSteps(most * Math.Min(most, 40 * Math.Sqrt(servers)));
        double[] events = new double[count], queued = new double[count];
        double next = Average(count, x => WeightedPoissonTail(count, x), double.PositiveInfinity);
        for (int n = count - 1; n >= 0; n--)
        {
            events[n] = Average(n, x => Math.Exp(GammaFunctions.LogPoissonTerm(n, x)), n + 40 * Math.Sqrt(n) + 800);
            queued[n] = next = events[n] + root.Ratio * next;
        }

        return (events, Average(count, x => GammaFunctions.Lower(count, x), double.PositiveInfinity), queued);
    }

    // Σ σ^q P(Poisson(x) = n + q).
    private double WeightedPoissonTail(int n, double x)
    {
        double thinned = root.Ratio * x;
        return thinned > n
            ? Math.Exp(n * root.Decay - root.Spare * x) * GammaFunctions.Lower(n, thinned)
            : GammaFunctions.LowerOverPoissonTerm(n, thinned) * Math.Exp(GammaFunctions.LogPoissonTerm(n, x));
    }

    // E f(kμT), for an f that is negligible well below n and beyond the end.
    private double Average(int n, Func<double, double> f, double end)
    {
        double unit = 1 / (servers * root.ServiceRate), spread = Math.Sqrt(n + 1), from = (n - 12 * spread) * unit;
        root.CountWork(4 * (root.Gaps.Atoms.CountUpTo(end * unit) - root.Gaps.Atoms.CountUpTo(from)));
        double[] hints = [Math.Max(n - 4 * spread, 1) * unit, (n + 1) * unit, (n + 4 * spread) * unit, (n + 12 * spread + 30) * unit];
        return root.Gaps.Expect(gap => f(gap / unit), from, end * unit, hints, IntegralError).Value;
    }

    private static void CheckSteps(double steps)
    {
        if (steps > MaxSteps)
        {
            throw new AccuracyException("the law of the number present in GI/M/k needs more than a billion steps for these gaps and servers");
        }
    }
}
