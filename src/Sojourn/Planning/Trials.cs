using System.Diagnostics;

namespace Sojourn.Planning;

/// <summary>Every position that a plan has tried. It decides how much simulation each gets, out of one time limit.</summary>
internal sealed class Trials(Axis axis, IReadOnlyList<Target> targets, IReadOnlyList<Figure> shown, CancellationToken cancellationToken) : IProgress<double>
{
    // A first look has a fixed length, because a run to some precision is longest where the figure is tiny and the verdict plain.
    private const long FirstLookJobs = 1 << 17;
    private const double FirstLookPrecision = 0.1;

    // A figure that is only for show gets this ÷ precision² jobs, which suits a queue that forgets in a hundred jobs.
    private const double ShowingWork = 400;
    private const long MostShowingJobs = 1 << 22;

    // A figure that is this vague, and this far under its limit, is too rare to be worth the full precision.
    private const double VagueSpread = 0.25, FarUnderLimit = 0.1;

    // Above this load the warm-up may never end, while its beginning already shows that the delays are too long.
    private const double NearCriticalLoad = 0.98;

    private const double ShortestLookSeconds = 0.05, LongestLookSeconds = 1e9;

    private readonly SortedList<double, Trial> trials = [];
    private readonly long start = Stopwatch.GetTimestamp();
    private int looks;

    public Axis Axis => axis;

    public IReadOnlyList<Target> Targets => targets;

    /// <summary>By position.</summary>
    public IList<Trial> All => trials.Values;

    public bool IsInterrupted => cancellationToken.IsCancellationRequested;

    private AnalysisOptions Options => axis.Options;

    private double SpentShare => Stopwatch.GetElapsedTime(start) / Options.EffectiveTimeLimit;

    /// <summary>Looks at a position ever more closely, until it clearly meets or misses these targets or the precision is reached.</summary>
    /// <exception cref="OperationCanceledException">The plan was interrupted, or its simulations are out of time.</exception>
    public Trial Judge(double position, IReadOnlyList<Target> judged)
    {
        var trial = trials.GetValueOrDefault(position) ?? FirstLook(position);
        while (trial.Against(judged).Verdict is null && Undecided(trial, judged).Find(target => trial.Figures[target.Figure].IsRough && !trial.ExactTails.ContainsKey(target)) is { } open)
        {
            RequireTime();
            var known = trial.Figures[open.Figure];
            double spread = Math.Min(known.Precision, known.Spread < 0.6 ? known.Spread : 0.6), distance = Math.Abs(1 - open.Limit / known.Answer.Value);
            double precision = Math.Max(Options.Precision, distance < spread ? Math.Max(distance / 2, spread / 4) : spread / 2);
            Look(trial, [open.Figure], Options.Jobs is null ? Options with { Precision = precision } : Options, timeShare: 1 / 3.0);
        }

        return trial;
    }

    /// <summary>Goes beyond the precision for a whole number that it leaves undecided. Returns whether there was anything to do.</summary>
    public bool Sharpen(Trial trial)
    {
        Figure[] open = [.. Undecided(trial, targets).Select(target => target.Figure).Where(
            figure => trial.Figures[figure] is { IsSimulated: true } known && known.Precision == Options.Precision && known.Spread <= Options.Precision)];
        if (!axis.IsWhole || Options.Jobs is not null || open.Length == 0 || trial.Against(targets).Verdict is not null || Options.Precision < 1e-5)
        {
            return false;
        }

        RequireTime();
        Look(trial, open, Options with { Precision = Options.Precision / 3 }, timeShare: 1 / 3.0);
        return true;
    }

    /// <summary>Gives a position all the figures that are shown: at the answer to the full precision, and beside it from a run of modest length.</summary>
    public void Complete(Trial trial, bool isAnswer)
    {
        Figure[] missing = [.. shown.Where(figure => !trial.Figures.ContainsKey(figure))];
        Look(trial, missing, FirstOptions(), timeShare: 1 / 3.0, mayGlimpse: !isAnswer);
        var rough = trial.Figures.Where(each => each.Value.IsRough && (isAnswer || !Standing.IsOpenEnded(each.Key, each.Value.Answer))).ToList();
        Figure[] full = [.. rough.Where(each => Options.Jobs is not null || (isAnswer && !IsNegligible(each.Key, each.Value))).Select(each => each.Key)];
        Figure[] modest = [.. rough.Where(each => double.IsInfinity(each.Value.Precision) && each.Value.Spread > Options.Precision).Select(each => each.Key).Except(full)];
        if (SpentShare < 1 && !IsInterrupted)
        {
            Look(trial, modest, Options with { Jobs = Math.Clamp((long)(ShowingWork / (Options.Precision * Options.Precision)), FirstLookJobs, MostShowingJobs) }, timeShare: 1 / 4.0, mayGlimpse: !isAnswer);
            Look(trial, full, Options, timeShare: 1 / 2.0);
        }
    }

