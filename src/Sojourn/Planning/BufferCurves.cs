using System.Diagnostics;
using Sojourn.Exact.Buffers;
using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Planning;

/// <summary>Overflow and loss of one model at any capacity. It keeps the exact recursions and the runs, and watches the time limit.</summary>
internal sealed class BufferCurves
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Dictionary<(BufferCriterion, int), Answer> measured = [];

    public BufferCurves(QueueModel model, AnalysisOptions options, CancellationToken cancellationToken)
    {
        Question = new Question(model, options, cancellationToken);
        IsReplay = Analyzer.IsReplay(Question);
        if (!IsReplay)
        {
            Conditions.Check(Question, []);
            Peak = BufferTheory.ForPeak(Question.Model, cancellationToken) is { } theory ? new PeakRecursion(theory) : null;
            Occupancy = BufferTheory.ForCapacity(Question.Model, cancellationToken) is { } finite ? Peak?.Theory ?? finite : null;
        }
    }

    public Question Question { get; }

    public bool IsReplay { get; }

    /// <summary>The exact law of the peak, if there is one, whatever the method asked for.</summary>
    public PeakRecursion? Peak { get; }

    /// <summary>The same for the queue with a capacity.</summary>
    public BufferTheory? Occupancy { get; }

    public bool AllowsExact => !IsReplay && (Question.Options.Method is Method.Auto or Method.Exact);

    /// <summary>The share of the time limit that has passed.</summary>
    public double TimeUsed => Stopwatch.GetElapsedTime(started) / Question.Options.EffectiveTimeLimit;

    public int Smallest(BufferCriterion criterion) => criterion == BufferCriterion.Loss ? Question.Original.Servers : 1;

    public BufferTheory? TheoryOf(BufferCriterion criterion) => criterion == BufferCriterion.Loss ? Occupancy : Peak?.Theory;

    /// <summary>The model with a capacity. Servers beyond it could never work.</summary>
    public QueueModel WithCapacity(int capacity) => Question.Original with { Capacity = capacity, Servers = Math.Min(capacity, Question.Original.Servers) };

    /// <summary>Null where no exact method reaches this capacity, or the method asked for is another.</summary>
    public Answer? Exact(BufferCriterion criterion, int capacity)
    {
        if (!AllowsExact || capacity > TheoryOf(criterion)?.Limit)
        {
            return null;
        }

        if (criterion == BufferCriterion.Overflow && Peak is not null)
        {
            return Answer.Exact(Peak.Tail(capacity), PeakSolver.Describe(Peak));
        }

        if (criterion == BufferCriterion.Loss && Occupancy is not null)
        {
            var queue = new FiniteQueue(Occupancy, capacity);
            return Answer.Exact(queue.Loss, queue.How);
        }

        var (model, figure) = Request(criterion, capacity);
        var sheet = Analyzer.SolveWithoutSimulation(new Question(model, new AnalysisOptions(), Question.CancellationToken), [figure]);
        Question.CancellationToken.ThrowIfCancellationRequested();
        return sheet.Answers.GetValueOrDefault(figure) is { Method: Method.Exact } answer ? answer : null;
    }

    /// <summary>The latest result of <see cref="Measure"/> at this capacity, if any.</summary>
    public Answer? Measured(BufferCriterion criterion, int capacity) => measured.GetValueOrDefault((criterion, capacity));

    /// <summary>Simulates or replays.</summary>
    public Answer Measure(BufferCriterion criterion, int capacity, double precision = 0.5, double timeShare = 1, bool mayFail = false)
    {
        var (model, figure) = Request(criterion, capacity);
        return measured[(criterion, capacity)] = Analyze(model, [figure], precision, timeShare, mayFail)[figure];
    }

    /// <summary>One run, within a share of the time limit. Whether it converged is for the caller to judge.</summary>
    public Analysis Analyze(QueueModel model, Figure[] figures, double precision = 0.5, double timeShare = 1, bool mayFail = false)
    {
        var options = Question.Options;
        options.Progress?.Report(Math.Min(1, TimeUsed));
        var limit = options.EffectiveTimeLimit == TimeSpan.MaxValue ? default(TimeSpan?) : TimeSpan.FromSeconds(Math.Max(1e-3, options.EffectiveTimeLimit.TotalSeconds * timeShare));
        var analysis = model.Analyze(figures, options with { Precision = precision, TimeLimit = limit, Progress = null, SkipsUnanswerable = mayFail }, Question.CancellationToken);
        foreach (var warning in analysis.Warnings.Where(warning => !mayFail && warning.Code != "not-converged"))
        {
            Question.Warn(warning.Code, warning.Message);
        }

        return analysis;
    }

    // One more place shows whether a period passes the level, and keeps a queue stable that otherwise would not be.
    private (QueueModel, Figure) Request(BufferCriterion criterion, int capacity) => criterion == BufferCriterion.Loss
        ? (WithCapacity(capacity), "loss")
        : (IsReplay || Question.Stability.Stable != false ? Question.Original : WithCapacity(capacity + 1), Figure.Tail(Quantity.Peak, capacity));
}
