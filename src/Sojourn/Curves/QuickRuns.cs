using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Curves;

/// <summary>Answers the many small questions behind a chart within an allowance of time. What it does not reach is not known.</summary>
internal sealed class QuickRuns
{
    private const double RoughPrecision = 0.05;

    // A call may overrun its share, at the cost of later ones: most calls need far less than theirs, and half a curve is of little use.
    private const double Grace = 2, ShortestCall = 0.15;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(10);

    // In seconds of the clock.
    private readonly double share, end, lastEnd;
    private readonly WorkClock clock;

    public QuickRuns(AnalysisOptions options, TimeSpan allowance, CancellationToken cancellationToken) =>
        (Options, CancellationToken, clock, share, end, lastEnd) = (options, cancellationToken, new(), allowance.TotalSeconds, allowance.TotalSeconds, allowance.TotalSeconds);

    private QuickRuns(QuickRuns whole, double parts)
    {
        (Options, CancellationToken, clock, lastEnd) = (whole.Options, whole.CancellationToken, whole.clock, whole.lastEnd);
        share = (whole.end - clock.Seconds) / parts;
        end = clock.Seconds + share;
    }

    /// <summary>The options of the results that the charts belong to.</summary>
    public AnalysisOptions Options { get; }

    public CancellationToken CancellationToken { get; }

    /// <summary>The allowance for the first of so many equal parts of the work that is left.</summary>
    public QuickRuns Share(double parts) => new(this, parts);

    /// <summary>Does the work for each item in turn, with an equal share of the time that is left.</summary>
    public List<TResult> Each<T, TResult>(IReadOnlyList<T> items, Func<T, QuickRuns, TResult> work) => [.. items.Select((item, index) => work(item, Share(items.Count - index)))];

    public bool Replays(QueueModel model) => Analyzer.IsReplay(new Question(model, Options));

    /// <summary>A run that stopped before a steady state, or a bracket that was cut short, is open at the top, and its value is not one to draw.</summary>
    public static Answer IfSettled(Figure figure, Answer answer)
    {
        bool isOpen = double.IsInfinity(answer.High) || (figure.Statistic is Statistic.Tail or Statistic.Value && answer.High == 1 && (answer.Method == Method.Bound ? answer.Low == 0 : answer.Value < 0.99));
        return isOpen && answer.Low < answer.High && answer.Method is Method.Simulation or Method.Bound ? Answer.Unknown("a short run did not settle") : answer;
    }

    /// <summary>The figures, in order. A fixed number of jobs keeps a simulation short and its rare-event methods off.</summary>
    public Answer[] Ask(QueueModel model, IReadOnlyList<Figure> figures, long jobs, double? size = null)
    {
        Answer[] Analyze(AnalysisOptions quick, CancellationToken token)
        {
            var analysis = model.Analyze(figures, quick with { Size = size ?? quick.Size }, token);
            return [.. figures.Select(figure => IfSettled(figure, analysis[figure]))];
        }

        return Run(jobs, Analyze, answers => answers.All(answer => answer.IsKnown), mayResort: model.Trace is null) ?? [.. figures.Select(_ => Answer.Unknown("there was no time for it"))];
    }

    /// <summary>Runs an analysis under the allowance, and again as a simulation if the exact methods are too slow. Null if it gives nothing.</summary>
    public T? Run<T>(long jobs, Func<AnalysisOptions, CancellationToken, T> analyze, Func<T, bool> isComplete, bool mayResort)
        where T : class
    {
        var result = Attempt(Options.Method, jobs, analyze, out bool wasCut);
        return wasCut && mayResort && Options.Method == Method.Auto && (result is null || !isComplete(result)) ? Attempt(Method.Simulation, jobs, analyze, out _) ?? result : result;
    }

    private T? Attempt<T>(Method method, long jobs, Func<AnalysisOptions, CancellationToken, T> analyze, out bool wasCut)
        where T : class
    {
        double now = clock.Seconds, limit = Math.Max(ShortestCall, Math.Min(Grace * share, 0.6 * (lastEnd - now)));
        wasCut = false;
        if (now >= lastEnd || CancellationToken.IsCancellationRequested)
        {
            return null;
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(CancellationToken);
        using var finished = new ManualResetEventSlim();

        // A thread of its own, since a simulation may keep the whole pool busy.
        var watch = new Thread(() =>
        {
            while (!finished.Wait(Glance, CancellationToken.None))
            {
                if (clock.Seconds > now + limit)
                {
                    deadline.Cancel();
                }
            }
        });
        watch.Start();
        try
        {
            // A simulation should end by its own limit, which it shares out among its stages, before the deadline cuts it off.
            // From an empty start, each job measured is a run of its own.
            var timeLimit = TimeSpan.FromSeconds(0.7 * limit * clock.Pace);
            return analyze(Options with { Method = method, Jobs = Options.IsTransient ? jobs / 10 : jobs, TimeLimit = timeLimit, Precision = RoughPrecision, Progress = null, SkipsUnanswerable = true }, deadline.Token);
        }
        catch (Exception setback) when (setback is OperationCanceledException or InputException)
        {
            // A point of a chart may lie past a limit that the results did not reach.
            return null;
        }
        finally
        {
            finished.Set();
            watch.Join();
            wasCut = deadline.IsCancellationRequested;
        }
    }
}
