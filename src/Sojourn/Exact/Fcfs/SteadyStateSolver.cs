using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// Reads figures off a <see cref="SteadyState"/>. Under a discipline other than FCFS, which the caller has found to share
/// its law of the number present, only the counts and what Little's law makes of them carry over.
/// </summary>
/// <param name="question">The question.</param>
/// <param name="solve">Solves the queue; not called for a figure that it could not give.</param>
/// <param name="others">The quantities to pass to <see cref="SteadyState.SolveOther"/>.</param>
internal sealed class SteadyStateSolver(Question question, Func<SteadyState> solve, params Quantity[] others) : ISolver
{
    private readonly Lazy<SteadyState> state = new(solve);
    private readonly QueueModel model = question.Model;

    private SteadyState State => state.Value;

    private bool NobodyWaits => model.Capacity == model.Servers;

    /// <summary>Whether the number present has the same law as under FCFS.</summary>
    public static bool CountsAsFcfs(QueueModel model) =>
        model.Discipline.IsBlindOrder()
        || (model.Service.IsExponential && model.Discipline is Discipline.Ps or Discipline.Fb or Discipline.LcfsResume or Discipline.LcfsRepeatDifferent);

    /// <summary>Whether jobs come singly and are all served, at a load below 1, and the number present is as under FCFS.</summary>
    public static bool IsPlain(Question question) =>
        question.IsLossless && question.Model.Batch.IsSingle && question.Model.Load is > 0 and < 1 - Stability.CriticalTolerance && CountsAsFcfs(question.Model);

    public Answer? Solve(Figure figure) => (figure.Quantity, figure.Statistic) switch
    {
        (Quantity.Jobs, Statistic.Mean) => State.Rounded(State.MeanBusy + State.MeanWaiting),
        (Quantity.Waiting, Statistic.Mean) => State.Rounded(State.MeanWaiting, State.WaitChance),
        (Quantity.Utilization, _) => State.Share(State.MeanBusy / model.Servers),
        (Quantity.Jobs, _) => Read(State.Jobs, figure),
        (Quantity.Seen, _) => Read(State.Seen, figure),
        (Quantity.Waiting, _) => Read(State.Waiting, figure),
        (Quantity.VirtualWait, _) when !NobodyWaits || model.Service.IsExponential => Read(State.VirtualWait, figure),
        _ when figure.Quantity.IsPerJob() => MeanByLittle(figure) ?? PerJob(figure),
        _ => Array.Exists(others, other => other == figure.Quantity) ? State.SolveOther(figure) : null,
    };

    private Answer? MeanByLittle(Figure figure)
    {
        if (figure.Statistic != Statistic.Mean || NobodyWaits || BirthDeathQueue.JobsGiveUp(model))
        {
            return null;
        }

        // In a symmetric queue a job's mean delay is in proportion to its size (Kelly).
        bool symmetric = model.Arrivals.IsPoisson && BirthDeathQueue.IsSymmetric(model), blind = model.Discipline.IsBlindOrder();
        double size = question.Size ?? model.Service.Mean;
        double Delay() => State.MeanWaiting / State.MeanBusy * (symmetric ? size : model.Service.Mean);
        return figure.Quantity switch
        {
            Quantity.Slowdown when !symmetric && blind && question.Size is null => MeanSlowdown(Delay()),
            _ when !symmetric && !blind && (question.Size is not null || figure.Quantity == Quantity.Slowdown) => null,
            Quantity.Slowdown => State.Rounded(1 + Delay() / size),
            Quantity.Sojourn => State.Rounded(size + Delay()),

            // After restarts the final service time is a short one, whose mean the counts do not tell.
            _ => model.Discipline.Restarts() ? null : State.Rounded(Delay(), State.WaitChance),
        };
    }

    private Answer? MeanSlowdown(double meanWait)
    {
        if (model.Service.OriginIndex <= 1)
        {
            return null;
        }

        var inverse = model.Service.Expect(size => 1 / size);
        return State.Rounded(1 + meanWait * inverse.Value, State.WaitChance, inverse.RelativeError);
    }

    private Answer? PerJob(Figure figure)
    {
        // Which waiting job goes next has no bearing on who finds a free server.
        bool asksWhetherJobsWait = figure is { Quantity: Quantity.Wait, Statistic: Statistic.Tail, Threshold: 0 } && model.Discipline.IsBlindOrder();
        if (asksWhetherJobsWait)
        {
            return State.Share(State.WaitChance);
        }

        // Without preemption a job's wait is independent of its own size.
        double? size = question.Size ?? (model.Service.IsDeterministic ? model.Service.Minimum : null);
        return (figure.Quantity, size) switch
        {
            _ when model.Discipline != Discipline.Fcfs && !NobodyWaits => null,
            (Quantity.Wait, _) => Read(State.Wait, figure),
            (Quantity.Sojourn, { } x) => FromWait(figure, x, 1),
            (Quantity.Slowdown, { } x) => FromWait(figure, 1, 1 / x),
            (Quantity.Slowdown, _) => NobodyWaits ? FromWait(figure, 1, 1) : null,
            _ => NobodyWaits ? LossSystem.Sojourn(model.Service, figure) : Read(State.Sojourn, figure),
        };
    }

    // The figure of shift + factor × wait.
    private Answer? FromWait(Figure figure, double shift, double factor)
    {
        if (figure.Statistic == Statistic.Tail)
        {
            // A threshold that equals the shift as written may be a few roundings below it.
            return figure.Threshold < shift * (1 - 4 * Elementary.MachineEpsilon)
                ? Answer.Certain(1, State.How)
                : Read(State.Wait, Figure.Tail(Quantity.Wait, Math.Max(0, figure.Threshold - shift) / factor));
        }

        var (offset, scale) = figure.Statistic switch
        {
            Statistic.Mean or Statistic.Percentile => (shift, factor),
            Statistic.Variance => (0, factor * factor),
            _ => (0.0, 1 / factor),
        };
        return Read(State.Wait, figure.Of(Quantity.Wait)) is { } wait
            ? Answer.Exact(Estimate.Relative(offset + scale * wait.Value) + new Estimate(0, scale * wait.HalfWidth), wait.How)
            : null;
    }

    private Answer? Read(Marginal law, Figure figure)
    {
        double chance = figure.Quantity is Quantity.Wait or Quantity.VirtualWait or Quantity.Waiting ? State.WaitChance : 1;
        Estimate WithError(double value, double probability) => Estimate.Relative(value, State.ErrorAt(probability, law.Error));
        return new ExactLaw(State.How)
        {
            Accuracy = State.Accuracy,
            Mean = () => WithError(law.Mean(), chance),
            Variance = () => Estimate.Relative(law.Variance(), 2 * State.ErrorAt(chance, law.Error) + law.VarianceError),
            Tail = x => law.Tail(x) is var tail ? WithError(tail, tail) : default,
            Decay = () => WithError(law.Decay(), 0.1),
            Index = () => Estimate.Infinite,
            Scale = figure.Statistic == Statistic.Percentile && chance > 0 && law.Mean() / chance is > 0 and var typical ? typical : 1,
        }.Solve(figure);
    }
}
