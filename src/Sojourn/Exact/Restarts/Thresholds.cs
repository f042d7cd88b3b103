using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>Picks the theorem on stability that covers a model. Numbers refer to Asmussen and Glynn.</summary>
internal static class Thresholds
{
    public static Threshold For(QueueModel model, CancellationToken cancellationToken)
    {
        bool redraws = model.Discipline == Discipline.LcfsRepeatDifferent;
        if (model.Service.Mean == 0)
        {
            return new Threshold(() => true, _ => Answer.Certain(1, "no job has any work to lose"));
        }

        if (RestartFacts.LongJobsNeverEnd(model))
        {
            return new Threshold(() => false, _ => Answer.Certain(0, "long jobs are restarted too often at any load"));
        }

        if (RestartFacts.PatienceMatters(model))
        {
            // Jobs that give up only prune the tree of interruptions.
            return Open("no theorem covers restarts when jobs give up", () => model is { Servers: 1, Arrivals.IsPoisson: true } && RestartTree.Of(model).IsSubcritical ? true : null);
        }

        if (redraws && model.Service.IsExponential)
        {
            return new Threshold(() => model.Load < 1 - Stability.CriticalTolerance, _ => Answer.Certain(1, "an exponential time loses nothing by being redrawn"));
        }

        if (model.Servers > 1)
        {
            return Open("no theorem covers restarts on several servers");
        }

        if (model.Arrivals.IsPoisson)
        {
            return Poisson(model);
        }

        var gaps = model.Arrivals.Gaps;
        var tree = model.Arrivals.AsMarkovian is null || (gaps is not null && model.Service.IsDeterministic) ? null : new PhaseTree(model, cancellationToken);
        return tree is { Obstacle: null } ? Markovian(model, tree)
            : gaps is null ? Open(tree!.Obstacle!)
            : redraws || model.Service.IsDeterministic ? RandomWalk(model, gaps, cancellationToken)
            : OneSided(model, gaps);
    }

    /// <summary>Why a critical load is not known, as a clause.</summary>
    public static string Reason(Answer unknown) => unknown.How[Answer.Unknown("").How.Length..];

    private static Threshold Open(string why, Func<bool?>? isStable = null) => new(isStable ?? (() => null), _ => Answer.Unknown(why));

    private static double Guess(QueueModel model) => 0.6 / model.Load;

    // However fast they come, a server gets through this many jobs of size zero between two arrivals.
    private static bool ZerosSuffice(QueueModel model) => model.Discipline == Discipline.LcfsRepeatDifferent
        && model.Service.Cdf(0) * (model.Arrivals.Gaps?.Survival(0) ?? 1) >= model.Batch.Mean * model.Service.Survival(0);

    private static Answer? WithoutThreshold(QueueModel model) =>
        ZerosSuffice(model) ? Answer.Certain(double.PositiveInfinity, "enough jobs redraw a size of zero")
        : double.IsFinite(model.Load) ? null
        : Answer.Unknown("the mean service time is infinite, and so is the load at every arrival rate");

    private static Answer Critical(QueueModel model, string how, Func<Estimate> pace) => WithoutThreshold(model) ?? Answer.Exact(model.Load * pace(), how);

    private static Threshold Poisson(QueueModel model)
    {
        var tree = RestartTree.Of(model);
        return new Threshold(
            () => tree.IsSubcritical || ZerosSuffice(model),
            tolerance => Critical(model, "the branching process of interruptions", () =>
                Threshold.Crossing(pace => model.Batch.Mean * tree.Attempts.Restarts(tree.Redraws, pace), Guess(model), Math.Max(1e-14, tolerance * tolerance))));
    }

    private static Threshold Markovian(QueueModel model, PhaseTree tree)
    {
        Estimate Growth(double pace)
        {
            double coarse = tree.Growth(pace, SizeRule.Coarse), fine = tree.Growth(pace, SizeRule.Fine);
            return new Estimate(fine, double.IsFinite(fine) ? Math.Abs(fine - coarse) + tree.SharedError(pace) * fine : 0);
        }

        // Under very slow modulation the radius stays within rounding of 1 far below the threshold.
        bool? IsStable() => Growth(1) is var growth && growth.Value - growth.Error < 1 && Threshold.IsBelowOne(growth) == false
            ? Threshold.IsBelowOne(Growth(1 - Threshold.Accuracy)) == true ? false : null
            : Threshold.IsBelowOne(growth);

        // The threshold is where the spectral radius reaches 1 or where its integral diverges, whichever comes first.
        Estimate Pace(double tolerance)
        {
            double limit = tree.LimitingPace, guess = Math.Min(Guess(model), 0.8 * limit), margin = Math.Max(tolerance, 1e-9);
            bool divergesFirst = limit < 1 / model.Load && tree.Growth(0.99 * limit, SizeRule.Coarse) < 1 && Threshold.IsBelowOne(Growth(limit * (1 - margin))) == true;
            return divergesFirst ? Estimate.Relative(limit, margin) : Threshold.Confirm(Growth, Threshold.Crossing(pace => tree.Growth(pace, SizeRule.Coarse), guess, tolerance), tolerance);
        }

        return new Threshold(
            () => ZerosSuffice(model) ? true : IsStable(),
            tolerance => Critical(model, "spectral radius of the mean matrix of interruptions", () => Pace(tolerance)));
    }

    private static Threshold RandomWalk(QueueModel model, Law gaps, CancellationToken cancellationToken)
    {
        var walk = new BacklogWalk(model, gaps, cancellationToken);
        return new Threshold(() => ZerosSuffice(model) ? true : walk.IsStable(), tolerance => WithoutThreshold(model) ?? walk.CriticalLoad(tolerance));
    }

    // Propositions 2.12 and 2.13: a restarted job meets a gap that has already begun, which is shorter than a fresh one if the
    // failure rate increases, and longer if it decreases.
    private static Threshold OneSided(QueueModel model, Law gaps)
    {
        var trend = Orders.FailureRate.Of(gaps);
        bool decreasing = trend == FailureRateClass.Decreasing;
        var attempts = new Attempts(gaps, model.Service);
        Estimate Growth(double pace) => model.Batch.Mean * attempts.Restarts(redraws: false, pace);
        if (!decreasing && trend != FailureRateClass.Increasing)
        {
            return Open("no theorem covers repeat-identical when the gaps are not of phase type and their failure rate is not known to be monotone");
        }

        Answer CriticalLoad(double tolerance)
        {
            var end = Critical(model, "the recursion with fresh gaps", () => Threshold.Crossing(Growth, Guess(model), tolerance));
            double safe = RestartFacts.PaceWithoutRestarts(model) * model.Load;
            return !end.IsKnown ? end
                : decreasing && end.Value == 0 ? Answer.Unknown("the only theorem for these gaps needs a lighter tail of the service time")
                : decreasing ? new Answer(end.Value, end.Low, double.PositiveInfinity, Method.Bound, "at least this, since the gaps have a decreasing failure rate")
                : safe >= end.Low ? Answer.Exact(safe, "long jobs are restarted too often at any higher load")
                : new Answer(end.Value, safe, end.High, Method.Bound, "at most this, since the gaps have an increasing failure rate");
        }

        return new Threshold(() => Threshold.IsBelowOne(Growth(1)) is { } below && below == decreasing ? below : null, CriticalLoad);
    }
}