    void IProgress<double>.Report(double value) => Options.Progress?.Report(Math.Min(1, Math.Max(SpentShare, looks / (looks + 20.0))));

    private static List<Target> Undecided(Trial trial, IEnumerable<Target> judged) => [.. judged.Where(target => trial.Against(target).Verdict is null)];

    private bool IsNegligible(Figure figure, Measurement known) =>
        !(known.Spread < VagueSpread) && targets.Any(target => target.Figure.Equals(figure) && known.Answer.Value < FarUnderLimit * target.Limit);

    private Trial FirstLook(double position)
    {
        RequireTime();
        var options = FirstOptions();
        var analysis = Analyze(axis.ModelAt(position), targets.Select(target => target.Figure), options, timeShare: 1 / 3.0, mayGlimpse: true);
        cancellationToken.ThrowIfCancellationRequested();
        var trial = trials[position] = new Trial(axis, targets, position, analysis);
        Record(trial, analysis, options);
        foreach (var target in targets.Where(target => Options.Method == Method.Auto && trial[target].Method == Method.Simulation))
        {
            if (target.AsTail() is { } tail
                && analysis.Model.Analyze(tail.Figure, Options with { Method = Method.Exact, SkipsUnanswerable = true, Progress = null }, cancellationToken) is { Method: Method.Exact } exact)
            {
                trial.ExactTails[target] = exact;
            }
        }

        return trial;
    }

    // From an empty start each run is a whole history, so a fixed number of them could take any time.
    private AnalysisOptions FirstOptions() =>
        Options.IsTransient ? Options with { Precision = Options.Method == Method.Bound ? Options.Precision : Math.Max(FirstLookPrecision, Options.Precision) }
        : Options with { Jobs = Math.Min(Options.Jobs ?? long.MaxValue, FirstLookJobs) };

    private void RequireTime()
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (SpentShare > 0.95 && All.Any(trial => trial.IsSimulated))
        {
            throw new OperationCanceledException();
        }
    }

    private void Look(Trial trial, Figure[] figures, AnalysisOptions options, double timeShare, bool mayGlimpse = false)
    {
        if (figures.Length > 0)
        {
            Record(trial, Analyze(trial.Analysis.Model, figures, options, timeShare, mayGlimpse), options);
        }
    }

    private Analysis Analyze(QueueModel model, IEnumerable<Figure> figures, AnalysisOptions options, double timeShare, bool mayGlimpse)
    {
        double seconds = timeShare * (1 - SpentShare) * Options.EffectiveTimeLimit.TotalSeconds;
        bool glimpses = mayGlimpse && !IsFullEffort(options) && (model.Load > NearCriticalLoad || model.Discipline.Restarts());
        var limit = TimeSpan.FromSeconds(Math.Clamp(seconds, ShortestLookSeconds, LongestLookSeconds));
        ((IProgress<double>)this).Report(++looks);
        return model.Analyze(figures, options with { TimeLimit = limit, Progress = this, CutsWarmUpShort = glimpses }, cancellationToken);
    }

    private Warning CutShort(Figure figure) => new(
        PlanWords.NotConverged, $"Under {axis.Model.Discipline.Name()} the simulation of {figure} was cut short of the precision. Its interval still holds. Raise --time-limit, or loosen --precision.");

    private bool IsFullEffort(AnalysisOptions options) => options.Jobs == Options.Jobs && (options.Jobs is not null || options.Precision <= Options.Precision);

    private void Record(Trial trial, Analysis analysis, AnalysisOptions options)
    {
        trial.Analysis = analysis.Stable == false ? analysis : trial.Analysis;
        bool stoppedShort = analysis.Warnings.Any(warning => warning.Code == PlanWords.NotConverged);
        foreach (var (figure, answer) in analysis.Answers)
        {
            var latest = new Measurement(answer, options.Jobs is null ? options.Precision : double.PositiveInfinity, IsFullEffort(options), analysis.Warnings);

            // Where a run could not reach its precision, asking for more would only repeat it.
            latest = latest with { IsFinal = latest.IsFinal || (options.Jobs is null && stoppedShort && !(latest.Spread <= options.Precision)) };

            // A run that was cut short may know less than an earlier one.
            bool isWorse = trial.Figures.TryGetValue(figure, out var earlier) && stoppedShort && analysis.Stable != false && earlier.Answer.IsKnown && !(answer.HalfWidth <= earlier.Answer.HalfWidth);
            trial.Figures[figure] = isWorse ? latest with { Answer = earlier!.Answer, Warnings = [.. earlier.Warnings.Where(warning => warning.Code != PlanWords.NotConverged), CutShort(figure)] } : latest;
        }
    }
}
