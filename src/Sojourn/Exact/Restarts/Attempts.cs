using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Orders;

namespace Sojourn.Exact.Restarts;

/// <summary>A try at a job, raced against a fresh gap. It succeeds if the gap is at least as long as the job.</summary>
internal sealed class Attempts(Law gaps, Law service)
{
    private const double Tolerance = 1e-13;

    public Law Gaps => gaps;

    public Law Service => service;

    private double[] Bends => field ??= gaps.IsExponential ? [gaps.Mean, 40 * gaps.Mean] : [.. gaps.Landmarks, .. gaps.Atoms.Values.Take(2000)];

    /// <summary>ln P(T ≥ size).</summary>
    public double LogSuccess(double size) =>
        gaps.Atoms.MassAt(size) is > 0 and var tie ? Math.Log(gaps.Survival(size) + tie) : gaps.LogSurvival(size);

    /// <summary>E[T^order; T &lt; size]: the work that one try loses, and at order 0 the chance that it fails.</summary>
    public double Lost(int order, double size)
    {
        double below = gaps.Atoms.MassAt(size) > 0 ? Math.BitDecrement(size) : size;
        return size == 0 ? 0 : order == 0 ? gaps.Cdf(below) : gaps.MomentBelow(order, below);
    }

    /// <summary>The mean of e^logF over the sizes above <paramref name="from"/>.</summary>
    public Estimate Average(Func<double, double> logF, double from = -1, ReadOnlySpan<double> hints = default)
    {
        double order = service.DecayRate / gaps.DecayRate;
        if (!(order > 1 && Math.Abs(order - Math.Round(order)) < 1e-13 * order) || service.DivergesAt(-service.DecayRate))
        {
            return service.ExpectExp(logF, from, hints: [.. Bends, .. hints], tolerance: Tolerance);
        }

        // One moment falls on the abscissa of an inverse Gaussian tail. Its integrand is then x^(−3/2), the difference of two vast
        // exponents, so the part beyond x is taken to equal that from x/4 to x.
        double far = 1e8 / service.DecayRate;
        var last = service.ExpectExp(logF, far / 4, far, tolerance: 1e-7);
        return service.ExpectExp(logF, from, far / 4, [.. Bends, .. hints], 1e-11) + 2 * last + new Estimate(0, 1e-4 * last.Value);
    }

    /// <summary>The mean number of times that a job starts over, when arrivals come <paramref name="pace"/> times as fast.</summary>
    public Estimate Restarts(bool redraws, double pace = 1)
    {
        if (!redraws && !HasFiniteTries(1, pace))
        {
            return Estimate.Infinite;
        }

        Estimate restarts;
        if (gaps.IsExponential)
        {
            double rate = pace / gaps.Mean;
            restarts = Estimate.Relative(redraws ? service.TransformComplement(rate) / service.Transform(rate) : -service.TransformComplement(-rate), 4e-15);
        }
        else
        {
            double[] bends = [.. Bends.Select(x => x / pace)];
            restarts = Average(x => Math.Log(Lost(0, x * pace)) - (redraws ? 0 : LogSuccess(x * pace)), hints: bends);
            if (redraws)
            {
                var success = Average(x => LogSuccess(x * pace), hints: bends);
                restarts = Estimate.Relative(restarts.Value / success.Value, restarts.RelativeError + success.RelativeError);
            }
        }

        // An overflow inside a sum or an integral surfaces as NaN.
        return double.IsFinite(restarts.Value) ? restarts : Estimate.Infinite;
    }

    /// <summary>Whether E P(T ≥ S | S)^(−order) is finite: that moment of the number of tries of a job that keeps its size.</summary>
    public bool HasFiniteTries(int order, double pace = 1)
    {
        const double almost = 1 - Solving.Stability.CriticalTolerance;
        if (double.IsFinite(gaps.Maximum) || double.IsFinite(service.Maximum))
        {
            return LogSuccess(service.Maximum * pace) > double.NegativeInfinity;
        }

        if (gaps.DecayRate is > 0 and < double.PositiveInfinity)
        {
            double growth = order * pace * gaps.DecayRate;
            return growth < service.DecayRate * almost || (order > 1 && !service.DivergesAt(-growth) && !service.DivergesAt(-service.DecayRate));
        }

        if (double.IsFinite(gaps.TailIndex) || double.IsFinite(service.TailIndex))
        {
            return order * gaps.TailIndex < service.TailIndex * almost;
        }

        // What is left are Weibull and lognormal tails, and exponential ones against those.
        static Asymptote Tail(Law law) => Asymptote.Heaviest(LawParts.Continuous(law).Where(part => double.IsPositiveInfinity(part.Law.Maximum)).Select(part => Asymptote.Upper(part.Law)!));
        var (size, gap) = (Tail(service), Tail(gaps));
        return size.Power != gap.Power ? size.Power > gap.Power
            : size.Power > 0 ? order * Math.Pow(pace * size.Scale / gap.Scale, size.Power) < almost
            : size.Curvature != order * gap.Curvature ? size.Curvature > order * gap.Curvature
            : size.Slope < order * (gap.Slope - 2 * gap.Curvature * Math.Log(pace));
    }
}
