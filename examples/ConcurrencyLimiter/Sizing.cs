namespace LimiterExample;

/// <summary>A limiter is a queue with PermitLimit servers and a capacity of PermitLimit + QueueLimit.</summary>
internal static class Sizing
{
    private const int MostPermits = 1000;

    public static IReadOnlyList<Figure> Figures { get; } = ["loss", "sojourn.mean", "sojourn.p99"];

    /// <summary>The fewest permits that meet both targets, with the shortest queue that they need, and what to expect of them.</summary>
    public static Analysis FewestPermits(QueueModel workload, double mostRejected, double slowestP99)
    {
        // A longer queue rejects less and answers later, so for each number of permits only the shortest that rejects few enough matters.
        double meanBusy = workload.Arrivals.Rate * workload.Service.Mean;
        for (int permits = (int)meanBusy + 1; permits <= MostPermits; permits++)
        {
            var queue = workload with { Servers = permits };
            int capacity = (int)queue.SizeBuffer(loss: mostRejected).Capacity.High;
            var analysis = (queue with { Capacity = capacity }).Analyze(Figures);
            if (analysis["sojourn.p99"].High <= slowestP99)
            {
                return analysis;
            }
        }

        throw new UnreachableTargetException($"Not even {MostPermits} permits give a p99 of {slowestP99} s.");
    }
}
