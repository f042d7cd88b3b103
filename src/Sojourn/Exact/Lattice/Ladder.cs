using System.Numerics.Tensors;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Lattice;

/// <summary>
/// The steady wait of a single-server lattice queue, through its ladder heights H. With A(k) = P(k &lt; H &lt; ∞) / P(H = ∞),
/// the wait has the generating function 1 / (1 + (1 − z)A(z)) and grows stochastically with A, so a bound on A bounds the
/// wait. A is tabulated near zero and follows the service law's own tail beyond, so that no tail is cut off.
/// </summary>
internal sealed class Ladder
{
    private readonly Law service;
    private readonly FarTail far;

    private Ladder(Law service, double step, Side side, double[] near, FarTail far) =>
        (this.service, Step, Side, Near, this.far) = (service, step, side, near, far);

    public double Step { get; }

    public Side Side { get; }

    /// <summary>A(k) for the first k.</summary>
    public double[] Near { get; }

    /// <summary>About how many ladder heights make up a wait: A(0).</summary>
    public double MeanCount => Near.Length > 0 ? Near[0] : service.Mean / far.Drift;

    /// <summary>The mean wait, which is the sum of A.</summary>
    public double MeanWait
    {
        get
        {
            double x = (Near.Length + far.Lag) * Step, beyond = service.SquaredExcess(x, Side) / 2;
            if (Side == Side.Upper)
            {
                beyond += (far.Lead + Step) * service.Excess(x, Side) + Step * far.Lead * service.Survival(x);
            }

            return Side.Pad(Step * Elementary.Sum(Near) + beyond / far.Drift);
        }
    }

    /// <summary>With Poisson arrivals A(x) is E (S − x)⁺ over the drift (Pollaczek and Khinchine), and only it needs rounding.</summary>
    public static Ladder OfPoisson(double meanGap, Law service, double step, Side side)
    {
        double drift = side.Opposite().Shift(meanGap - service.Mean, 1e-13 * meanGap);
        return drift > 0 ? new Ladder(service, step, side, [], new FarTail(side == Side.Lower ? 1 : 0, 0, drift)) : throw TooClose();
    }

    /// <summary>
    /// A(k) = E R(X − k − 1), where R is the descending renewal function U over P(wait = 0). Jobs within the table use the
    /// computed U. Longer ones use Wald's identity, by which R(y) is y + 1 plus an overshoot, over the drift.
    /// </summary>
    public static Ladder Of(LatticeWalk walk)
    {
        var (service, side, count) = (walk.Service, walk.Service.Side, walk.Service.Count);
        var (lag, lead, drift) = Wald(walk);
        double Linear(int y) => (y + 1 + lead) / drift;
        double OfLongJobs(int k) => (k + lag < count ? service.Excesses[^1] + (count - 1 - k - lag + lead) * service.Overflow : 0) / drift;

        // Entry y is P(X = y + 1).
        double[] rises = Series.Correlate(walk.Gaps.Masses, [.. service.Masses.AsSpan(1), 0], side), renewals = walk.DescendingRenewals();
        int trusted = side == Side.Upper ? RestoreStoppedPaths(walk, renewals, rises) : count;
        double ofTrusted = side.Pad(Elementary.Sum([.. Enumerable.Range(0, trusted).Select(y => rises[y] * renewals[y])]), 1e-15);
        double ofRest = side.Pad(OfLongJobs(0) + Enumerable.Range(trusted, count - trusted).Sum(y => rises[y] * Linear(y)));

        // P(wait = 0) = 1 / (1 + A(0)), and A(0) = ofTrusted / P(wait = 0) + ofRest.
        double idle = (1 - ofTrusted) / (1 + ofRest);
        for (int y = 0; y < count; y++)
        {
            renewals[y] = y < trusted && idle > 0 ? Tighter(side, renewals[y] / idle, Linear(y)) : Linear(y);
        }

        double[] near = Series.Correlate(renewals, rises, side);
        double pastTable = service.Law.Excess((count + lag + 1) * service.Step, side) / service.Step;
        for (int k = 0; k < count; k++)
        {
            double ofAllJobs = (k + lag < count ? service.Excesses[k + (int)lag] + lead * service.Tail[k] : pastTable) / drift;
            near[k] = side.Pad(Tighter(side, near[k] + OfLongJobs(k), ofAllJobs), 1e-13);
        }

        var far = new FarTail(side == Side.Lower ? lag + 1 : 0, side == Side.Upper ? (lead + 1) * service.Step : 0, drift * service.Step);
        return new Ladder(service.Law, service.Step, side, side.Descending(near), far);
    }

