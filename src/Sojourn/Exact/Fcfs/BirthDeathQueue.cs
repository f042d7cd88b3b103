using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// M/M/k, with or without a capacity and exponential patience, and the queues whose number present is insensitive to the
/// service law. The states with a free server and those without are normalised apart, so that nothing overflows.
/// </summary>
internal sealed class BirthDeathQueue : SteadyState
{
    private readonly QueueModel model;
    private readonly CancellationToken cancellationToken;
    private readonly CountTable withFreeServer;
    private readonly Marginal queue;

    // Rates in units of the rate at which all the servers together finish jobs.
    private readonly double fullRate, load, giveUpRate;
    private readonly double places, free, allBusy, loss;

    private BirthDeathQueue(QueueModel model, CancellationToken cancellationToken)
        : base(model)
    {
        (this.model, this.cancellationToken) = (model, cancellationToken);
        fullRate = model.Servers / model.Service.Mean;
        load = Math.Abs(model.Load - 1) <= 2 * Elementary.MachineEpsilon ? 1 : model.Load;
        giveUpRate = JobsGiveUp(model) ? 1 / (model.Patience!.Mean * fullRate) : 0;
        places = model.Capacity - model.Servers ?? double.PositiveInfinity;
        withFreeServer = CountTable.Poisson(load * model.Servers, model.Servers - 1);
        (queue, double queueEmpty, double queueFull) = QueueWhenAllBusy();

        // As many jobs take the last free server as leave one free.
        double inflow = withFreeServer[model.Servers - 1] * load;
        (free, allBusy) = (queueEmpty / (queueEmpty + inflow), inflow / (queueEmpty + inflow));
        loss = allBusy * queueFull;
        Jobs = Marginal.Mix(free, withFreeServer.Law, allBusy, queue.Plus(model.Servers));

        // ln P(n) moves with ln(load) at the rate n − E N. A load of exactly 1 is taken as meant, and so has no rounding.
        InputError = LoadRounding * (10 + Math.Sqrt(load == 1 && giveUpRate == 0 ? model.Servers : Jobs.Variance()));
    }

    public override string How =>
        places == 0 ? "Erlang B"
        : giveUpRate > 0 ? "Erlang A"
        : !model.Service.IsExponential ? "the insensitive birth-death law"
        : model.Capacity is not null ? "the M/M/k/K formulas"
        : model.Servers == 1 ? "the M/M/1 formulas" : "Erlang C";

    public override double InputError { get; }

    // Jobs that wait and are served leave the queue at the full rate whenever it is not empty.
    public override double WaitChance => allBusy * queue.Tail(0) / load is var waitAndStay && waitAndStay > 0 ? waitAndStay / (free + waitAndStay) : 0;

    public override double MeanWaiting => allBusy * queue.Mean();

    public override double MeanBusy => free * withFreeServer.Law.Mean() + allBusy * model.Servers;

    public override Marginal Jobs { get; }

    public override Marginal Waiting => Marginal.Mix(free, Marginal.Zero, allBusy, queue);

    public override Marginal Wait => places == 0 ? Marginal.Zero : (IsErlangC ? Marginal.Exponential(SpareRate) : ServedWait.Law).WithChance(WaitChance);

    public override Marginal VirtualWait => field ??= IsErlangC ? Wait : new OfferedWait(load, giveUpRate, places + 1, fullRate, served: false).Law.WithChance(allBusy);

    public override Marginal Sojourn => Marginal.Mix(
        1 - WaitChance,
        Marginal.Exponential(ServiceRate),
        WaitChance,
        IsErlangC ? Marginal.TwoStages(SpareRate, ServiceRate) : ServedWait.PlusExponential(ServiceRate));

    private bool IsErlangC => model.Capacity is null && giveUpRate == 0;

    private double ServiceRate => 1 / model.Service.Mean;

    private double SpareRate => fullRate * (1 - load);

    private OfferedWait ServedWait => field ??= new OfferedWait(load, giveUpRate, places, fullRate, served: true);

    public static ISolver? For(Question question)
    {
        var model = question.Model;
        bool applies = model.Arrivals.IsPoisson && model.Batch.IsSingle && model.Load is > 0 and < double.PositiveInfinity
            && (model.Capacity == model.Servers || IsSymmetric(model) || (model.Service.IsExponential && SteadyStateSolver.CountsAsFcfs(model)))
            && (JobsGiveUp(model) ? model.Patience!.IsExponential : model.Capacity is not null || model.Load < 1 - Stability.CriticalTolerance);
        Quantity[] others = [Quantity.Loss, Quantity.Abandon, Quantity.Busy, Quantity.Peak, Quantity.VirtualWait];
        return applies ? new SteadyStateSolver(question, () => new BirthDeathQueue(model, question.CancellationToken), others) : null;
    }

    /// <summary>With Poisson arrivals these have the law of the number present that exponential service gives (Kelly).</summary>
    public static bool IsSymmetric(QueueModel model) => model is { Discipline: Discipline.Ps } or { Discipline: Discipline.LcfsResume, Servers: 1 };

    /// <summary>Under the other disciplines solved here, a job that arrives alone starts at once.</summary>
    public static bool JobsGiveUp(QueueModel model) => model.Patience is not null && model.Discipline.IsBlindOrder() && model.Capacity != model.Servers;

    public override Answer? SolveOther(Figure figure) => (figure.Quantity, figure.Statistic) switch
    {
        (Quantity.Loss, _) => Share(loss),
        (Quantity.Abandon, _) => giveUpRate == 0 ? Answer.Certain(0, "every job that is admitted starts at once") : Share(giveUpRate * MeanWaiting / load),
        (Quantity.Busy, Statistic.Mean) => MeanBusyPeriod(),
        (Quantity.Peak, _) when model.Service.IsExponential =>
            new BirthDeathPeak(DeathsPerBirth, model.Servers + places, cancellationToken).Law(Estimate.Relative(queue.Decay(), InputError)).Solve(figure),
        (Quantity.VirtualWait, _) => LossSystem.VirtualWait(model.Service, model.Servers, Estimate.Relative(loss, ErrorAt(loss))).Solve(figure),
        _ => null,
    };

    private double DeathsPerBirth(long present) => (present < model.Servers ? (double)present / model.Servers : 1 + (present - model.Servers) * giveUpRate) / load;

    // Busy periods alternate with idle ones, which last a mean gap.
    private Answer MeanBusyPeriod()
    {
        double empty = free * withFreeServer[0], mean = Jobs.Tail(0) / empty / model.Arrivals.Rate;
        return empty > 1e-300 && double.IsFinite(mean) ? Rounded(mean, empty) : throw new AccuracyException("the queue is empty less than 1e-300 of the time");
    }

    private (Marginal Law, double Empty, double Full) QueueWhenAllBusy()
    {
        if (giveUpRate == 0)
        {
            var geometric = new GeometricCount(-Math.Log(load), places);
            return (geometric.Law, geometric.AtZero, geometric.AtLast);
        }

        var table = CountTable.Unimodal(waiting => load / (1 + waiting * giveUpRate), (load - 1) / giveUpRate, places);
        return (table.Law, table[0], model.Capacity is null ? 0 : table[(long)places]);
    }
}
