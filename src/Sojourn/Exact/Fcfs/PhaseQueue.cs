using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Fcfs;

/// <summary>MAP/PH/k: the levels with a free server, joined to the times and counts of a queue whose servers are all busy.</summary>
internal sealed class PhaseQueue : SteadyState
{
    private const int MaxFluidStates = 520;
    private const double MaxLevelWork = 1.5e9, WorkPerLevel = 1e4;

    private readonly QueueModel model;
    private readonly CancellationToken cancellationToken;
    private readonly WaitFluid fluid;
    private readonly FreeServerLevels levels;

    // The shares of time with and without a free server.
    private readonly double free, allBusy;

    private PhaseQueue(QueueModel model, CancellationToken cancellationToken)
        : base(model)
    {
        (this.model, this.cancellationToken) = (model, cancellationToken);
        var arrivals = new ArrivalPhases(model.Arrivals);
        int states = CheckSize(arrivals);
        List<ServerPhases> servers = [new(Service)];
        while (servers.Count <= model.Servers)
        {
            cancellationToken.ThrowIfCancellationRequested();
            servers.Add(new ServerPhases(servers[^1]));
        }

        fluid = new WaitFluid(arrivals, servers[^2], servers[^1], model.Load, cancellationToken);
        levels = new FreeServerLevels(arrivals, servers, fluid.Excursions, cancellationToken);
        Delays = fluid.From(levels.LastLevel);
        double busyPerFree = levels.Jobs[model.Servers - 1] * Elementary.Sum(Delays.AtAnyTime);
        (free, allBusy) = (1 / (1 + busyPerFree), busyPerFree / (1 + busyPerFree));
        WaitChance = allBusy * Elementary.Sum(Delays.OnArrival) / Elementary.Sum(Delays.AtAnyTime) / model.Arrivals.Rate;
        MeanWaiting = model.Arrivals.Rate * Wait.Mean();

        // A slowly modulated process can be close to saturation in one phase alone, which shows in the length of the queue.
        double burstiness = model.Arrivals.Gaps is null ? model.Arrivals.Rate * Delayed(Delays.OnArrival).Mean() : 0;
        InputError = LoadRounding * (10 + Math.Sqrt(model.Servers) + 1 / (1 - model.Load));
        MethodError = Elementary.MachineEpsilon * (100 + 8 * states + 4 * burstiness) + 4 * Imbalance();
        if (!(MethodError < 1e-8))
        {
            throw new AccuracyException("the phases of this model have chances too far apart for the matrix-analytic method");
        }
    }

    public override string How => "the matrix-analytic method";

    public override double InputError { get; }

    public override double MethodError { get; }

    public override double WaitChance { get; }

    public override double MeanWaiting { get; }

    public override Marginal Wait => Delayed(Delays.OnArrival).WithChance(WaitChance);

    public override Marginal VirtualWait => Delayed(Delays.AtAnyTime).WithChance(allBusy);

    public override Marginal Sojourn => field ??= WaitThenService();

    public override Marginal Jobs => Marginal.Mix(free, levels.Jobs.Law, allBusy, Queue.AtAnyTime.Plus(model.Servers));

    public override Marginal Waiting => Queue.AtAnyTime.WithChance(allBusy);

    public override Marginal Seen => Marginal.Mix(StartsAtOnce, levels.Seen.Law, WaitChance, Queue.OnArrival.Plus(model.Servers));

    private PhaseTypeLaw Service => model.Service.AsPhaseType!;

    private WaitFluid.Delays Delays { get; }

    private double StartsAtOnce => free * levels.ArrivalRate / model.Arrivals.Rate;

    private GeometricLevels Queue => field ??= new GeometricLevels(
        fluid, model.Load, Delays.Chain.Mean(Delays.OnArrival) / Elementary.Sum(Delays.AtAnyTime), levels.LastLevel * fluid.Entries, cancellationToken);

    public static ISolver? For(Question question) =>
        SteadyStateSolver.IsPlain(question) && question.Model.Service.AsPhaseType is not null
            && (question.Model.Arrivals.Gaps is { } gaps ? gaps.AsPhaseType is not null : question.Model.Arrivals.AsMarkovian is not null)
            ? new SteadyStateSolver(question, () => new PhaseQueue(question.Model, question.CancellationToken))
            : null;

    private static Marginal Absorbed(AbsorbingChain chain, double[] start, Func<double> decay) =>
        new(() => chain.Mean(start), () => chain.Variance(start), x => chain.Survival(start, x), decay) { Error = PerronRoot.Tolerance };

    private Marginal Delayed(double[] weights) => Absorbed(Delays.Chain, weights.WithTotal(1), () => Delays.Chain.DecayRate);

    private Marginal WaitThenService()
    {
        var wait = Delays.Chain;
        var flows = wait.Flows.Beside(Matrix.Outer(wait.Leaks, Service.Initial)).Above(new Matrix(Service.Phases, wait.Leaks.Length).Beside(Service.Rates));
        var chain = new AbsorbingChain(flows, [.. new double[wait.Leaks.Length], .. Service.Exits], cancellationToken);
        double[] start = [.. Delays.OnArrival.WithTotal(WaitChance), .. Service.Initial.WithTotal(StartsAtOnce)];
        var service = new AbsorbingChain(Service.Rates, Service.Exits, cancellationToken);
        return Absorbed(chain, start, () => Math.Min(wait.DecayRate, Service.DecayRate)) with { Variance = () => Wait.Variance() + service.Variance(Service.Initial) };
    }

    // Nothing above forces the busy servers to do the offered work, or the arrivals to add up to their rate.
    private double Imbalance() =>
        Math.Abs((free * levels.Jobs.Law.Mean() + allBusy * model.Servers) / MeanBusy - 1) + Math.Abs(StartsAtOnce + WaitChance - 1);

    private int CheckSize(ArrivalPhases arrivals)
    {
        double States(int busy) => ServerPhases.CountFor(Service.Phases, busy);
        double states = arrivals.Kinds * States(model.Servers) + arrivals.Count * States(model.Servers - 1);
        if (states > MaxFluidStates)
        {
            throw new AccuracyException($"the matrix-analytic method would need {states:G3} phases, and its limit is {MaxFluidStates}");
        }

        double work = 0;
        for (int busy = 0; busy < model.Servers && work <= MaxLevelWork; busy++)
        {
            work += WorkPerLevel + 3 * Math.Pow(arrivals.Count * States(busy), 3);
        }

        return work <= MaxLevelWork ? (int)states : throw new AccuracyException($"the matrix-analytic method would take too long for {model.Servers:N0} servers with these phases");
    }
}
