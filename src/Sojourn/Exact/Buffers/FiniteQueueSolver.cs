using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Buffers;

/// <summary>The figures of M^X/G/1/K that follow from the law of the number present.</summary>
internal sealed class FiniteQueueSolver(Question question, BufferTheory theory) : ISolver
{
    private string ByLittle => $"{Queue.How} and Little's law";

    private FiniteQueue Queue => field ??= new FiniteQueue(theory, question.Model.Capacity!.Value);

    public static ISolver? For(Question question) =>
        question.Model.Capacity is not null && BufferTheory.ForCapacity(question.Model, question.CancellationToken) is { } theory ? new FiniteQueueSolver(question, theory) : null;

    public Answer? Solve(Figure figure)
    {
        var discipline = question.Model.Discipline;

        // Only in a blind order without preemption does a job's wait not depend on its size.
        bool anySize = question.Size is null, waitIsKnown = anySize ? !discipline.Restarts() : discipline.IsBlindOrder();
        return (figure.Quantity, figure.Statistic) switch
        {
            (Quantity.Loss, _) => Answer.Exact(Queue.Loss, Queue.How),
            (Quantity.Utilization, _) => Answer.Exact(Queue.Utilization, Queue.How),
            (Quantity.Jobs, _) => Queue.Jobs.Solve(figure),
            (Quantity.Waiting, _) => Queue.Waiting.Solve(figure),
            (Quantity.Seen, _) => Queue.Seen.Solve(figure),
            (Quantity.Busy, Statistic.Mean) => Answer.Exact(Queue.MeanBusyPeriod, Queue.How),
            (Quantity.Wait, Statistic.Mean) when waitIsKnown => Answer.Exact(Queue.MeanTimeAmong(Queue.Waiting), ByLittle),
            (Quantity.Sojourn, Statistic.Mean) when anySize && !Queue.IsClogged => Answer.Exact(Queue.MeanTimeAmong(Queue.Jobs), ByLittle),
            (Quantity.Sojourn, Statistic.Mean) when waitIsKnown => Answer.Exact(Queue.MeanTimeAmong(Queue.Waiting) + Estimate.Relative(question.Size!.Value), ByLittle),
            _ => null,
        };
    }
}
