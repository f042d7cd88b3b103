using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation;

/// <summary>
/// Independent replicas of one model, advanced in step. How many there are, and what each draws, is fixed by the model and
/// the seed; threads only share out the work.
/// </summary>
internal sealed class Ensemble
{
    private const int PieceSteps = 1 << 16;

    private readonly IReadOnlyList<Figure> figures;
    private readonly Runner[] runners;
    private TallySet[] tallies = [];

    public Ensemble(Setting setting, IReadOnlyList<Figure> figures, int replicas, Func<StreamKey, Runner> create)
    {
        (Setting, this.figures, Replicas) = (setting, figures, replicas);
        long seed = setting.Question.Options.Seed;
        var first = create(new StreamKey(seed, 0));
        runners = [first, .. Enumerable.Range(1, replicas / first.Replicas - 1).Select(number => create(new StreamKey(seed, number)))];
        Attach(_ => Bins.Coarse, warmingUp: true);
    }

    public Setting Setting { get; }

    public int Replicas { get; }

    public double StepCost => runners[0].StepCost;

    public string Description => runners[0].Description;

    public bool FollowsBusyPeriods => runners[0] is StationRunner;

    public long Backlog => runners.Sum(runner => runner.Backlog);

    /// <summary>Fewer for very many servers, where each replica is large and slow to fill.</summary>
    public static int ReplicasFor(QueueModel model) => model.Servers > 16384 ? 16 : 64;

    /// <summary>Runs an action for each runner, with the number of its first replica, on as many threads as allowed.</summary>
    public void ForEach(Action<Runner, int> action) =>
        Workers.ForEach(runners.Length, Setting.Question.Options.Threads, number => action(runners[number], number * runners[0].Replicas));

    /// <summary>Advances every replica. A long stretch is dealt out in pieces, so that no thread waits long for the last.</summary>
    public void Advance(int steps, Budget budget)
    {
        int[] left = [.. runners.Select(_ => steps)];
        Workers.ForEach(runners.Length * ((steps + PieceSteps - 1) / PieceSteps), Setting.Question.Options.Threads, ticket =>
        {
            int number = ticket % runners.Length;
            lock (runners[number])
            {
                runners[number].Advance(Math.Min(PieceSteps, left[number]), budget);
                left[number] -= PieceSteps;
            }
        });
    }

    /// <summary>Drops what the warm-up saw, after using it to place fine histogram bins where the percentiles will be.</summary>
    public void StartMeasuring(double binWidth) => Attach(
        quantity =>
        {
            var preview = Pooled(quantity, 0);
            double scale = quantity.IsTime() && Setting.Model.Service.Mean is > 0 and < double.PositiveInfinity and var mean ? mean : 1;
            var (least, most) = preview.PositiveRange() ?? (scale / 1024, scale);
            double lowest = preview.IsEmpty ? 0 : preview.Percentile(Percentiles(quantity).Max(figure => figure.UpperLevel), wholeValues: false).Low;
            double low = Setting.TakesWholeValues(quantity) ? Math.Max(1, lowest / 2) : lowest > least ? lowest / 2 : least / 1024;
            return Bins.Covering(low, most * (double.IsFinite(Setting.Model.Service.TailIndex) ? 1 << 24 : 1 << 12), binWidth);
        },
        warmingUp: false);

    public PooledTally Pooled(Quantity quantity, double rarestShare) => new([.. tallies.Select(set => (Tally)set[quantity]!)], rarestShare);

    private IEnumerable<Figure> Percentiles(Quantity quantity) => figures.Where(figure => figure.Quantity == quantity && figure.Statistic == Statistic.Percentile);

    private void Attach(Func<Quantity, Bins> binsFor, bool warmingUp)
    {
        var layouts = figures.GroupBy(figure => figure.Quantity).ToDictionary(group => group.Key, group =>
        {
            double[] thresholds = [.. group.Where(figure => figure.Statistic is Statistic.Tail or Statistic.Percentile).Select(Setting.Threshold).Distinct()];
            return (Thresholds: thresholds, Bins: Percentiles(group.Key).Any() ? binsFor(group.Key) : null);
        });
        tallies = [.. runners.Select(runner => new TallySet(figures, quantity => new Tally(runner.Replicas, layouts[quantity].Thresholds, layouts[quantity].Bins)))];
        foreach (var (runner, set) in runners.Zip(tallies))
        {
            runner.Attach(set, warmingUp);
        }
    }
}
