using Sojourn.Solving;

namespace Sojourn.Bounds;

/// <summary>Brackets that a theorem guarantees.</summary>
internal static class BoundSolvers
{
    public static SolverFactory[] All => [FcfsBoundSolver.For];
}
