using Sojourn.Exact.Buffers;
using Sojourn.Numerics;

namespace Sojourn.Planning;

/// <summary>Overflow, loss and the time between overflows at a few capacities around an answer.</summary>
internal static class BufferTable
{
    private const double Precision = 0.2, ShareOfRun = 0.07;

    public static IReadOnlyList<BufferRow> Around(BufferCurves curves, Answer capacity, Answer[] byCriterion)
    {
        List<BufferRow> rows = [];
        try
        {
            foreach (int size in Sizes(curves, capacity, byCriterion).TakeWhile(_ => !curves.Question.CancellationToken.IsCancellationRequested))
            {
                var overflow = At(curves, BufferCriterion.Overflow, size, rows.LastOrDefault()?.Overflow);
                var loss = At(curves, BufferCriterion.Loss, size, rows.LastOrDefault()?.Loss);
                rows.Add(new BufferRow(size, Plain(overflow), Plain(loss), Plain(TimeBetweenOverflows(curves, size, overflow))));
            }
        }
        catch (OperationCanceledException) when (curves.Question.CancellationToken.IsCancellationRequested)
        {
            // The rows so far stand, and the caller adds the warning.
        }

        return rows;
    }

    private static IEnumerable<int> Sizes(BufferCurves curves, Answer capacity, Answer[] byCriterion)
    {
        // Without an answer, the table leads up to the largest size that is known to fail.
        int centre = (int)(capacity.IsKnown ? capacity.Value : curves.IsReplay ? capacity.Low : Math.Max(1, capacity.Low - 1));
        int servers = curves.Question.Original.Servers, limit = (curves.AllowsExact ? curves.Occupancy?.Limit : null) ?? Limits.Capacity - 1;
        bool isCheap = curves.IsReplay || Enum.GetValues<BufferCriterion>().All(criterion => curves.Exact(criterion, centre) is not null);
        double step = Math.Max(1, Math.Round((centre - servers + 1) / 10.0));
        double[] offsets = !capacity.IsKnown ? [-4 * step, -2 * step, 0] : isCheap ? [-2 * step, -step, -1, 0, step, 2 * step] : [-step, 0, step];
        return offsets.Select(offset => centre + offset).Concat(byCriterion.Where(answer => answer.IsKnown).Select(answer => answer.Value))
            .Where(size => size >= Math.Min(centre, servers) && size <= Math.Max(centre, limit)).Select(size => (int)size).Distinct().Order();
    }

    // Where a short run saw nothing at a smaller capacity, another would only use up time.
    private static Answer At(BufferCurves curves, BufferCriterion criterion, int capacity, Answer? atSmaller) =>
        curves.Exact(criterion, capacity) ?? curves.Measured(criterion, capacity)
        ?? (atSmaller is { Method: Method.Unknown } or { Method: Method.Simulation, Value: 0 } ? atSmaller : null)
        ?? curves.Measure(criterion, capacity, Precision, TimeForRun(curves), mayFail: true);

    private static double TimeForRun(BufferCurves curves) => Math.Clamp((1 - curves.TimeUsed) / 4, 0.005, ShareOfRun);

    // Each run would otherwise add a line of its own to the legend.
    private static Answer Plain(Answer answer) => answer.Method == Method.Simulation ? answer with { How = "a short run at each capacity" } : answer;

    // Busy periods start once a cycle, and each overflows or not whatever those before it did.
    private static Answer TimeBetweenOverflows(BufferCurves curves, int capacity, Answer overflow)
    {
        if (overflow is { Value: 0, Method: Method.Replay })
        {
            return Answer.Unknown("no busy period of the trace overflows");
        }

        return overflow.IsKnown ? Quotient(MeanCycle(curves, capacity), overflow) : overflow;
    }

    private static Answer MeanCycle(BufferCurves curves, int capacity)
    {
        if (curves.AllowsExact && capacity <= curves.Occupancy?.Limit)
        {
            try
            {
                var queue = new FiniteQueue(curves.Occupancy, capacity);
                return Answer.Exact(queue.MeanCycle, queue.How);
            }
            catch (AccuracyException setback)
            {
                return Answer.Unknown(setback.Message);
            }
        }

        // A replay counts its overflowing periods without a capacity, so it times them that way too.
        var analysis = curves.Analyze(curves.IsReplay ? curves.Question.Original : curves.WithCapacity(capacity), ["busy.mean", "jobs.tail(0)"], Precision / 4, TimeForRun(curves) / 4, mayFail: true);
        return analysis["busy.mean"].Value == 0 ? Answer.Unknown("the busy periods take no time") : Quotient(analysis["busy.mean"], analysis["jobs.tail(0)"]);
    }

    private static Answer Quotient(Answer above, Answer below)
    {
        var source = !above.IsKnown || (below.IsKnown && above.Method != Method.Exact && below.Method == Method.Exact) ? above : below;
        return source with { Value = above.Value / below.Value, Low = above.Low / below.High, High = above.High / below.Low };
    }
}
