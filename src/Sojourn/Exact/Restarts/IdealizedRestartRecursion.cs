using Sojourn.Exact.Restarts;

namespace Sojourn;

/// <summary>
/// The recursions (2.1) and (4.1) of Asmussen and Glynn, in which every try at a job races a <em>fresh</em> gap. <b>This is not the
/// queue</b> unless the gaps are exponential: in a queue, a job that starts over meets a gap that has already begun, and the
/// thresholds can differ twentyfold. For the queue use <see cref="QueueModel"/>.
/// </summary>
public sealed class IdealizedRestartRecursion
{
    private readonly RestartTree tree;

    /// <summary>The recursion for these laws. A job that ends just as the gap does is done.</summary>
    /// <param name="gaps">The law of the time from the start of a try to its interruption.</param>
    /// <param name="service">The law of a job's size.</param>
    /// <param name="discipline">One of the two repeat rules.</param>
    public IdealizedRestartRecursion(Law gaps, Law service, Discipline discipline)
    {
        RestartTheory.RequireRestarts(discipline);
        Require.That(gaps.Mean > 0, "The gaps cannot all be zero.");
        tree = new RestartTree(new Attempts(gaps, service), Batch.One, discipline == Discipline.LcfsRepeatDifferent);
    }

    /// <summary>
    /// The mean number of tries at a job, θ: E[1/P(T ≥ S | S)] if it keeps its size, and 1/P(T ≥ S) if not. The time that solves
    /// the recursion is finite if θ ≤ 2, and has a finite mean if θ &lt; 2.
    /// </summary>
    public double MeanTries => 1 + tree.Restarts.Value;

    /// <summary>The probability that the time is finite.</summary>
    public double FinishProbability => tree.Finish().Value;

    /// <summary>The leading term of the variance of the time as <see cref="MeanTries"/> rises to 2; infinite where that variance is.</summary>
    public double HeavyTrafficVariance => RestartTheory.HeavyTrafficVariance(tree);

    /// <summary>The ratio of mean size to mean gap at which <see cref="MeanTries"/> reaches 2 as the gaps shrink.</summary>
    /// <exception cref="InputException">A mean is zero or infinite, so that no such ratio exists.</exception>
    public Answer CriticalLoad()
    {
        double load = tree.Attempts.Service.Mean / tree.Attempts.Gaps.Mean;
        Require.That(load is > 0 and < double.PositiveInfinity, "A load needs a positive, finite mean for both the gaps and the sizes.");
        return RestartTheory.WithinLimits(() =>
            Answer.Exact(load * Threshold.Crossing(pace => tree.Attempts.Restarts(tree.Redraws, pace), 0.5 / load, 1e-10), "the recursion with fresh gaps"));
    }

    /// <summary>The mean of a power of the time; infinite where it diverges.</summary>
    /// <param name="order">The power, from 1 to 100.</param>
    /// <param name="size">Only for a job of this size, as first drawn.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="InputException">The moment is too large for a double.</exception>
    public Answer Moment(int order, double? size = null, CancellationToken cancellationToken = default) =>
        RestartTheory.Moment(tree, order, size is { } given ? Require.NonNegative(given, "size") : null, cancellationToken);
}
