using Sojourn.Solving;

namespace Sojourn.Exact.Transient;

/// <summary>Figures at a given time or job after an empty start.</summary>
internal static class TransientSolvers
{
    public static SolverFactory[] All => [];
}
