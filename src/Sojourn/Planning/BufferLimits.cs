using Sojourn.Exact.Buffers;
using Sojourn.Solving;
using static Sojourn.Planning.BufferWords;

namespace Sojourn.Planning;

/// <summary>What no capacity can cure: the overflow and the loss that remain in an overloaded queue.</summary>
internal static class BufferLimits
{
    /// <exception cref="UnreachableTargetException">A target lies at or below its floor.</exception>
    public static void RequireReachable(BufferCurves curves, double? overflow, double? loss)
    {
        if (curves.IsReplay || curves.Question.CancellationToken.IsCancellationRequested)
        {
            return;
        }

        if (((loss is { } share ? WhyLossStays(curves, share) : null) ?? (overflow is { } rare ? WhyOverflowStays(curves, rare) : null)) is { } reason)
        {
            throw new UnreachableTargetException(reason);
        }
    }

    private static string Cause(QueueModel model) => model.Discipline.Restarts() ? "restarts make the queue unstable" : Stability.LoadInWords(model);

    private static string? WhyOverflowStays(BufferCurves curves, double target)
    {
        var (question, model) = (curves.Question, curves.Question.Model);

        // Every rule that keeps its work has the same busy periods, and the peak is infinite when the period is.
        var peak = curves.Peak ?? (!model.Discipline.Restarts() && BufferTheory.ForPeak(model with { Discipline = Discipline.LcfsResume }, question.CancellationToken) is { } theory ? new PeakRecursion(theory) : null);
        if (peak is not null)
        {
            return peak.MassAtInfinity.Value is var endless && endless >= target
                ? $"No capacity keeps overflow at or below {Share(target)}: {Cause(model)}, so without a limit {Share(endless)} of all busy periods never end. Lower the load, or size by loss."
                : null;
        }

        bool isCritical = !model.Discipline.Restarts() && model.Load <= 1 + Stability.CriticalTolerance;
        return question.Stability.Stable == false && !isCritical
            ? $"No capacity can be shown to keep overflow at or below {Share(target)}: {Cause(model)}, so some share of busy periods overflows every capacity. Lower the load, or size by loss."
            : null;
    }

    private static string? WhyLossStays(BufferCurves curves, double target)
    {
        var model = curves.Question.Model;
        double floor = curves.Occupancy is { EffectiveLoad: > 1 } theory && model.Discipline.Restarts() ? FloorWithRestarts(theory, target)
            : model.Patience is null && !model.Discipline.Restarts() ? 1 - 1 / model.Load : 0;

        // Only a queue with nothing random ever gets down to the floor itself.
        return floor > Stability.CriticalTolerance && target < floor * (Stability.NothingIsRandom(model) ? 1 - 1e-12 : 1 + 1e-12)
            ? $"No capacity keeps loss at or below {Share(target)}: {Cause(model)}, so at least {Share(floor)} of all jobs are refused however large the buffer. Lower the load, or add servers."
            : null;
    }

    // The loss settles geometrically as the capacity grows. Zero if it meets the target first, or does not settle.
    private static double FloorWithRestarts(BufferTheory theory, double target)
    {
        double before = double.PositiveInfinity;
        for (int capacity = 16; capacity <= theory.Limit && before > target; capacity *= 2)
        {
            double loss = new FiniteQueue(theory, capacity).Loss.Value;
            if (before - loss <= 1e-12 * loss)
            {
                return loss;
            }

            before = loss;
        }

        return 0;
    }
}
