using Sojourn.Numerics;
using static Sojourn.Exact.Restarts.MomentAlgebra;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// Moments of any order in a <see cref="RestartTree"/> (Asmussen and Glynn, Theorem 2.8 and the recursion after it). A job's
/// wait is the time of the newer jobs of its batch, plus a geometric number of lost tries, each followed by a batch's busy period.
/// </summary>
internal sealed class TreeMoments(RestartTree tree, CancellationToken cancellationToken)
{
    private readonly Attempts attempts = tree.Attempts;

    // The moments, found so far, of the time from a job's first start to its end.
    private readonly List<double> job = [1];
    private readonly List<double> redrawnLoss = [];
    private double quadratureError;

    public Estimate Sojourn(int order, double? size) => Checked(order, size, () => Sequence(order, k => Binomial(order, k) * Joint(k, order - k, size)).Sum());

    public Estimate Wait(int order, double? size) => Checked(order, size, () => Joint(order, 0, size));

    /// <summary>Of the slowdown less one: wait ÷ final service time, where that is positive. The caller knows whether tiny jobs make it infinite.</summary>
    public Estimate Stretch(int order, double? size) => Checked(order, size, () => Joint(order, -order, size, from: 0) / Joint(0, 0, size, from: 0));

    public Estimate Busy(int order) => Checked(order, null, () => BatchTime(Job(order))[order]);

    /// <summary>The leading term of the variance of the sojourn time as the growth nears 1.</summary>
    public double HeavyTrafficVariance()
    {
        if (!IsFinite(2))
        {
            return double.PositiveInfinity;
        }

        var batch = tree.Batch;
        double restarts = tree.Restarts.Value, pairs = batch.FactorialMoment(2);
        double squared = tree.Redraws ? restarts * restarts : Average(x => 2 * (Math.Log(attempts.Lost(0, x)) - attempts.LogSuccess(x)));
        return (1 + pairs / (2 * batch.Mean)) * (2 * batch.Mean * batch.Mean * squared + restarts * pairs) * Math.Pow(Job(1)[1], 2) / (1 - tree.Growth.Value);
    }

    // The moments of the lost tries and what interrupts them, the n-th times success^n so that long jobs cannot overflow.
    private static double[] ScaledSetbacks(double[] loss, double[] batchTime, double success)
    {
        double[] setback = Sum(loss, batchTime), scaled = new double[loss.Length];
        scaled[0] = 1;
        for (int n = 1; n < scaled.Length; n++)
        {
            double power = 1;
            for (int k = n - 1; k >= 0; k--, power *= success)
            {
                scaled[n] += Binomial(n, k) * setback[n - k] * power * scaled[k];
            }
        }

        return scaled;
    }

    private bool IsFinite(int order) => tree.IsSubcritical && (tree.Redraws || attempts.HasFiniteTries(order));

    private bool IsUndisturbed(double size) => tree.Batch.IsSingle && attempts.Lost(0, size) == 0;

    private Estimate Checked(int order, double? size, Func<double> moment)
    {
        if (size is { } safe && IsUndisturbed(safe))
        {
            return Estimate.Relative(moment());
        }

        if (!IsFinite(order) || (size is { } kept && !tree.Redraws && double.IsNegativeInfinity(attempts.LogSuccess(kept))))
        {
            return Estimate.Infinite;
        }

        double value = moment();
        double error = 2 * order * (quadratureError + Estimate.Rounding + tree.Growth.Error / (1 - tree.Growth.Value));
        return double.IsFinite(value) ? Estimate.Relative(value, error) : throw new AccuracyException("the moment is finite, but too large to compute in double precision");
    }

    // E[wait^order × final^power; final > from], where final is the size of the try that succeeds.
    private double Joint(int order, int power, double? size, double from = -1)
    {
        if (size is { } safe && IsUndisturbed(safe))
        {
            return order == 0 ? Math.Pow(safe, power) : 0;
        }

        double[] own = Job(order), batchTime = BatchTime(own), ahead = RandomSum(own, j => BatchBinomial(j + 1) / tree.Batch.Mean);
        if (!tree.Redraws)
        {
            double LogAt(double x) => LogKept(x, batchTime, ahead) + LogPower(x, power);
            return size is { } kept ? Math.Exp(LogAt(kept)) : Average(LogAt, from);
        }

        double[] wait = Sum(RedrawnSetbacks(batchTime), ahead);
        return size is not { } first
            ? wait[order] * Final(power, from)
            : Math.Exp(attempts.LogSuccess(first) + LogPower(first, power)) * ahead[order] + Sum(Sum(Loss(order, first), batchTime), wait)[order] * Final(power, from);
    }

    private double[] Job(int order)
    {
        // Each moment appears on both sides of its equation, on the right with the growth as its factor.
        for (int n = job.Count; n <= order; n++)
        {
            double[] batchTime = BatchTime([.. job, 0]);
            double known = tree.Redraws
                ? Sum(RedrawnSetbacks(batchTime), Sequence(n, k => Final(k)))[^1]
                : Average(x => LogKept(x, batchTime, Sequence(batchTime.Length - 1, k => Math.Pow(x, k))));
            job.Add(known / (1 - tree.Growth.Value));
        }

        return [.. job.Take(order + 1)];
    }

    // ln of the highest moment of the setbacks of a job that keeps its size, plus an independent term.
    private double LogKept(double size, double[] batchTime, double[] extra)
    {
        int order = batchTime.Length - 1;
        double logSuccess = attempts.LogSuccess(size);
        double[] scaledExtra = Sequence(order, k => k == 0 ? 1 : Math.Exp(k * logSuccess) is > 0 and var scale ? scale * extra[k] : 0);
        return order == 0 ? 0 : Math.Log(Sum(ScaledSetbacks(Loss(order, size), batchTime, Math.Exp(logSuccess)), scaledExtra)[order]) - order * logSuccess;
    }

    private double[] RedrawnSetbacks(double[] batchTime)
    {
        while (redrawnLoss.Count < batchTime.Length)
        {
            int order = redrawnLoss.Count;
            redrawnLoss.Add(Average(x => Math.Log(attempts.Lost(order, x))));
        }

        double tries = 1 + tree.Restarts.Value;
        return [.. ScaledSetbacks([.. redrawnLoss.Take(batchTime.Length)], batchTime, 1 / tries).Select((scaled, n) => scaled * Math.Pow(tries, n))];
    }

    // Of redrawn sizes the short ones are likelier to be the one that succeeds.
    private double Final(int power, double from = -1) => (1 + tree.Restarts.Value) * Average(x => attempts.LogSuccess(x) + LogPower(x, power), from);

    private static double LogPower(double x, int power) => power == 0 ? 0 : power * Math.Log(x);

    private double[] Loss(int order, double size) => Sequence(order, k => attempts.Lost(k, size));

    private double[] BatchTime(double[] own) => RandomSum(own, BatchBinomial);

    private double BatchBinomial(int j) => Enumerable.Range(1, j).Aggregate(tree.Batch.FactorialMoment(j), (moment, i) => moment / i);

    private double Average(Func<double, double> logF, double from = -1)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var average = attempts.Average(logF, from);
        quadratureError = Math.Max(quadratureError, average.RelativeError);
        return average.Value;
    }
}
