using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The virtual wait of MAP/PH/k as a fluid. An arrival makes it rise, with the arrival process held still, until a server is next
/// free: a rising state is the kind of arrival and the phases of k servers. It then falls while the arrival process runs: a falling
/// state is the arrival phase and the phases of the other k − 1 servers. For PH/PH/1 the two have as many states as the two laws.
/// </summary>
internal sealed class WaitFluid
{
    private readonly CancellationToken cancellationToken;
    private readonly Matrix risingFlows;
    private readonly double[] weightedLeaks;

    public WaitFluid(ArrivalPhases arrivals, ServerPhases allButOne, ServerPhases all, double load, CancellationToken cancellationToken)
    {
        (Arrivals, Servers, this.cancellationToken) = (arrivals, all, cancellationToken);
        Matrix rises = Matrix.Identity(arrivals.Kinds).Kronecker(all.Moves), falls = arrivals.Moves.Kronecker(Matrix.Identity(allButOne.Count));
        Entries = arrivals.Fires.Kronecker(all.Starts);
        var generator = rises.Beside(arrivals.Restarts.Kronecker(all.Finishes)).Above(Entries.Beside(falls));
        Returns = Riccati.FirstReturn(generator, rises.Rows, cancellationToken);
        Excursions = Entries * Returns;
        AfterArrival = generator.Stationary()[..rises.Rows].WithTotal(1);

        // Crossings of the height x go as e^(Kx), where K has these flows. Near saturation −K is almost singular, so its diagonal
        // is not formed: AfterArrival × (−K) is the net downward drift times the entries from the state at a new lowest level.
        risingFlows = rises + Returns * Entries;
        weightedLeaks = (falls + Excursions).Stationary().WithTotal((1 - load) / load) * Entries;
    }

    public ArrivalPhases Arrivals { get; }

    public ServerPhases Servers { get; }

    /// <summary>The rates from falling to rising states: an arrival takes the first free server.</summary>
    public Matrix Entries { get; }

    /// <summary>Ψ: from a rising state, the law of the state in which the queue is next one job shorter.</summary>
    public Matrix Returns { get; }

    /// <summary>The rates at which the state of k − 1 jobs changes through a spell with all servers busy.</summary>
    public Matrix Excursions { get; }

    /// <summary>The stationary law of the rising state; also that of the state after an arrival, were the servers never idle.</summary>
    public double[] AfterArrival { get; }

    /// <summary>The phase-type laws of a positive wait, given the law of the state while k − 1 jobs are present.</summary>
    public Delays From(double[] lastLevel)
    {
        var (chain, crossings) = AbsorbingChain.Reversing(risingFlows, AfterArrival, weightedLeaks, lastLevel * Entries, cancellationToken);
        return new Delays(chain, crossings, crossings.TimesEach(Returns * Entries.RowSums()));
    }

    /// <param name="Chain">A wait is the time until this chain is absorbed.</param>
    /// <param name="AtAnyTime">Its start for the virtual wait, as time with all servers busy per unit of time with k − 1 jobs.</param>
    /// <param name="OnArrival">Its start for a job's wait, as delayed arrivals per unit of time with k − 1 jobs.</param>
    internal sealed record Delays(AbsorbingChain Chain, double[] AtAnyTime, double[] OnArrival);
}
