using Sojourn.Models;
using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.RareEvents;

/// <summary>A rare peak, or a rare loss or crowd at arrivals, under any discipline: a plain path supplies excursions, and a splitter runs each again.</summary>
internal sealed class SplittingRunner : Runner
{
    private const int HighestLevel = 100_000;

    private readonly Setting setting;
    private readonly IReadOnlyList<Figure> figures;
    private readonly SamplePath path;
    private readonly Splitter splitter;
    private readonly double[] windows;
    private TallySet? tallies;

    private SplittingRunner(Setting setting, IReadOnlyList<Figure> figures, StreamKey key, int baseLevel, double[] windows, double cost)
    {
        (this.setting, this.figures, this.windows, StepCost) = (setting, figures, windows, cost);
        path = new SamplePath(setting.Model, key, new JobSource(setting.Model, key));
        splitter = new Splitter(setting.Model, key.InFamily(key.Family + Families.Forks), baseLevel, windows.Length - 1, stopsAtTop: figures[0].Quantity == Quantity.Peak);
    }

    public override double StepCost { get; }

    public override long Backlog => Math.Max(0, path.Station.Count - setting.Model.Servers);

    public override string Description => "multilevel splitting";

    /// <summary>Finds the chance of reaching each level, roughly, by pilot runs that each get a little higher. Null if they stall.</summary>
    public static Func<StreamKey, Runner>? Prepare(Setting setting, IReadOnlyList<Figure> figures, Budget budget)
    {
        double top = figures.Max(figure => Level(setting, figure)), lowest = figures.Min(figure => Level(setting, figure));
        if (top > HighestLevel || lowest < 2)
        {
            return null;
        }

        var key = new StreamKey(setting.Question.Options.Seed, 0, Families.Pilot);
        int baseLevel = figures[0].Quantity == Quantity.Peak ? 1 : (int)Math.Min(BusyLevel(setting.Model, key), lowest - 1);
        double[] windows = Numerics.Matrix.Ones((int)top + 1);
        var pilot = new SplittingRunner(setting, figures, key, baseLevel, windows, 1);
        var (splitter, known) = (pilot.splitter, baseLevel);
        for (int excursions = 600; excursions <= 1 << 24 && !budget.IsSpent;)
        {
            var (jobs, stepsBefore) = (0L, splitter.Steps);
            pilot.ClearCounts();
            for (; splitter.Hits[baseLevel] < excursions && (jobs % 64 != 0 || !budget.IsSpent); jobs++)
            {
                pilot.Step(split: true);
            }

            // Levels that too few paths reached keep the window of the last one that enough did, and so get no splitting yet.
            int sure = baseLevel;
            for (int level = baseLevel + 1; level <= top; level++)
            {
                sure += sure == level - 1 && splitter.Hits[level] >= 20 ? 1 : 0;
                windows[level] = splitter.Reached[sure] / Math.Max(1, splitter.Reached[baseLevel]);
            }

            if (sure == top && known == top)
            {
                WarnOfLongJobs(setting, figures);
                double cost = 1 + 2.0 * (splitter.Steps - stepsBefore) / jobs;
                return replica => new SplittingRunner(setting, figures, replica, baseLevel, windows, cost);
            }

            (excursions, known) = (sure > known || sure == top ? excursions : 2 * excursions, Math.Max(known, sure));
        }

        return null;
    }

    public override void Attach(TallySet tallies, bool warmingUp) => this.tallies = warmingUp ? null : tallies;

    public override double Fullness(int replica) => path.Station.Count;

    public override void Advance(int steps, Budget budget)
    {
        for (int step = 0; step < steps; step++)
        {
            Step(split: tallies is not null);
        }

        foreach (var group in tallies is null ? [] : figures.GroupBy(figure => figure.Quantity))
        {
            var tally = (Tally)tallies![group.Key]!;
            tally.AddTotals(group.Key == Quantity.Loss ? splitter.Seen[^1] : 0, group.Key == Quantity.Peak ? splitter.Reached[1] : steps);
            foreach (var figure in group.Where(figure => figure.Statistic == Statistic.Tail))
            {
                int level = (int)Level(setting, figure);
                tally.AddAbove(figure.Threshold, group.Key == Quantity.Peak ? splitter.Reached[level] : splitter.Seen.Skip(level).Sum());
            }
        }

        ClearCounts();
    }

    // The number present then says too little of how near the event is: what matters is how long the jobs in service have run.
    private static void WarnOfLongJobs(Setting setting, IReadOnlyList<Figure> figures)
    {
        if (setting.Model is { Service.DecayRate: 0, Discipline: var discipline } && (discipline.IsNonPreemptive() || discipline == Discipline.Srpt))
        {
            setting.Question.Warn(
                "infinite-variance",
                $"Under {discipline.Name()} with a heavy-tailed service law, {string.Join(", ", figures)} comes from a few very long jobs, which splitting finds unevenly. It tends to come out low, and its interval misses more often than 5%. Leave a margin.");
        }
    }

    // The number present that the figure asks about reaching.
    private static double Level(Setting setting, Figure figure) => figure.Quantity == Quantity.Loss ? setting.Model.Capacity!.Value : Math.Floor(figure.Threshold) + 1;

    // A level that is high, and yet often crossed: one arrival in five finds it or more.
    private static int BusyLevel(QueueModel model, StreamKey key)
    {
        var path = new SamplePath(model, key, new JobSource(model, key));
        int[] seen = new int[20_000 + 40 * model.Servers];
        for (int i = 0; i < seen.Length; i++)
        {
            path.AwaitArrival();
            seen[i] = path.Station.Count;
            path.Arrive();
        }

        Array.Sort(seen);
        return Math.Max(1, seen[seen.Length * 4 / 5]);
    }

    private void Step(bool split)
    {
        path.AwaitArrival();
        bool crosses = path.Station.Count == splitter.BaseLevel - 1;
        if (path.Arrive() && crosses && split)
        {
            splitter.Run(path, windows);
        }
    }

    private void ClearCounts()
    {
        Array.Clear(splitter.Reached);
        Array.Clear(splitter.Seen);
        Array.Clear(splitter.Hits);
    }
}
