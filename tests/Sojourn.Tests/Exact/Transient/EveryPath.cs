namespace Sojourn.Tests.Exact.Transient;

/// <summary>Transient figures by following each sequence of whole-number gaps, batches and sizes, with a clock for each server and no merging.</summary>
internal sealed class EveryPath(QueueModel model, AnalysisOptions options)
{
    private readonly Dictionary<string, double> sums = [];

    public static Dictionary<string, double> Figures(QueueModel model, AnalysisOptions options)
    {
        var paths = new EveryPath(model, options);
        paths.NextBatch(0, new double[model.Servers], [], 0, 1);
        double admitted = 1 - paths.sums.GetValueOrDefault("loss");
        return paths.sums.ToDictionary(sum => sum.Key, sum => sum.Key.StartsWith("wait.", StringComparison.Ordinal) || sum.Key == "sojourn.mean" ? sum.Value / admitted : sum.Value);
    }

    private void NextBatch(double now, double[] free, (double Start, double End)[] jobs, int arrived, double chance)
    {
        foreach (var (gap, mass) in model.Arrivals.Gaps!.Atoms.Values.Zip(model.Arrivals.Gaps.Atoms.Masses))
        {
            if (options.AtTime is { } time && now + gap > time)
            {
                int present = jobs.Count(job => job.End > time);
                Add(chance * mass, ("jobs.mean", present), ("jobs.tail(1)", present > 1 ? 1 : 0), ("waiting.mean", Math.Max(0, present - model.Servers)));
                Add(chance * mass, ("utilization", Math.Min(1, (double)present / model.Servers)), ("virtual-wait.mean", Math.Max(0, free.Min() - time)));
                continue;
            }

            foreach (var (count, share) in model.Batch.Sizes!.Atoms.Values.Zip(model.Batch.Sizes.Atoms.Masses))
            {
                NextJob(now + gap, free, jobs, arrived, (int)count, chance * mass * share);
            }
        }
    }

    private void NextJob(double now, double[] free, (double Start, double End)[] jobs, int arrived, int left, double chance)
    {
        // Servers are assigned after the arrivals of an instant, so a job that starts now is still there even if it has no size.
        int seen = jobs.Count(job => job.End > now || job.Start == now);
        bool refused = seen >= model.Capacity;
        double start = Math.Max(now, free.Min());
        if (left == 0)
        {
            NextBatch(now, free, jobs, arrived, chance);
        }
        else if (arrived + 1 == options.AtJob)
        {
            Add(chance, ("seen.mean", seen), ("seen.tail(2)", seen > 2 ? 1 : 0), ("loss", refused ? 1 : 0));
            Add(chance, refused ? [] : [("wait.mean", start - now), ("wait.tail(1)", start - now > 1 ? 1 : 0), ("sojourn.mean", start - now + model.Service.Mean)]);
        }
        else if (refused)
        {
            NextJob(now, free, jobs, arrived + 1, left - 1, chance);
        }
        else
        {
            foreach (var (size, mass) in model.Service.Atoms.Values.Zip(model.Service.Atoms.Masses))
            {
                NextJob(now, [.. free.Order().Skip(1), start + size], [.. jobs, (start, start + size)], arrived + 1, left - 1, chance * mass);
            }
        }
    }

    private void Add(double chance, params (string Figure, double Value)[] values)
    {
        foreach (var (figure, value) in values)
        {
            sums[figure] = sums.GetValueOrDefault(figure) + chance * value;
        }
    }
}
