using Sojourn.Models;
using Sojourn.Orders.Queues;

namespace Sojourn;

/// <summary>Which of two queues has the stochastically smaller quantity.</summary>
public enum Smaller
{
    /// <summary>It has the same law in both.</summary>
    Equal,

    /// <summary>The first: no tail, percentile or mean of it is larger than the second's.</summary>
    A,

    /// <summary>The second.</summary>
    B,
}

/// <summary>What a theorem guarantees about one quantity of two queues, in the usual stochastic order.</summary>
public sealed record Ordering
{
    internal Ordering(Smaller smaller, string because) => (Smaller, Because) = (smaller, because);

    /// <summary>The conclusion.</summary>
    public Smaller Smaller { get; }

    /// <summary>The theorem, where it holds (which jobs or times), and the conditions that were checked.</summary>
    public string Because { get; }
}

/// <summary>Two queues side by side: what theorems guarantee, each one's figures, and the differences.</summary>
public sealed class QueueComparison
{
    internal QueueComparison(Analysis a, Analysis b, IReadOnlyDictionary<Figure, Answer> differences, IReadOnlyList<(Quantity Quantity, Conclusion Conclusion)> conclusions, IReadOnlyList<Warning> warnings)
    {
        (A, B, Differences, Warnings) = (a, b, differences, warnings);
        OrderedDictionary<string, Ordering> orderings = [];
        OrderedDictionary<string, string> unordered = [];
        foreach (var (quantity, (favours, because)) in conclusions)
        {
            if (favours == Favours.None)
            {
                unordered[quantity.Name()] = because;
            }
            else
            {
                orderings[quantity.Name()] = new Ordering(favours switch { Favours.A => Smaller.A, Favours.B => Smaller.B, _ => Smaller.Equal }, because);
            }
        }

        (Orderings, Unordered) = (orderings, unordered);
    }

    /// <summary>The first queue's answers.</summary>
    public Analysis A { get; }

    /// <summary>The second queue's answers.</summary>
    public Analysis B { get; }

    /// <summary>b − a for each figure. A simulated difference comes from coupled runs, so it is often far sharper than either answer.</summary>
    public IReadOnlyDictionary<Figure, Answer> Differences { get; }

    /// <summary>The quantities that a theorem orders, by name, such as <c>wait</c>.</summary>
    public IReadOnlyDictionary<string, Ordering> Orderings { get; }

    /// <summary>For each other quantity that a theorem could order, the condition that failed.</summary>
    public IReadOnlyDictionary<string, string> Unordered { get; }

    /// <summary>The warnings of both analyses and of the coupled runs, each saying which it is about.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>
    /// Compares two queues. With no figures it only applies the theorems. The time limit is for the whole comparison.
    /// Cancelling returns what there is, as <see cref="QueueModel.Analyze(IEnumerable{Figure}, AnalysisOptions?, CancellationToken)"/> does.
    /// </summary>
    /// <exception cref="InputException">A model or the request is wrong, or a forced method cannot answer.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled while the theorems were still being checked.</exception>
    public static QueueComparison Of(QueueModel a, QueueModel b, IEnumerable<Figure> figures, AnalysisOptions? options = null, CancellationToken cancellationToken = default) =>
        new Comparer(a, b, options ?? new AnalysisOptions(), cancellationToken).Run([.. figures.Distinct()]);
}
