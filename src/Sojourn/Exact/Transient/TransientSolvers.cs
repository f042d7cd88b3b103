using Sojourn.Solving;

namespace Sojourn.Exact.Transient;

/// <summary>Exact figures at a given time or job after an empty start.</summary>
internal static class TransientSolvers
{
    public static SolverFactory[] All => [DiscreteTransientSolver.For];
}
