using Sojourn.Models;
using Sojourn.Simulation.Statistics;
using Sojourn.Solving;

namespace Sojourn.Simulation;

/// <summary>Warms one ensemble up, or two coupled ones, and runs it in growing rounds until the figures, or their differences, are precise enough.</summary>
internal sealed class Experiment(IReadOnlyList<Ensemble> ensembles, IReadOnlyList<Figure> figures, Budget budget)
{
    /// <summary>A few seconds of work, in plain jobs. What would need more is handed to a better method, or not pursued.</summary>
    private const double PatientWork = 1 << 26;

    // Stopping once an interval is narrow favours runs whose spread came out small, which costs about a point of coverage.
    private const double StoppingAllowance = 1.035;

    private readonly Question question = ensembles[0].Setting.Question;
    private readonly WarmUp warmUp = new(ensembles);
    private readonly double stepCost = ensembles.Max(ensemble => ensemble.StepCost);
    private long steps;
    private bool cyclesAreTypical = true;
    private double shownProgress;

    /// <summary>Is offered the figures that would take too long, with the time it may use, and returns those it answered.</summary>
    public Func<IReadOnlyList<Figure>, Budget, IReadOnlyDictionary<Figure, Answer>>? RareEvents { get; init; }

    private AnalysisOptions Options => question.Options;

    private int Replicas => ensembles[0].Replicas;

    private bool IsPaired => ensembles.Count == 2;

    private double Work => steps * stepCost * Replicas;

    public SimulationResult Run()
    {
        var warmth = Prepare();
        var answers = new Dictionary<Figure, Answer>();
        var offered = new HashSet<Figure>();
        var readings = new Dictionary<Figure, Reading>();
        long target = Options.Jobs is { } jobs ? (jobs + Replicas - 1) / Replicas : FirstRound();
        for (double projected = target; warmth is Warmth.Settled or Warmth.Unsettled;)
        {
            warmth = AdvanceTo(target, projected) ? warmth : Warmth.TooLarge;
            readings = figures.Where(figure => !answers.ContainsKey(figure)).ToDictionary(figure => figure, Read);
            if (Options.Jobs is not null || budget.IsSpent || warmth != Warmth.Settled)
            {
                break;
            }

            var pending = readings.Where(each => Shortfall(each.Key, each.Value) > 1 && !IsHopeless(each.Value)).ToDictionary(each => each.Key, each => Shortfall(each.Key, each.Value));
            List<Figure> rare = [.. pending.Keys.Where(figure => Work >= PatientWork / 256 && Work * Math.Pow(pending[figure], 2) > PatientWork && readings[figure].Value < 0.01 && offered.Add(figure))];
            foreach (var (figure, answer) in rare.Count > 0 && RareEvents is not null ? RareEvents(rare, budget.Share(rare.Count == pending.Count ? 1 : 0.6)) : new Dictionary<Figure, Answer>())
            {
                answers[figure] = answer;
                pending.Remove(figure);
                readings.Remove(figure);
            }

            if (pending.Count == 0)
            {
                break;
            }

            // Aiming a little past the projection spares most further rounds, each of which is a chance to stop on a lucky estimate.
            projected = steps * 1.1 * Math.Pow(pending.Values.Max(), 2);
            target = (long)Math.Ceiling(Math.Clamp(projected, 1.25 * steps, 8.0 * steps));
        }

        var verdict = new Verdict(ensembles, warmth, budget);
        foreach (var figure in figures.Where(figure => !answers.ContainsKey(figure)))
        {
            var reading = readings.GetValueOrDefault(figure, Reading.Nothing);
            bool complete = Options.Jobs is null ? Shortfall(figure, reading) <= 1 : steps >= target;
            answers[figure] = verdict.Answer(figure, reading, steps * Replicas, complete);
        }

        return new SimulationResult(answers, verdict.Conclude(warmUp.Steps));
    }

    private Warmth Prepare()
    {
        var warmth = Warmth.Settled;
        if (Options.IsTransient)
        {
            AdvanceTo(Math.Max(1, FirstRound() / 8), double.PositiveInfinity);
            steps = 0;
        }
        else
        {
            double mostSteps = Options.Jobs is { } jobs ? Math.Max(jobs, (Options.CutsWarmUpShort ? 0.125 : 4) * PatientWork / Math.Min(1, stepCost)) / Replicas : double.PositiveInfinity;
            warmth = warmUp.Run(budget.Share(0.7), mostSteps, () => Report(0));
            cyclesAreTypical = warmth != Warmth.Settled || OutlastFirstBusyPeriods();
        }

        // Bins an eighth as wide as the interval add little to it. A difference is far smaller than either value.
        double precision = Options.Jobs is { } count ? Math.Min(Options.Precision, 100 / Math.Sqrt(count)) : Options.Precision;
        foreach (var ensemble in budget.IsInterrupted ? [] : ensembles)
        {
            ensemble.StartMeasuring(precision / (IsPaired ? 64 : 8));
        }

        // Interrupted before any measuring, the preview is all there is.
        steps = budget.IsInterrupted ? warmUp.Steps : 0;
        return budget.IsInterrupted && warmth == Warmth.Settled ? Warmth.Unsettled : warmth;
    }