    /// <summary>P(wait > k), on a lattice <paramref name="stride"/> times coarser to which the ladder heights are rounded.</summary>
    public double[] WaitTail(double stride, int count, Side rounding, CancellationToken cancellationToken)
    {
        double offset = rounding == Side.Lower ? stride - 1 : 0;
        int tabulated = (int)Math.Clamp(Math.Ceiling((Near.Length - offset) / stride), 0, count);
        double start = (tabulated * stride + offset + far.Lag) * Step;
        double[] heights = new double[count], excesses = service.Excesses(start, stride * Step, count - tabulated, rounding, cancellationToken);
        for (int i = 0; i < tabulated; i++)
        {
            heights[i] = Near[(int)(i * stride + offset)];
        }

        for (int i = 0; i < excesses.Length && excesses[i] > 0; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double overshoot = far.Lead > 0 ? far.Lead * service.Survival(start + i * stride * Step) : 0;
            heights[tabulated + i] = Math.Min(rounding.Pad((excesses[i] + overshoot) / far.Drift), Near.Length > 0 ? Near[^1] : double.MaxValue);
        }

        if (rounding.Descending(heights)[0] == 0)
        {
            return heights;
        }

        TensorPrimitives.Multiply(heights, rounding.Pad(1 / (1 + heights[0]), 1e-15), heights);
        double[] tail = Series.GeometricSumTail(heights, rounding);
        tail[0] = heights[0];
        return rounding.Descending(tail);
    }

    private static double Tighter(Side side, double computed, double linear) =>
        side switch { Side.Upper => Math.Min(computed, linear), Side.Lower => Math.Max(computed, linear), _ => computed };

    private static AccuracyException TooClose() => new("the load is too close to 1 for a stable lattice queue above it");

    // Below: R(y) ≥ (y + 1)/drift, and Jensen's inequality replaces the gap by its mean, the lag.
    // Above: the overshoot is at most any lead plus all that the gaps on the way exceed it by, which comes off the drift.
    private static (double Lag, double Lead, double Drift) Wald(LatticeWalk walk)
    {
        var (gaps, service) = (walk.Gaps, walk.Service);
        double drift = gaps.Excesses[0] - service.Excesses[0];
        if (!(drift > 0))
        {
            throw TooClose();
        }

        if (service.Side != Side.Upper)
        {
            return (Math.Ceiling(gaps.Excesses[0]), 0, drift);
        }

        var best = (Lag: 0.0, Lead: double.PositiveInfinity, Drift: drift);
        for (double lead = Math.Ceiling(gaps.Excesses[0]); (service.Count + lead) / drift < (service.Count + best.Lead) / best.Drift && lead < 1e200; lead = Math.Ceiling(1.2 * lead))
        {
            double left = drift - gaps.Law.Excess(lead * gaps.Step, Side.Upper) / gaps.Step;
            best = left > 0 && (service.Count + lead) / left < (service.Count + best.Lead) / best.Drift ? (0, lead, left) : best;
        }

        return double.IsFinite(best.Lead) ? best : throw TooClose();
    }

    // The walk was stopped with chance q in each busy period, so the true U is at most U/(1 − qU). Returns how far that is of use.
    private static int RestoreStoppedPaths(LatticeWalk walk, double[] renewals, double[] rises)
    {
        double jobsPerPeriod = 1 / (1 - Side.Upper.Pad(TensorPrimitives.Dot<double>(rises, renewals)));
        double stopped = walk.Service.Overflow * jobsPerPeriod + Math.Min(walk.Gaps.Overflow * jobsPerPeriod, walk.LongGapRisk);
        int y = 0;
        for (; y < renewals.Length && jobsPerPeriod > 0 && stopped * renewals[y] < 0.5; y++)
        {
            renewals[y] /= 1 - stopped * renewals[y];
        }

        return y;
    }

    // Beyond the table A(k) is bounded by (E (S − x)⁺ + Lead·P(S > x)) / Drift at x = (k + Lag) steps.
    private readonly record struct FarTail(double Lag, double Lead, double Drift);
}
