using Sojourn.Exact.SingleServer;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn;

/// <summary>
/// The busy periods of a stable M/G/1 queue, which are the same under every discipline that throws no work away, and the
/// power laws that its tails approach. A statistic is named as in a figure: <c>"mean"</c>, <c>"p99"</c>, <c>"tail(2s)"</c>, <c>"decay"</c>.
/// </summary>
public sealed class BusyPeriods
{
    private readonly double rate;
    private readonly Law service;
    private readonly Discipline discipline;
    private readonly double cap = double.PositiveInfinity;

    /// <summary>Takes a model with one server, single Poisson arrivals, no capacity, no patience and no restarts.</summary>
    /// <exception cref="InputException">The model is of another kind.</exception>
    public BusyPeriods(QueueModel model)
    {
        var question = new Question(model, new AnalysisOptions());
        Require.That(
            SingleServerSolver.Covers(question) && model.Batch.IsSingle,
            "These figures need one server, single Poisson arrivals, a positive mean service time, and no capacity, patience or restarts. For other models analyze busy.mean or busy.p99.");
        (rate, service, discipline) = (model.Arrivals.Rate, question.Model.Service, model.Discipline);
    }

    private BusyPeriods(BusyPeriods other, double cap) => (rate, service, discipline, this.cap) = (other.rate, other.service, other.discipline, cap);

    /// <summary>The load, after any truncation.</summary>
    public double Load => Backlog(default).Load;

    /// <summary>The same queue with every service time cut off at a limit: what a job of that size meets under FB. It can be stable where the whole is not.</summary>
    /// <param name="limit">In seconds of service, after the speed has divided the size.</param>
    public BusyPeriods Truncated(double limit) => Require.Positive(limit, "the limit") < Math.Min(cap, service.Maximum) ? new(this, limit) : this;

    /// <summary>A statistic of the length of a busy period.</summary>
    /// <exception cref="InputException">There is no such statistic, or the load is 1 or more.</exception>
    public Answer Length(string statistic, CancellationToken cancellationToken = default) => Solve(BusyLaws.Length, statistic, cancellationToken);

    /// <summary>A statistic of what is left of the busy period at an arbitrary busy moment.</summary>
    /// <exception cref="InputException">There is no such statistic, or the load is 1 or more.</exception>
    public Answer Residual(string statistic, CancellationToken cancellationToken = default) => Solve(BusyLaws.Residual, statistic, cancellationToken);

    /// <summary>A statistic of the time from an arrival until the system is empty, which bounds that job's sojourn time under any discipline.</summary>
    /// <exception cref="InputException">There is no such statistic, or the load is 1 or more.</exception>
    public Answer UntilEmpty(string statistic, CancellationToken cancellationToken = default) => Solve(BusyLaws.UntilEmpty, statistic, cancellationToken);

    /// <summary>P(S > (1 − ρ)t)/(1 − ρ), whose ratio to P(busy period > t) tends to 1 (De Meyer and Teugels). It is no estimate for a moderate t.</summary>
    /// <exception cref="InputException">The service law has no power tail, or the load is 1 or more.</exception>
    public double LengthAsymptote(double t) => PowerTailSpare(t) is var spare ? service.Survival(spare * t) / spare : 0;

    /// <summary>
    /// The function whose ratio to P(sojourn > t) tends to 1: P(S > (1 − ρ)t) under FB, PS and SRPT, that of the busy period under
    /// LCFS-resume, and λE(S − t)⁺/(1 − ρ) under FCFS. It is no estimate for a moderate t.
    /// </summary>
    /// <exception cref="InputException">The discipline is another, the service law has no power tail, or the load is 1 or more.</exception>
    public double SojournAsymptote(double t) => (discipline, PowerTailSpare(t)) switch
    {
        (Discipline.Fb or Discipline.Ps or Discipline.Srpt, var spare) => service.Survival(spare * t),
        (Discipline.LcfsResume, _) => LengthAsymptote(t),
        (Discipline.Fcfs, var spare) => rate * service.Excess(t) / spare,
        _ => throw new InputException($"The asymptote is given for fcfs, ps, fb, srpt and lcfs-resume. Under {discipline.Name()} analyze sojourn.index."),
    };

    private Backlog Backlog(CancellationToken cancellationToken)
    {
        var whole = new WholeBacklog(rate, service, Batch.One, cancellationToken);
        return double.IsFinite(cap) ? CappedBacklog.Truncated(whole, cap) : whole;
    }

    private Backlog Stable(CancellationToken cancellationToken) => Backlog(cancellationToken) is { IsStable: true } backlog
        ? backlog
        : throw new InputException($"The load is {Load:G4}, so the queue has no steady state. Lower it below 1, or truncate the service times.");

    private double PowerTailSpare(double t)
    {
        Require.NonNegative(t, "the time");
        var backlog = Stable(default);
        Require.That(double.IsFinite(backlog.Index), "The asymptote holds for a service law with a power tail, such as pareto or lomax. For a light tail ask for the decay.");
        return backlog.Spare;
    }

    private Answer Solve(Func<Backlog, TimeLaw> law, string statistic, CancellationToken cancellationToken)
    {
        var figure = Figure.Parse($"busy.{statistic}");
        try
        {
            return law(Stable(cancellationToken)).Solve(figure) ?? throw new InputException("A busy period of a model has no maximum. Ask for a high percentile, such as p99.9.");
        }
        catch (AccuracyException setback)
        {
            return Answer.Unknown(setback.Message);
        }
    }
}
