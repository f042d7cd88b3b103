using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Planning;

/// <summary>What theory rules out before any search.</summary>
internal static class Obstacles
{
    // A floor this near a limit is the limit, but for rounding.
    private const double Tie = 1e-12;

    /// <exception cref="InputException">A figure has no meaning here.</exception>
    /// <exception cref="UnreachableTargetException">No value can meet some target.</exception>
    public static void Check(Axis axis, IReadOnlyList<Target> targets, IReadOnlyList<Figure> figures, CancellationToken cancellationToken)
    {
        if (axis.IsReplay)
        {
            Conditions.CheckTransient(axis.Options, figures);
        }
        else
        {
            Conditions.Check(new Question(axis.Model, axis.Options, cancellationToken), figures);
        }

        foreach (var target in targets)
        {
            if (targets.FirstOrDefault(other => Contradict(target, other)) is { } opposite)
            {
                throw new UnreachableTargetException($"The targets {target} and {opposite} contradict each other.");
            }

            if ((OutOfRange(target) ?? (target.IsUpperLimit ? OwnService(axis, target, cancellationToken) ?? Workload(axis, target) ?? NeverZero(axis, target) : null)) is { } reason)
            {
                throw new UnreachableTargetException($"No {axis.Noun()} meets {target}: {reason}.");
            }
        }
    }

    private static bool Contradict(Target upper, Target lower) =>
        upper.IsUpperLimit && !lower.IsUpperLimit && upper.Figure.Equals(lower.Figure) && !(upper.IsMetBy(lower.Limit) && lower.IsMetBy(upper.Limit));

    private static string? OutOfRange(Target target) => target switch
    {
        { IsUpperLimit: true, IsStrict: true, Limit: 0 } => "no figure is negative",
        { IsUpperLimit: false, IsStrict: true, Limit: 1 } when Target.IsShare(target.Figure) => "no share is above 1",
        { IsUpperLimit: true, Figure: { Quantity: Quantity.Slowdown, Statistic: Statistic.Mean or Statistic.Percentile or Statistic.Maximum } } when !target.IsMetBy(1) =>
            "a job that never waits has a slowdown of 1",
        _ => null,
    };

    // No job leaves before its own service is done.
    private static string? OwnService(Axis axis, Target target, CancellationToken cancellationToken)
    {
        var (model, figure) = (axis.Model, target.Figure);

        // Fresh draws after a restart, and losses that depend on size, can leave the finished jobs shorter than the offered ones.
        bool isFairSample = model.Discipline != Discipline.LcfsRepeatDifferent
            && (axis.IsReplay ? model is { Capacity: null, Patience: null } : model.Patience is null || model.Discipline.IsBlindOrder());
        bool waitIgnoresSize = !axis.IsReplay && model.Discipline.IsBlindOrder();
        if (figure.Quantity != Quantity.Sojourn || axis.Variable == PlanVariable.Speed || !isFairSample
            || figure.Statistic is Statistic.Decay or Statistic.Index || (figure.Statistic == Statistic.Variance && !waitIgnoresSize))
        {
            return null;
        }

        double floor = axis.IsReplay ? Unhindered(axis, figure, cancellationToken) : StatisticOf((axis.Options.Size is { } size ? Law.Deterministic(size) : model.Service).Scaled(1 / model.Speed), figure);
        bool isTie = Math.Abs(floor - target.Limit) <= Tie * target.Limit;
        bool waitingAdds = SomeJobsWait(axis) && (figure.Statistic is Statistic.Mean or Statistic.Variance || model.Service.Atoms.Values.Length == 0) && !(Target.IsShare(figure) && target.Limit == 1);
        return (isTie ? target.IsStrict || waitingAdds : floor > target.Limit)
            ? $"the service time's own {figure.Name[(figure.Name.IndexOf('.') + 1)..].Trim()} is {PlanWords.Amount(target, isTie ? target.Limit : floor)}"
                + (isTie && waitingAdds ? ", and some jobs always wait" : "") + ". Only faster service can help: solve for the speed, with --find speed"
            : null;
    }

    private static double StatisticOf(Law law, Figure figure) => figure.Statistic switch
    {
        Statistic.Mean => law.Mean,
        Statistic.Variance => law.Variance,
        Statistic.Tail => law.Survival(figure.Threshold * (1 + Tie)),
        _ => Math.Min(law.Quantile(figure.Level), law.UpperQuantile(figure.UpperLevel)),
    };

    // The replay with a server for every job, or NaN if the trace is too long for that.
    private static double Unhindered(Axis axis, Figure figure, CancellationToken cancellationToken)
    {
        var ample = axis.Model with { Servers = Math.Min(axis.Model.Trace!.Count, Limits.Servers), Discipline = Discipline.Fcfs };
        Figure longestWait = "wait.max";
        var analysis = ample.Analyze([figure, longestWait], axis.Options with { Progress = null }, cancellationToken);
        return analysis[longestWait].Value == 0 ? analysis[figure].Value : double.NaN;
    }

    // The work that arrives has to be done, or lost.
    private static string? Workload(Axis axis, Target target)
    {
        var (model, figure) = (axis.Model, target.Figure);
        if (!axis.NeedsStability || model.Patience is not null || model.Discipline == Discipline.LcfsRepeatDifferent || !double.IsFinite(model.Load))
        {
            return null;
        }

        // On the servers' axis the model has one server, so its load is the mean number in service (Little's law).
        double leastLoss = 1 - 1 / model.Load;

        // With exponential gaps the servers are sometimes idle and jobs sometimes wait, so the floor itself is out of reach.
        double reach = target.Limit * (model.Arrivals.IsPoisson ? 1 - Tie : 1 + Tie);
        return (axis.Variable, figure.Quantity) switch
        {
            (PlanVariable.Capacity, Quantity.Loss) when leastLoss > reach =>
                $"the load is {PlanWords.Number(model.Load, 4)}, so a share of at least {PlanWords.Amount(target, leastLoss)} is lost however large the capacity. It takes more servers or speed",
            (PlanVariable.Servers, Quantity.Jobs) when figure.Statistic == Statistic.Mean && model.Capacity is null && model.Load > reach =>
                $"the jobs in service alone average {PlanWords.Amount(target, model.Load)}",
            _ => null,
        };
    }

    // Without this, a figure that underflows would pass for zero.
    private static string? NeverZero(Axis axis, Target target)
    {
        bool isPositive = target.Figure.Quantity == Quantity.Loss
            ? axis.Model is { Capacity: not null, Patience: null } && ArrivalsBunch(axis)
            : target.Figure is { Quantity: Quantity.Wait or Quantity.Waiting or Quantity.Sojourn or Quantity.Jobs, Statistic: Statistic.Mean or Statistic.Tail } && SomeJobsWait(axis);
        return target.Limit == 0 && isPositive ? "any number of jobs can arrive close together, so it is never exactly 0. Give a small limit, such as 1e-6" : null;
    }

    private static bool SomeJobsWait(Axis axis) => axis.Model is { Capacity: null, Patience: null } && axis.Options.Size is null && ArrivalsBunch(axis);

    private static bool ArrivalsBunch(Axis axis) => axis.NeedsStability && axis.Model.Service.Mean > 0 && axis.Model.Arrivals.Gaps?.Minimum is null or 0;
}
