using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// The branching process in which a job's children are the jobs that interrupt it, and every try meets a fresh gap:
/// recursions (2.1) and (4.1) of Asmussen and Glynn, with batches. It is the queue itself only for Poisson arrivals.
/// </summary>
internal sealed class RestartTree(Attempts attempts, Batch batch, bool redraws)
{
    private const double SmallestShare = 1e-300;

    private Estimate? restarts;
    private double? stuck;

    public Attempts Attempts => attempts;

    public Batch Batch => batch;

    public bool Redraws => redraws;

    /// <summary>The mean number of times that a job starts over, if all that interrupts it finishes.</summary>
    public Estimate Restarts => restarts ??= attempts.Restarts(redraws);

    /// <summary>The mean number of children. In a stable Poisson queue it is also the utilization.</summary>
    public Estimate Growth => batch.Mean * Restarts;

    public bool IsSubcritical => Growth.Value + Growth.Error < 1 - Stability.CriticalTolerance;

    /// <summary>The chance that a job that has started never finishes.</summary>
    public double Stuck => stuck ??= FindStuck();

    /// <summary>The chance that some job of a batch never finishes.</summary>
    public double BatchStuck => batch.GeneratingComplement(Stuck).Real;

    // The mean number of jobs of a batch that ever start.
    private double Started => Stuck == 0 ? batch.Mean : BatchStuck / Stuck;

    public static RestartTree Of(QueueModel model) =>
        new(new Attempts(model.Arrivals.Gaps!, model.Service), model.Batch, model.Discipline == Discipline.LcfsRepeatDifferent);

    /// <summary>The chance that a job finishes, the newer jobs of its batch first (Corollary 2.7).</summary>
    public Estimate Finish(double? size = null)
    {
        if (Stuck == 0)
        {
            return new Estimate(1, 0);
        }

        double own = (redraws, size) switch
        {
            (true, null) => 1 / (1 + BatchStuck * Restarts.Value),
            (true, { } x) => Math.Exp(attempts.LogSuccess(x)) + attempts.Lost(0, x) * (1 - BatchStuck) / (1 + BatchStuck * Restarts.Value),
            (false, null) => Average(LogFinish, BatchStuck).Value,
            (false, { } x) => Math.Exp(LogFinish(x)),
        };
        return Estimate.Relative(own * Started / batch.Mean, 1e-11);
    }

    /// <summary>The share of the server's work that is thrown away, on either side of the threshold.</summary>
    public Estimate Wasted()
    {
        if (!redraws && !IsSubcritical)
        {
            // The server never rests, so all the time that finished jobs do not account for is waste.
            double useful = Started / attempts.Gaps.Mean * Average(x => Math.Log(x) + LogFinish(x), BatchStuck).Value;
            return new Estimate(1 - useful, 1e-11);
        }

        // A job that keeps its size has 1/P(T ≥ S) tries; one that redraws it makes each try like the first.
        var lost = attempts.Average(x => Math.Log(attempts.Lost(1, x)) - (redraws ? 0 : attempts.LogSuccess(x)));
        var kept = attempts.Average(x => Math.Log(x) + (redraws ? attempts.LogSuccess(x) : 0));
        return lost.Value == 0 ? default : Estimate.Relative(lost.Value / (lost.Value + kept.Value), lost.RelativeError + kept.RelativeError + Estimate.Rounding);
    }

    private double LogFinish(double size) => BatchStuck == 0 ? 0 : attempts.LogSuccess(size) - LogLastTry(size, BatchStuck);

    // A try is a job's last if it succeeds, or if the batch that interrupts it never finishes.
    private double LogLastTry(double size, double batchStuck) => Elementary.LogAddExp(attempts.LogSuccess(size), Math.Log(batchStuck * attempts.Lost(0, size)));

    // The integrands turn where a try is as likely to succeed as its interrupter is to get stuck.
    private Estimate Average(Func<double, double> logF, double batchStuck) => attempts.Average(
        logF, hints: [.. new[] { 1e-16, 1e-4, 1, 1e4, 1e16 }.Select(factor => attempts.Gaps.UpperQuantile(Math.Clamp(batchStuck * factor, 1e-305, 0.5)))]);

    private double FindStuck()
    {
        if (Growth.Value - Growth.Error <= 1 + Stability.CriticalTolerance)
        {
            return 0;
        }

        // The fixed-point equation divided by the unknown, which removes its root at zero.
        double Shortfall(double share)
        {
            double batchStuck = batch.GeneratingComplement(share).Real;
            double interruptions = redraws
                ? 1 / (1 / Restarts.Value + batchStuck)
                : Average(x => Math.Log(attempts.Lost(0, x)) - LogLastTry(x, batchStuck), batchStuck).Value;
            return -Math.Log(batchStuck / share * interruptions);
        }

        return Shortfall(SmallestShare) >= 0 ? 0 : Shortfall(1) <= 0 ? 1 : Roots.Increasing(Shortfall, SmallestShare, 1, 1e-14);
    }
}
