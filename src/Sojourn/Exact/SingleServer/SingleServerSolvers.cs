using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>M/G/1 under the disciplines that keep work.</summary>
internal static class SingleServerSolvers
{
    public static SolverFactory[] All => [SingleServerSolver.For];
}
