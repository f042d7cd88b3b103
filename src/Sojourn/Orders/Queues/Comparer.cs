using System.Diagnostics;
using Sojourn.Models;
using Sojourn.Simulation;
using Sojourn.Solving;

namespace Sojourn.Orders.Queues;

/// <summary>Runs a comparison in three stages that share the time limit: a, b, and the coupled pair.</summary>
internal sealed class Comparer(QueueModel a, QueueModel b, AnalysisOptions options, CancellationToken cancellationToken)
{
    private static readonly TimeSpan ShortestStage = TimeSpan.FromMilliseconds(1);

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly int stages = options.Method is Method.Auto or Method.Simulation ? 3 : 2;

    public QueueComparison Run(IReadOnlyList<Figure> figures)
    {
        var pair = new SystemPair(new Question(a, options, cancellationToken), new Question(b, options, cancellationToken));
        var conclusions = Theorems.Apply(pair);
        Analysis ofA = a.Analyze(figures, Stage(0), cancellationToken), ofB = b.Analyze(figures, Stage(1), cancellationToken);
        var differences = figures.ToDictionary(figure => figure, figure => Subtraction.Of(ofA[figure], ofB[figure]));
        List<Warning> warnings = [.. Attributed(ofA, ofB, "a"), .. Attributed(ofB, ofA, "b")];

        List<Figure> toPair = [];
        bool canPair = !pair.HasReplay && (options.IsTransient || (ofA.Stable != false && ofB.Stable != false));
        foreach (var figure in figures.Where(figure => differences[figure].Method == Method.Simulation && double.IsFinite(differences[figure].Value)))
        {
            if (options.Method == Method.Auto && conclusions.Any(each => each.Quantity == figure.Quantity && each.Conclusion.Favours == Favours.Both))
            {
                differences[figure] = Answer.Certain(0, $"{figure.Quantity.Name()} has the same law in both");
            }
            else if (canPair && !IsZero(ofA[figure]) && !IsZero(ofB[figure]))
            {
                toPair.Add(figure);
            }
        }

        if (toPair.Count > 0 && !cancellationToken.IsCancellationRequested)
        {
            warnings.AddRange(Pair(toPair, differences).Except([.. ofA.Warnings, .. ofB.Warnings]).Select(warning => About("b − a", warning)));
        }

        return new QueueComparison(ofA, ofB, Analyzer.InOrder(figures, differences), conclusions, [.. warnings.Distinct()]);
    }

    // Such as no loss without a capacity: there is nothing to couple the other system's noise with.
    private static bool IsZero(Answer answer) => answer is { Method: Method.Exact, High: 0 };

    private static IEnumerable<Warning> Attributed(Analysis own, Analysis other, string name) =>
        own.Warnings.Select(warning => other.Warnings.Contains(warning) ? warning : About(name, warning));

    private static Warning About(string name, Warning warning) => warning with { Message = $"In {name}: {warning.Message}" };

    private IEnumerable<Warning> Pair(List<Figure> figures, Dictionary<Figure, Answer> differences)
    {
        var stage = Stage(2);
        Question first = new(a, stage, cancellationToken), second = new(b, stage, cancellationToken);
        foreach (var (figure, paired) in Simulator.RunPaired(first, second, figures).Answers.Where(entry => entry.Value.IsKnown))
        {
            differences[figure] = paired;
        }

        return first.Warnings.Concat(second.Warnings);
    }

    // Each stage gets an equal share of the time that is left.
    private AnalysisOptions Stage(int index)
    {
        var share = options.EffectiveTimeLimit == TimeSpan.MaxValue ? options.TimeLimit : (options.EffectiveTimeLimit - Stopwatch.GetElapsedTime(start)) / (stages - index);
        return options with
        {
            TimeLimit = share < ShortestStage ? ShortestStage : share,
            Progress = options.Progress is { } whole ? new StageProgress(whole, index, stages) : null,
        };
    }

    private sealed class StageProgress(IProgress<double> whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole.Report((index + value) / count);
    }
}
