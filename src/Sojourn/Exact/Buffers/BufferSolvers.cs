using Sojourn.Solving;

namespace Sojourn.Exact.Buffers;

/// <summary>The peak of a busy period, and the single-server queue with a capacity.</summary>
internal static class BufferSolvers
{
    public static SolverFactory[] All => [PeakSolver.For, FiniteQueueSolver.For];
}
