using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The number waiting in MAP/PH/k while all servers are busy. The rates at which arrivals enter successive levels are
/// matrix-geometric (Neuts). Counted just after an arrival, the matrix R is only as large as the rising part of the fluid.
/// </summary>
internal sealed class GeometricLevels
{
    private const int MaxStates = 1200;

    private readonly AbsorbingChain chain;
    private readonly double[] visits;

    /// <param name="fluid">The solved fluid.</param>
    /// <param name="load">The queue's load.</param>
    /// <param name="meanByLittle">The mean as the waits give it, to check against.</param>
    /// <param name="entering">The rates at which arrivals take the last free server, in any scale.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public GeometricLevels(WaitFluid fluid, double load, double meanByLittle, double[] entering, CancellationToken cancellationToken)
    {
        var (arrivals, servers) = (fluid.Arrivals, fluid.Servers);
        int states = arrivals.Count * servers.Count;
        if (states > MaxStates)
        {
            throw new AccuracyException($"the law of the number present would need {states:N0} phases, and the limit of the matrix-analytic method is {MaxStates:N0}");
        }

        // By state, until the queue falls below its level: the arrivals that enter the next, the way it falls, and the time it stays.
        Matrix sameServers = Matrix.Identity(servers.Count), samePhase = Matrix.Identity(arrivals.Count);
        Matrix up = arrivals.Fires.Kronecker(sameServers), down = samePhase.Kronecker(servers.Finishes), starts = samePhase.Kronecker(servers.Starts);
        var flows = arrivals.Moves.KroneckerSum(servers.Moves) + up * (fluid.Returns * starts);
        var stay = LinearSystems.SolveWithLeaks(flows, down.RowSums(), up.Beside(down).Beside(Matrix.Outer(Matrix.Ones(states), [1])));
        Matrix fromBelow = arrivals.Restarts.Kronecker(sameServers) * stay, fromAbove = starts * stay;
        var next = fromBelow.Block(0, up.Columns, 0, up.Columns);

        // With η the law of the state after an arrival, η(I − R) is known without a subtraction: it is the net downward drift
        // times the arrivals that follow a typical first passage to a level.
        double[] passage = fromAbove.Block(0, down.Columns, up.Columns, down.Columns).Stationary();
        double[] leaks = [.. (passage * fromAbove)[..up.Columns].Select(arrivalsThen => arrivalsThen * (1 - load) / load)];
        (chain, visits) = AbsorbingChain.Reversing(next, fluid.AfterArrival, leaks, entering, cancellationToken);

        var atAnyTime = Law(fromBelow.Block(0, up.Columns, stay.Columns - 1, 1).Entries.ToArray());
        double error = PerronRoot.Tolerance + (meanByLittle > 0 ? 4 * Math.Abs(atAnyTime.Mean() / meanByLittle - 1) : 0);
        (AtAnyTime, OnArrival) = (atAnyTime with { Error = error }, Law(next.RowSums()) with { Error = error });
    }

    public Marginal AtAnyTime { get; }

    public Marginal OnArrival { get; }

    // The law with P(j) in proportion to entering × R^j × weights.
    private Marginal Law(double[] weights)
    {
        double[] start = visits.TimesEach(weights).WithTotal(1), once = start * chain.Flows * chain.Occupation;
        double mean = Elementary.Sum(once), pairs = chain.Mean(once * chain.Flows);
        return new Marginal(() => mean, () => 2 * pairs + mean - mean * mean, n => chain.SurvivalOfSteps(start, n + 1), () => chain.DecayPerStep);
    }
}
