using Sojourn.Exact.Restarts;

namespace Sojourn.Solving;

/// <summary>Whether a model has a steady state (null if unknown), and if not or unknown, one plain line on why.</summary>
internal sealed record Stability(bool? Stable, string? Note = null)
{
    /// <summary>A load this close to the critical one is taken to be it: the difference is rounding in the parameters.</summary>
    public const double CriticalTolerance = 1e-14;

    public static readonly Stability Yes = new(true);

    /// <summary>For a model at speed 1.</summary>
    public static Stability Of(QueueModel model)
    {
        if (model.Capacity is not null)
        {
            return Yes;
        }

        // A job with no work is never preempted, so restarts change nothing.
        if (model.Discipline.Restarts() && model.Service.Mean > 0)
        {
            return RestartStability.Of(model);
        }

        if (model.Load < 1 - CriticalTolerance || (model.Load <= 1 + CriticalTolerance && NothingIsRandom(model)))
        {
            return Yes;
        }

        // Under these rules every job starts at once, so none gives up.
        bool startsAtOnce = model.Discipline is Discipline.Ps or Discipline.Fb || (model.Discipline == Discipline.LcfsResume && model.Batch.IsSingle && model.Arrivals.Gaps?.Cdf(0) is null or 0);
        return model.Patience is null || startsAtOnce ? new Stability(false, WhyOverloaded(model))
            : model.Discipline.IsNonPreemptive() && double.IsFinite(model.Patience.Mean) ? Yes
            : new Stability(null, $"{LoadInWords(model)}, and no theorem says whether enough jobs give up");
    }

    public static string LoadInWords(QueueModel model) => double.IsFinite(model.Load) ? $"the load is {model.Load:G4}" : "the mean service time is infinite";

    public static string WhyOverloaded(QueueModel model) => $"{LoadInWords(model)}, so work arrives at least as fast as the servers can do it";

    public static bool NothingIsRandom(QueueModel model) => model.Arrivals.Gaps is { IsDeterministic: true } && model.Service.IsDeterministic && model.Batch.IsDeterministic;
}
