using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Buffers;

/// <summary>
/// P(peak > b), level by level. A period that k jobs start must get one job shorter k times, each time with one more place
/// free, and overflows if any of those passages does (Koole, Nuyens and Righter, 2005, Corollary 3.1).
/// </summary>
internal sealed class PeakRecursion(BufferTheory theory)
{
    private readonly List<double> tails = [1];

    // Event n: the passage that starts with n places free overflows.
    private readonly RunsOfEvents passages = new();
    private Estimate? massAtInfinity;

    public BufferTheory Theory => theory;

    /// <summary>The probability that a busy period never ends.</summary>
    public Estimate MassAtInfinity => massAtInfinity ??= FindMassAtInfinity();

    /// <summary>Throws if the level is past the limit.</summary>
    public void RequireWithinLimit(double level) => Require.That(
        level <= theory.Limit,
        $"The exact law of the peak goes up to level {theory.Limit:N0} for this model, the limit on its work, but level {level:G10} was asked for. Ask for a lower level; peak.decay and peak.index say how the tail goes on.");

    public Estimate Tail(int level) => level < (theory.Batch.Sizes?.Minimum ?? 1) ? new Estimate(1, 0) : theory.Probability(this[level], level);

    /// <summary>P(peak > level), without its error.</summary>
    public double this[int level]
    {
        get
        {
            ExtendTo(level);
            return level < tails.Count ? tails[level] : 0;
        }
    }

    /// <summary>P(peak > level) for a period that starts with this many jobs, none of which has had any service.</summary>
    public double TailFrom(int jobs, int level)
    {
        ExtendTo(level);
        return jobs > level ? 1 : passages.Any(level - jobs, level);
    }

    /// <summary>The probability that such a period never ends.</summary>
    public double MassAtInfinityFrom(int jobs) => -Elementary.ExpM1(jobs * Elementary.Log1P(-theory.PerJob.AnyOverflows(MassAtInfinity.Value))) + 0.0;

    private void ExtendTo(int level)
    {
        if (level < tails.Count || tails[^1] == 0)
        {
            return;
        }

        theory.Prepare(level);
        var (batch, cancellationToken) = (theory.Batch, theory.CancellationToken);
        double continuation = batch.Continuation, tail = tails[^1];
        for (int b = tails.Count; b <= level && tail > 0; b++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double passage = theory.OverflowsFirst(b - 1, tail);
            passages.Add(passage);

            // What is left of a geometric batch after its first job is nothing, or another such batch.
            tail = batch.IsSingle || batch.Sizes is null ? Elementary.Either(passage, continuation * tail) : OverBatchSizes(b);
            tails.Add(tail = tail > 1e-310 ? Math.Min(tail, tails[^1]) : 0);
        }
    }

    private double OverBatchSizes(int level)
    {
        var atoms = theory.Batch.Sizes!.Atoms;
        double tail = 0, any = 0;
        int i = 0;
        for (int counted = 0; i < atoms.Count && atoms.Values[i] <= level; counted = (int)atoms.Values[i++])
        {
            any = Elementary.Either(any, passages.Any(level - (int)atoms.Values[i], level - counted));
            tail += atoms.Masses[i] * any;
        }

        return i < atoms.Count ? tail + theory.Batch.Survival(level) : tail;
    }

    // The positive fixed point of the recursion. The map is concave, so its ratio to t falls through 1 exactly once.
    private Estimate FindMassAtInfinity()
    {
        if (theory.EffectiveLoad <= 1 + Stability.CriticalTolerance)
        {
            return default;
        }

        double Surplus(double t) => Math.Log(t / theory.Batch.GeneratingComplement(theory.PerJob.AnyOverflows(t)).Real);
        if (Surplus(1e-305) >= 0)
        {
            return new Estimate(0, 1e-305);
        }

        double mass = Roots.Increasing(Surplus, 1e-305, 1);
        return Estimate.Relative(mass, 1e-13 + 1e-14 / Math.Max(1e-14, -Surplus(mass / Math.E)));
    }
}
