using Sojourn.Exact.Buffers;
using Sojourn.Solving;

namespace Sojourn;

/// <summary>The exact law of the most jobs present during a busy period, at every level up to a chosen one.</summary>
public sealed class PeakLaw
{
    private PeakLaw(double[] tails, double massAtInfinity, double relativeError) =>
        (Tails, MassAtInfinity, RelativeError) = (tails.AsReadOnly(), massAtInfinity, relativeError);

    /// <summary>Entry b is P(peak > b): the probability that a busy period overflows a capacity of b.</summary>
    public IReadOnlyList<double> Tails { get; }

    /// <summary>The probability that the period never ends, to which the tails fall. It is positive only past the critical load.</summary>
    public double MassAtInfinity { get; }

    /// <summary>An estimate of the largest relative error of any tail above 1e-300.</summary>
    public double RelativeError { get; }

    /// <summary>
    /// Computes the law for one server, Poisson arrivals of any batch law and no patience: under fcfs, lcfs, random and the
    /// three preemptive LCFS rules for any service law, and under ps and fb for exponential service.
    /// </summary>
    /// <param name="model">The queue.</param>
    /// <param name="levels">The last level to compute.</param>
    /// <param name="startingJobs">The jobs that the period starts with, none yet served; null for one batch.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The model has no exact law, or the level is past its limit.</exception>
    public static PeakLaw Of(QueueModel model, int levels, int? startingJobs = null, CancellationToken cancellationToken = default)
    {
        Require.Whole(levels, 0, int.MaxValue, "levels");
        Require.Whole(startingJobs ?? 1, 1, model.Capacity ?? int.MaxValue, "the number of starting jobs");
        var theory = BufferTheory.ForPeak(new Question(model, new AnalysisOptions(), cancellationToken).Model, cancellationToken) ?? throw new InputException(
            "The peak has an exact law for one server, Poisson arrivals and no patience, under fcfs, lcfs, random or a preemptive LCFS rule. For this model ask Analyze for peak.tail(b).");
        var peak = new PeakRecursion(theory);
        peak.RequireWithinLimit(levels);
        double[] tails = new double[levels + 1];
        int last = Math.Min(levels, (model.Capacity ?? int.MaxValue) - 1);
        theory.Prepare(last);
        for (int level = 0; level <= last; level++)
        {
            tails[level] = startingJobs is { } jobs ? peak.TailFrom(jobs, level) : peak[level];
        }

        double endless = model.Capacity is not null ? 0 : startingJobs is { } count ? peak.MassAtInfinityFrom(count) : peak.MassAtInfinity.Value;
        return new PeakLaw(tails, endless, theory.Probability(Math.Max(tails[last], 1e-295), last).RelativeError);
    }
}
