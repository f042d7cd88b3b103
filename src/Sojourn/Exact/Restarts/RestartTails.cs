using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>How the tail of the sojourn time of a stable queue falls.</summary>
internal static class RestartTails
{
    /// <summary>
    /// The index or decay rate when jobs of unbounded size keep it, and otherwise null. A job of size x takes about e^(ηx) tries,
    /// where η is the rate at which the chance of a quiet spell falls.
    /// </summary>
    public static Answer? OfLongJobs(QueueModel model, double quietDecay, Statistic statistic) =>
        model.Discipline != Discipline.LcfsRepeatIdentical || double.IsFinite(model.Service.Maximum) ? null
        : statistic == Statistic.Decay ? Answer.Certain(0, "restarts of long jobs make the tail heavy")
        : Answer.Exact(model.Service.DecayRate / quietDecay, "decay rate of the service time ÷ that of a spell without arrivals");

    /// <summary>
    /// With Poisson arrivals, the largest θ for which M = E e^(θD) solves its fixed-point equation. The pairs (θ, M) that satisfy it
    /// with ≥ form a convex set, so the largest θ is a unimodal function of M.
    /// </summary>
    /// <param name="tree">A stable tree whose sizes are redrawn or bounded.</param>
    /// <param name="longest">The longest size that is kept.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static Estimate DecayRate(RestartTree tree, double longest, CancellationToken cancellationToken)
    {
        var (service, batch, rate) = (tree.Attempts.Service, tree.Batch, 1 / tree.Attempts.Gaps.Mean);
        (double Size, double Weight)[] nodes = tree.Redraws ? [] :
            [.. new SizeRule(service, [.. Enumerable.Range(1, 30).Select(j => service.Maximum * (1 - Math.ScaleB(1, -j)))]).Nodes(SizeRule.Fine).Select(node => (node.Size, Math.Exp(node.LogWeight)))];

        // The right side of the equation, less 1, where M = 1 + excess.
        double Image(double theta, double excess)
        {
            double batchExcess = batch.GeneratingExcess(excess);
            double left = rate - theta, push = theta + rate * batchExcess;
            if (tree.Redraws)
            {
                return (left == 0 ? service.Mean : service.TransformComplement(left) / left) * (push + rate * excess * (1 + batchExcess));
            }

            double Share(double size) => push * (left == 0 ? size : Elementary.ExpM1(left * size) / left);
            return Share(longest) < 1 ? nodes.Sum(node => Share(node.Size) is var share ? node.Weight * share / (1 - share) : 0) : double.PositiveInfinity;
        }

        double Largest(double logExcess)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double excess = Math.Exp(logExcess);
            double Surplus(double theta) => Image(theta, excess) is var image && image < double.PositiveInfinity ? image - excess : double.PositiveInfinity;
            return Surplus(0) >= 0 ? 0 : Roots.IncreasingFrom(Surplus, rate, 1e-13);
        }

        // Past its range the function is zero, and the search breaks such ties to the left.
        var (_, decay) = GoldenSection.Maximum(Largest, -Math.Max(60, rate * longest + 40), 150, (low, _) => 1e-11 * Math.Max(1, Math.Abs(low)));
        return Estimate.Relative(decay, 1e-9 + 1e-13 / (1 - tree.Growth.Value));
    }
}
