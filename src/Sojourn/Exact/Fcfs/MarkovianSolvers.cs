using Sojourn.Solving;

namespace Sojourn.Exact.Fcfs;

/// <summary>Queues with Markov structure beyond M/G/1: many servers, renewal or Markovian arrivals, abandonment.</summary>
internal static class MarkovianSolvers
{
    public static SolverFactory[] All => [BirthDeathQueue.For, FixedServiceQueue.For, RenewalQueue.For, PhaseQueue.For];
}
