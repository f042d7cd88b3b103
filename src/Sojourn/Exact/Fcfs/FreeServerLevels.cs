using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// MAP/PH/k while fewer than k jobs are present. Each level is folded into the one below it (linear level reduction), with
/// the departure rates standing in for the diagonal so that nothing is subtracted.
/// </summary>
internal sealed class FreeServerLevels
{
    /// <param name="arrivals">The arrival process.</param>
    /// <param name="servers">The phases of 0 to k busy servers.</param>
    /// <param name="excursions">The rates at which the state of k − 1 jobs changes by way of higher levels.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public FreeServerLevels(ArrivalPhases arrivals, IReadOnlyList<ServerPhases> servers, Matrix excursions, CancellationToken cancellationToken)
    {
        int levels = servers.Count - 1;
        Matrix arriving = arrivals.Fires * arrivals.Restarts, samePhase = Matrix.Identity(arrivals.Count);

        // Entry n: the time spent in each state of level n, per unit of time in each state of the level below.
        var onward = new Matrix[levels];
        for (int n = levels - 1; n > 0; n--)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var down = samePhase.Kronecker(servers[n].Finishes);
            var stays = LinearSystems.SolveWithLeaks(arrivals.Moves.KroneckerSum(servers[n].Moves) + excursions, down.RowSums(), Matrix.Identity(down.Rows));
            onward[n] = arriving.Kronecker(servers[n].Starts) * stays;
            excursions = onward[n] * down;
        }

        double[] growths = new double[levels - 1], rates = new double[levels], ratesByPhase = arriving.RowSums();
        LastLevel = (arrivals.Moves + excursions).Stationary();
        for (int n = 0; n < levels; n++)
        {
            if (n > 0)
            {
                LastLevel *= onward[n];
                growths[n - 1] = Elementary.Sum(LastLevel);
                LastLevel.AsSpan().DivideBy(growths[n - 1]);
            }

            int perPhase = servers[n].Count;
            rates[n] = LastLevel.Select((chance, state) => chance * ratesByPhase[state / perPhase]).Sum();
        }

        Jobs = CountTable.FromRatios(growths);
        Seen = CountTable.FromRatios([.. growths.Select((growth, n) => growth * (rates[n + 1] / rates[n]))]);
        ArrivalRate = Jobs.Expect(n => rates[n]);
    }

    /// <summary>The law of the number present, while a server is free.</summary>
    public CountTable Jobs { get; }

    /// <summary>The law of the number that a job sees, if it finds a free server.</summary>
    public CountTable Seen { get; }

    /// <summary>The rate of arrivals while a server is free.</summary>
    public double ArrivalRate { get; }

    /// <summary>The law of the state while k − 1 jobs are present.</summary>
    public double[] LastLevel { get; }
}
