using Sojourn.Exact.Buffers;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>One server, Poisson arrivals, any service law, and every job served without a restart.</summary>
internal sealed class SingleServerSolver : ISolver
{
    private readonly QueueModel model;
    private readonly WholeBacklog backlog;
    private readonly Discipline discipline;
    private readonly double? size;
    private readonly Dictionary<Quantity, TimeLaw?> times = [];
    private readonly Dictionary<Quantity, ExactLaw> counts = [];

    private SingleServerSolver(Question question)
    {
        model = question.Model;
        var service = model.Service;
        backlog = new WholeBacklog(model.Arrivals.Rate, service, model.Batch, question.CancellationToken);

        // A size that is an atom as written stays one after the speed has divided both.
        int atom = service.Atoms.CountUpTo(question.Size * (1 + 1e-15) ?? -1) - 1;
        size = atom >= 0 && service.Atoms.Values[atom] >= question.Size * (1 - 1e-15) ? service.Atoms.Values[atom] : question.Size;

        // Among equal jobs the shortest is the oldest.
        bool allEqual = service.IsDeterministic && (size ?? service.Minimum) == service.Minimum;
        discipline = allEqual && (model.Discipline is Discipline.Sjf or Discipline.Srpt) ? Discipline.Fcfs : model.Discipline;
    }

    // Batches change the order within the other disciplines, though not the work.
    private bool KnowsJobs => backlog.Batch.IsSingle || discipline == Discipline.Fcfs;

    public static bool Covers(Question question) =>
        question is { IsLossless: true, Model: { Servers: 1, Arrivals.IsPoisson: true, Service.Mean: > 0 } } && !question.Model.Discipline.Restarts();

    public static ISolver? For(Question question) => Covers(question) ? new SingleServerSolver(question) : null;

    public Answer? Solve(Figure figure) => figure.Quantity switch
    {
        Quantity.Finish => KnowsJobs ? Answer.Exact(Overload.Finish(discipline, backlog), "the share of jobs that get past the backlog") : null,
        Quantity.Jobs or Quantity.Waiting or Quantity.Seen => backlog.IsStable ? SolveCount(figure) : null,
        _ => SolveTime(figure),
    };

    private Answer? SolveCount(Figure figure)
    {
        try
        {
            return Count(figure)?.Solve(figure);
        }
        catch (AccuracyException) when (figure.Statistic is Statistic.Tail or Statistic.Percentile && backlog.Batch.IsSingle && discipline.IsBlindOrder())
        {
            return QueueLengthLaws.FromLosses(BufferTheory.ForCapacity(model with { Discipline = discipline }, backlog.CancellationToken)!, backlog, figure.Quantity).Solve(figure);
        }
    }

    private Answer? SolveTime(Figure figure)
    {
        var quantity = figure.Quantity;
        var law = times.TryGetValue(quantity, out var known) ? known : times[quantity] = Time(quantity, backlog);
        try
        {
            return law?.Solve(figure);
        }
        catch (AccuracyException) when (figure.Statistic is Statistic.Tail or Statistic.Percentile && FarTail.Covers(discipline, quantity, size, backlog))
        {
            return (law! with { Tail = () => FarTail.Of(discipline, quantity, size, backlog, work => Time(quantity, work)!.Tail!()!) }).Solve(figure);
        }
    }

    private TimeLaw? Time(Quantity quantity, WholeBacklog work) => quantity switch
    {
        Quantity.Busy => BusyLaws.Length(work) is var law ? law with { Moments = law.Moments with { MassAtInfinity = work.Escape / work.Rate } } : null,
        Quantity.VirtualWait when work.IsStable => BlindOrderLaws.VirtualWait(work),
        _ when quantity.IsPerJob() && KnowsJobs => new JobTimes(discipline, work).For(quantity, size),
        _ when quantity.IsPerJob() && work.IsStable => BatchTimes.For(discipline, work, quantity, size),
        _ => null,
    };

    private ExactLaw? Count(Figure figure)
    {
        var quantity = figure.Quantity;
        bool blindToSizes = discipline is not (Discipline.Sjf or Discipline.Srpt);
        if (backlog.Batch.IsSingle && (discipline is Discipline.Ps or Discipline.LcfsResume || (blindToSizes && backlog.Service.IsExponential)))
        {
            return QueueLengthLaws.Geometric(backlog, quantity);
        }

        if (discipline.IsBlindOrder() || (blindToSizes && backlog.Service.IsExponential))
        {
            return figure.Statistic is not (Statistic.Tail or Statistic.Percentile) ? QueueLengthLaws.BlindOrder(backlog, quantity, tail: false)
                : counts.TryGetValue(quantity, out var law) ? law : counts[quantity] = QueueLengthLaws.BlindOrder(backlog, quantity, tail: true);
        }

        // Poisson arrivals see time averages.
        var wait = KnowsJobs ? new JobTimes(discipline, backlog).For(Quantity.Wait, null) : BatchTimes.For(discipline, backlog, Quantity.Wait, null);
        double others = quantity == Quantity.Waiting ? 0 : backlog.Load + (quantity == Quantity.Seen ? QueueLengthLaws.BatchMates(backlog.Batch).Mean : 0);
        return wait is null ? null : new ExactLaw("Little's law") { Mean = () => backlog.Rate * backlog.Batch.Mean * wait.Moments.Mean!() + Estimate.Relative(others) };
    }
}
