using Sojourn.Planning;

namespace Sojourn;

/// <summary>Solves a queue for its servers, capacity, rate or speed.</summary>
public static class QueuePlanning
{
    /// <summary>
    /// Finds the fewest servers, smallest capacity, lowest speed or highest rate at which the queue is stable and meets every
    /// target. The model's own value of that variable is ignored. Simulations share the seed and the time limit. Cancelling
    /// does not throw: the plan holds what is known, with a <c>not-converged</c> warning.
    /// </summary>
    /// <param name="model">The queue.</param>
    /// <param name="variable">What to solve for.</param>
    /// <param name="targets">What must be met, such as <c>"sojourn.p99&lt;=250ms"</c>.</param>
    /// <param name="options">The method, its limits, and the conditions of the figures.</param>
    /// <param name="figures">Further figures to give at the answer and one step short of it.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The model or the request is wrong, or a forced method cannot answer.</exception>
    /// <exception cref="UnreachableTargetException">No value meets the targets; the message says why.</exception>
    public static QueuePlan Plan(
        this QueueModel model,
        PlanVariable variable,
        IEnumerable<Target> targets,
        AnalysisOptions? options = null,
        IEnumerable<Figure>? figures = null,
        CancellationToken cancellationToken = default)
    {
        Target[] wanted = [.. targets.Distinct()];
        Require.That(wanted.Length > 0, "Give a target, such as 'sojourn.p99<=250ms'.");
        Require.That(Enum.IsDefined(variable), $"{variable} is not something to solve for.");
        var axis = new Axis(model, variable, options ?? new AnalysisOptions());
        Figure[] shown = [.. wanted.Select(target => target.Figure).Concat(figures ?? []).Distinct()];
        Obstacles.Check(axis, wanted, shown, cancellationToken);
        return new PlanSearch(new Trials(axis, wanted, shown, cancellationToken)).Run();
    }
}
