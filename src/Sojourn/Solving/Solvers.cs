using Sojourn.Bounds;
using Sojourn.Exact.Buffers;
using Sojourn.Exact.Fcfs;
using Sojourn.Exact.Lattice;
using Sojourn.Exact.Restarts;
using Sojourn.Exact.SingleServer;
using Sojourn.Exact.Transient;

namespace Sojourn.Solving;

/// <summary>Every solver that needs no random numbers, in the order they are tried. A new solver, or family of them, registers here.</summary>
internal static class Solvers
{
    public static SolverFactory[] SteadyState =>
        [.. MarkovianSolvers.All, .. BufferSolvers.All, .. RestartSolvers.All, SingleServerSolver.For, LatticeSolver.For];

    public static SolverFactory[] Transient => [DiscreteTransientSolver.For, CriticalLoadSolver.For];

    public static SolverFactory[] Bounds => [FcfsBoundSolver.For, .. RestartSolvers.Bounds];
}