    // A queue that seldom empties may still be in its first busy period, and then only the short ones would be seen to end.
    private bool OutlastFirstBusyPeriods()
    {
        bool Enough() => figures.FirstOrDefault(IsOfCycles) is not { } figure
            || ensembles.All(ensemble => !ensemble.FollowsBusyPeriods || ensemble.Pooled(figure.Quantity, 0).Weight >= 10 * Replicas);
        while (!Enough() && Work < PatientWork / 4 && !budget.IsSpent)
        {
            AdvanceTo(2 * steps + warmUp.StageSteps, double.PositiveInfinity);
        }

        return Enough();
    }

    private static bool IsOfCycles(Figure figure) => figure.Quantity is Quantity.Busy or Quantity.Peak;

    private long FirstRound() => Options.IsTransient ? (long)Math.Clamp(16384 / stepCost, 2, 256) : (long)Math.Max(256, Math.Max(2048, warmUp.StageSteps) / Math.Max(1, stepCost / 4));

    // False if the queue outgrew its memory.
    private bool AdvanceTo(long target, double projected)
    {
        // Between slices all threads meet, to look at the clock and the memory. Lanes are quick and hold no jobs, so theirs are long.
        long slice = stepCost < 0.25 ? 1 << 20 : (long)Math.Max(1, 16384 / stepCost);
        while (steps < target && !budget.IsInterrupted && (steps == 0 || !budget.IsSpent))
        {
            int length = (int)Math.Min(slice, target - steps);
            foreach (var ensemble in ensembles)
            {
                ensemble.Advance(length, budget);
            }

            steps += length;
            Report(steps / Math.Max(projected, target));
            if (ensembles.Any(ensemble => ensemble.Backlog > 4 * WarmUp.MostBacklog))
            {
                return false;
            }
        }

        return true;
    }

    private void Report(double done) => Options.Progress?.Report(shownProgress = Math.Clamp(Math.Max(done, budget.SpentShare), shownProgress, 1));

    private Reading Read(Figure figure)
    {
        Reading Of(Ensemble ensemble) => ensemble.Read(figure, steps, warmUp.Memory) is var read && IsOfCycles(figure) && !cyclesAreTypical
            ? read with { High = figure.Statistic == Statistic.Tail ? 1 : double.PositiveInfinity, Unseen = double.PositiveInfinity }
            : read;
        var first = Of(ensembles[0]);
        var reading = IsPaired ? Reading.Difference(first, Of(ensembles[1])) with { Level = first.Value } : first;
        bool isWhole = figure.Statistic == Statistic.Percentile && ensembles[0].Setting.TakesWholeValues(figure.Quantity);
        if (Options.Jobs is not null || isWhole || !double.IsFinite(reading.Value))
        {
            return reading;
        }

        double least = IsPaired ? double.NegativeInfinity : 0, most = !IsPaired && (figure.Statistic is Statistic.Tail or Statistic.Value) ? 1 : double.PositiveInfinity;
        return reading with
        {
            Low = Math.Max(least, reading.Value - StoppingAllowance * (reading.Value - reading.Low)),
            High = Math.Min(most, reading.Value + StoppingAllowance * (reading.High - reading.Value)),
        };
    }

    // The half-width over the one wanted.
    private double Shortfall(Figure figure, Reading reading)
    {
        bool neighbours = figure.Quantity.IsCount() && reading.HalfWidth <= 0.5 && reading.LevelNoise <= Options.Precision;
        if (reading.HalfWidth == 0 || neighbours)
        {
            return 0;
        }

        double shortfall = reading.HalfWidth / (Options.Precision * Math.Abs(reading.Value));
        shortfall = double.IsNaN(shortfall) ? double.PositiveInfinity : shortfall;

        // A difference may be zero, and then no run finds its first digit: it is enough that it is tiny beside the figure itself.
        return IsPaired && !(Work * shortfall * shortfall < 2 * PatientWork) && reading.Level > 0
            ? Math.Min(shortfall, reading.HalfWidth / (Options.Precision * reading.Level / 4))
            : shortfall;
    }

    // Nothing seen after a long run, or a percentile that sits on a jump of the distribution: more jobs would change nothing.
    private bool IsHopeless(Reading reading) =>
        (Work >= PatientWork && (reading.Value is 0 or double.NaN || double.IsPositiveInfinity(reading.Unseen))) || reading.LevelNoise < Options.Precision / 64;
}
