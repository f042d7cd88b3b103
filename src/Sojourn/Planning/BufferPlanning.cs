using Sojourn.Planning;

namespace Sojourn;

/// <summary>Sizes the buffer of a queue.</summary>
public static class BufferPlanning
{
    // Below this a probability has lost its digits.
    private const double RarestTarget = 1e-300;

    /// <summary>
    /// Finds the smallest capacity that meets one or both targets: exactly where theory can, by replay on a trace, and
    /// otherwise by simulations that share the time limit. Any capacity that the model has is ignored. Cancelling does not
    /// throw: the result holds what was found, with a <c>not-converged</c> warning.
    /// </summary>
    /// <param name="model">The queue.</param>
    /// <param name="overflow">The most that the probability of a busy period refusing any job may be.</param>
    /// <param name="loss">The most that the share of refused jobs may be.</param>
    /// <param name="options">The method and its limits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The model or a target is wrong, or a forced method cannot answer.</exception>
    /// <exception cref="UnreachableTargetException">The queue is overloaded, and no capacity meets a target.</exception>
    public static BufferSizing SizeBuffer(this QueueModel model, double? overflow = null, double? loss = null, AnalysisOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new AnalysisOptions();
        Require.That(overflow is not null || loss is not null, "Give a target: overflow (the share of busy periods that refuse a job), loss (the share of jobs refused), or both.");
        Require.That(!options.IsTransient && options.Size is null, "A buffer is sized for all jobs in the long run, so size, at-time and at-job do not apply.");
        CheckTarget(overflow, "overflow");
        CheckTarget(loss, "loss");

        var curves = new BufferCurves(model with { Capacity = null }, options, cancellationToken);
        BufferLimits.RequireReachable(curves, overflow, loss);
        var forOverflow = overflow is { } rare ? Size(curves, BufferCriterion.Overflow, rare, timeShare: loss is null ? 0.8 : 0.4) : null;
        var forLoss = loss is { } share ? Size(curves, BufferCriterion.Loss, share, timeShare: 0.8) : null;
        var capacity = Larger(forOverflow ?? forLoss!, forLoss ?? forOverflow!);
        var table = BufferTable.Around(curves, capacity, [.. new[] { forOverflow, forLoss }.OfType<Answer>()]);
        if (cancellationToken.IsCancellationRequested)
        {
            curves.Question.WarnInterrupted();
        }

        return new BufferSizing(curves.Question.Original, capacity, forOverflow, forLoss, table, curves.Question.Warnings);
    }

    private static void CheckTarget(double? target, string name) => Require.That(
        target is null or (>= RarestTarget and < 1),
        $"{name} is a probability, so it must be at least {RarestTarget:0e0} and below 1, but is {Parsing.Spec.Number(target ?? 0)}. One in a million is 1e-6.");

    private static Answer Size(BufferCurves curves, BufferCriterion criterion, double target, double timeShare) =>
        curves.IsReplay ? BufferReplay.Size(curves, criterion, target)
        : BufferExactSearch.Size(curves, criterion, target) ?? new BufferSimulatedSearch(curves, criterion, target).Run(timeShare);

    private static Answer Larger(Answer a, Answer b)
    {
        // The answer whose interval reaches higher is the one whose method limits what is known.
        var decisive = !a.IsKnown ? a : !b.IsKnown ? b : (a.High, a.Method) is var (high, method) && (high > b.High || (high == b.High && method != Method.Exact)) ? a : b;
        return decisive with { Value = Math.Max(a.Value, b.Value), Low = Math.Max(a.Low, b.Low) };
    }
}
