namespace Sojourn.Exact.Restarts;

/// <summary>What holds for a restart rule on any number of servers.</summary>
internal static class RestartFacts
{
    /// <summary>Only a job that has not started gives up, and the newest jobs start at once.</summary>
    public static bool PatienceMatters(QueueModel model) => model.Patience is not null && (model.Batch.Survival(model.Servers) > 0 || model.Arrivals.Gaps?.Cdf(0) > 0);

    /// <summary>One server, and every job stays until it is done.</summary>
    public static bool IsPlain(QueueModel model) => model.Discipline.Restarts() && model is { Servers: 1, Capacity: null } && !PatienceMatters(model);

    /// <summary>Arrivals may come this many times as fast without any job ever being interrupted.</summary>
    public static double PaceWithoutRestarts(QueueModel model)
    {
        double gap = model.Arrivals.Gaps?.Minimum ?? 0, batch = model.Batch.Sizes?.Maximum ?? double.PositiveInfinity;
        return gap / model.Service.Maximum * (batch <= model.Servers ? Math.Floor(model.Servers / batch) : 1 / Math.Ceiling(batch / model.Servers));
    }

    /// <summary>
    /// Whether a job that keeps its size needs infinite work on average, at every load. With light-tailed gaps the chance of running
    /// undisturbed falls exponentially with the size, on any number of servers, and a heavy tail falls more slowly.
    /// </summary>
    public static bool LongJobsNeverEnd(QueueModel model) => model.Discipline == Discipline.LcfsRepeatIdentical && (
        (model.Service.DecayRate == 0 && model.Arrivals.Gaps?.DecayRate is null or > 0)
        || (model.Servers == 1 && double.IsPositiveInfinity(model.Service.Maximum) && model.Arrivals.Gaps?.Maximum < double.PositiveInfinity));
}
