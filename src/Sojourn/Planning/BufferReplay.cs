using Sojourn.Numerics;
using static Sojourn.Planning.BufferWords;

namespace Sojourn.Planning;

/// <summary>Finds the smallest capacity that meets a target on the very jobs of a trace.</summary>
internal static class BufferReplay
{
    // Up to this many jobs in all, every capacity is tried, since on a trace one more place can lose more jobs.
    private const double JobsToScan = 2e7;

    public static Answer Size(BufferCurves curves, BufferCriterion criterion, double target)
    {
        var (model, smallest) = (curves.Question.Original, curves.Smallest(criterion));
        var unlimited = curves.Analyze(model, ["peak.max", "seen.tail(0)"]);
        var whole = unlimited["peak.max"];
        if (!whole.IsKnown)
        {
            return whole with { Low = smallest };
        }

        int largest = Math.Max(smallest, (int)whole.Value), jobs = model.Trace!.Count;

        // Each job that finds nobody starts a busy period.
        var (trials, name) = criterion == BufferCriterion.Loss ? (jobs, "job") : (Math.Round(jobs * (1 - unlimited["seen.tail(0)"].Value)), "busy period");
        if (target * trials < 1 - 1e-12)
        {
            return AtLeast(
                largest,
                $"the trace has {trials:N0} {name}{(trials == 1 ? "" : "s")}, too few to show a share of {Share(target)}. For rarer events, size a model that sojourn fit finds for it");
        }

        bool Meets(long capacity) => capacity >= largest || (curves.Measured(criterion, (int)capacity) ?? curves.Measure(criterion, (int)capacity)).Value <= target * (1 + 1e-12);
        long size = Roots.FirstInteger(Meets, smallest, largest) ?? largest;
        if (criterion == BufferCriterion.Loss && (double)jobs * (size - smallest) <= JobsToScan)
        {
            size = Enumerable.Range(smallest, (int)size - smallest + 1).First(capacity => Meets(capacity));
        }

        return curves.Question.CancellationToken.IsCancellationRequested ? AtLeast(smallest, "interrupted") : new Answer(size, size, size, Method.Replay, whole.How);
    }
}
