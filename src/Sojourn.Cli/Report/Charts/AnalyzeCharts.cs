using Sojourn.Cli.Report.Drawing;
using Sojourn.Curves;
using Sojourn.Models;

namespace Sojourn.Cli.Report.Charts;

/// <summary>Tails and slowdowns under each discipline, and for a trace its course over time.</summary>
internal static class AnalyzeCharts
{
    public static IEnumerable<Chart> Of(IReadOnlyList<Analysis> analyses, QuickRuns runs)
    {
        QueueModel[] models = [.. analyses.Select(analysis => analysis.Model)];
        string[] names = [.. models.Select(model => model.Discipline.Name())];
        return runs.Replays(models[0]) ? OfTrace(models, names, runs) : OfModel(models, names, runs);
    }

    /// <summary>At one instant there are no sojourn times, only jobs.</summary>
    public static Quantity MainQuantity(AnalysisOptions options) => options.AtTime is null ? Quantity.Sojourn : Quantity.Jobs;

    private static IEnumerable<Chart> OfModel(QueueModel[] models, string[] names, QuickRuns runs)
    {
        var tails = TailChart.Of(TailCurves.Of(models, MainQuantity(runs.Options), runs.Share(1.6)), names, TailCurves.Rarest);
        yield return tails with { Title = tails.Title + Headline.Condition(runs.Options) };
        if (!runs.Options.IsTransient)
        {
            yield return Slowdown(names, runs.Each(models, SlowdownCurve.Of), "its first draw");
        }
    }

    private static IEnumerable<Chart> OfTrace(QueueModel[] models, string[] names, QuickRuns runs)
    {
        var profiles = new TraceProfile[models.Length];
        Parallel.For(
            0,
            models.Length,
            new ParallelOptions { MaxDegreeOfParallelism = Math.Min(4, runs.Options.Threads), CancellationToken = runs.CancellationToken },
            index => profiles[index] = new TraceProfile(models[index], runs.Options.Seed, runs.CancellationToken));

        var tails = TailChart.Of(TraceProfile.Tails(profiles), names, TailChart.FloorFor(models[0].Trace!.Count));
        yield return runs.Options.IsTransient || runs.Options.Size is not null ? tails with { Title = $"{tails.Title}, over all jobs of the trace" } : tails;
        yield return Slowdown(names, profiles.Select(profile => profile.Slowdown), "the draw that it finished");

        var load = profiles[0].Load;
        var time = new ChartAxis("time since the first arrival", Unit.Seconds) { From = 0, To = profiles[0].Slot * load.Points.Count };
        string slot = Readable.Number(profiles[0].Slot, Unit.Seconds);
        yield return new Chart("Load over time", time, new ChartAxis("offered load per server"), [new Series("", load)])
        {
            Levels = [new Rule(1, "full load")],
            Caption = $"The work that arrives in each {slot}, over what the servers can do in that time. Above 1 a backlog builds.",
        };
        yield return new Chart("Queue over time", time, new ChartAxis("jobs present"), [.. names.Zip(profiles, (name, profile) => new Series(name, profile.Present))])
        {
            Caption = $"The mean over each {slot}, jobs in service included; brief peaks are higher.",
        };
    }

    private static Chart Slowdown(string[] names, IEnumerable<Curve> curves, string redrawnSize)
    {
        Series[] series = [.. names.Zip(curves, (name, curve) => new Series(name, curve) { HasDots = names.Length <= 4 })];
        return new Chart("Slowdown by job size", new ChartAxis("job size", Unit.Seconds, IsLog: true), new ChartAxis("mean slowdown", IsLog: true) { From = 1 }, series)
        {
            Caption = "Sojourn time over service time: 1 is a job that was never held up."
                + (names.Contains(Discipline.LcfsRepeatDifferent.Name()) ? $" Where restarts draw afresh, a job is placed by {redrawnSize}." : ""),
        };
    }
}
