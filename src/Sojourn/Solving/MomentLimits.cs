using Sojourn.Exact.Restarts;
using Sojourn.Models;

namespace Sojourn.Solving;

/// <summary>Moments of this order and above are infinite, for this cause. Lower ones are finite, or not known to be infinite.</summary>
internal sealed record MomentLimit(double Order, string Cause)
{
    public bool IsInfinite(double order) => order >= Order * (1 - Stability.CriticalTolerance);
}

/// <summary>How heavy the tail of each steady-state quantity is at least. Each limit comes from one way for the quantity to be large.</summary>
internal static class MomentLimits
{
    public static MomentLimit? Of(Question question, Quantity quantity) =>
        quantity.IsScalar() ? null : new[] { FromLongJobs(question, quantity), FromRestarts(question, quantity), FromTinyJobs(question, quantity), FromTinyJobsPreempted(question, quantity), FromTinyRedraws(question, quantity) }
            .Where(limit => limit?.Order < double.PositiveInfinity).MinBy(limit => limit!.Order);

    private static MomentLimit? FromLongJobs(Question question, Quantity quantity)
    {
        var model = question.Model;
        double index = model.Service.TailIndex;
        if (double.IsPositiveInfinity(index) || model.Discipline == Discipline.LcfsRepeatDifferent)
        {
            return null;
        }

        const double none = double.PositiveInfinity;
        bool anySize = question.Size is null, single = model.Servers == 1, lossless = question.IsLossless;

        // A backlog builds while long jobs hold more servers than are spare (Scheller-Wolf and Vesilo, 2006).
        double blockers = model.Servers - Math.Floor(model.Load * model.Servers * (1 - Stability.CriticalTolerance));
        double backlog = lossless && model.Discipline.IsNonPreemptive() ? blockers * (index - 1) : none;

        // Where a long job can be preempted it delays itself, and under lcfs-resume the job it interrupted.
        double preempted = !single || !lossless || model.Discipline.IsNonPreemptive() || !Overlaps(model) ? none
            : anySize || model.Discipline == Discipline.LcfsResume && question.Size > 0 && model.Arrivals.Gaps?.Cdf(question.Size.Value * (1 - 1e-12)) is null or > 0 ? index : none;
        double behindOne = single && model.Patience is null && model.Capacity > 1 && model.Discipline.IsNonPreemptive() ? index : none;
        double wait = Math.Min(backlog, Math.Min(preempted, behindOne));
        double order = quantity switch
        {
            Quantity.Sojourn => Math.Min(wait, anySize ? index : none),
            Quantity.Wait => wait,
            Quantity.Slowdown => model.Discipline.IsNonPreemptive() || model.Discipline == Discipline.LcfsResume ? wait : none,
            Quantity.VirtualWait => single && model.Patience is null ? index - 1 : backlog,
            Quantity.Jobs or Quantity.Waiting or Quantity.Seen => backlog,
            Quantity.Busy => index,
            Quantity.Peak => single && double.IsFinite(backlog) ? index : none,
            _ => none,
        };
        return new MomentLimit(order, $"the service law has a power tail of index {index:G4}");
    }

    // A job of size x needs about e^(λx) tries, so its r-th moment needs E e^(rλS) (Asmussen and Glynn).
    private static MomentLimit? FromRestarts(Question question, Quantity quantity)
    {
        var model = question.Model;
        bool keepsJobs = model.Capacity is null or > 2 || (model.Capacity == 2 && question.Size is null);
        bool applies = model is { Discipline: Discipline.LcfsRepeatIdentical, Servers: 1 } && keepsJobs && !RestartFacts.PatienceMatters(model) && question.Size != 0
            && quantity is Quantity.Sojourn or Quantity.Wait or Quantity.Slowdown or Quantity.Busy;
        if (!applies || (model.Arrivals.Gaps?.DecayRate ?? new Numerics.SubGenerator(model.Arrivals.AsMarkovian!.D0).DecayRate) is not (> 0 and < double.PositiveInfinity and var interruptions))
        {
            return null;
        }

        // A law whose transform is finite at its abscissa keeps the moment that falls exactly there.
        double abscissa = model.Service.DecayRate, order = abscissa / interruptions;
        bool finiteThere = !model.Service.DivergesAt(-abscissa) || !model.Arrivals.IsPoisson;

        // A capacity bounds the mean by Little's law, since a job that is stuck is outnumbered by those that pass it.
        if (model.Capacity is not null && order <= 1 && quantity != Quantity.Busy)
        {
            return null;
        }

        return new MomentLimit(finiteThere ? order * (1 + 1e-12) : order, $"restarts give the sojourn time a power tail of index {order:G4}");
    }

    // Without preemption a tiny job waits as long as any other, and its slowdown is that wait over almost nothing.
    private static MomentLimit? FromTinyJobs(Question question, Quantity quantity)
    {
        var model = question.Model;
        bool mustQueue = model.Discipline.IsNonPreemptive() || (model.Discipline.IsPreemptiveLcfs() && model.Batch.Survival(model.Servers) > 0);
        bool canWait = mustQueue && !(model.Capacity <= model.Servers) && model.Patience is not { Maximum: 0 } && Overlaps(model);
        return quantity == Quantity.Slowdown && question.Size is null && canWait
            ? new MomentLimit(model.Service.OriginIndex, "arbitrarily small jobs can wait, so their slowdown has no limit")
            : null;
    }

    // A job of size x is preempted with a probability in proportion to x, and then waits as long as any other.
    private static MomentLimit? FromTinyJobsPreempted(Question question, Quantity quantity) =>
        quantity == Quantity.Slowdown && question is { Size: null, IsLossless: true, Model: { Servers: 1, Arrivals.IsPoisson: true } model } && model.Discipline.IsPreemptiveLcfs()
            ? new MomentLimit(model.Service.OriginIndex + 1, "arbitrarily small jobs can be preempted, so their slowdown has no limit")
            : null;

    // After any wait, the size that is redrawn and succeeds can be tiny.
    private static MomentLimit? FromTinyRedraws(Question question, Quantity quantity)
    {
        var model = question.Model;
        bool interruptible = !(model.Capacity <= model.Servers) && (model.Arrivals.Gaps?.Minimum ?? 0) * model.Servers < (question.Size ?? model.Service.Maximum);
        return quantity == Quantity.Slowdown && model.Discipline == Discipline.LcfsRepeatDifferent && interruptible
            ? new MomentLimit(model.Service.OriginIndex, "a job that has waited can redraw an arbitrarily small size, so its slowdown has no limit")
            : null;
    }

    // Whether more jobs than servers can surely be present at once.
    private static bool Overlaps(QueueModel model) =>
        model.Batch.Survival(model.Servers) > 0 || (model.Arrivals.Gaps?.Minimum ?? 0) * model.Servers < model.Service.Maximum;
}
