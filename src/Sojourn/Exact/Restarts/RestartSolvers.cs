using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>The disciplines that throw preempted work away.</summary>
internal static class RestartSolvers
{
    public static SolverFactory[] All => [CriticalLoadSolver.For, PoissonRestartSolver.For, MarkovianRestartSolver.For, TwinSolver.ForExponential];

    public static SolverFactory[] Bounds => [CriticalLoadSolver.ForBounds];
}
