using Sojourn.Numerics;

namespace Sojourn.Exact.Buffers;

/// <summary>
/// The batches that preempt one job under a preemptive LCFS rule. If each starts a busy period that overflows with
/// probability t, at least one does with probability 1 − φ(t) (Koole, Nuyens and Righter, 2005, section 3).
/// </summary>
internal sealed class Interruptions
{
    // (1 − φ(t))/t, which rises to the mean as t falls and so never underflows.
    private readonly Lazy<Func<double, double>> gain;

    private Interruptions(double mean, double error, Func<Func<double, double>> makeGain) => (Mean, RelativeError, gain) = (mean, error, new(makeGain));

    /// <summary>Their mean number; it may be infinite.</summary>
    public double Mean { get; }

    /// <summary>The error of one call to <see cref="AnyOverflows"/> at a small t, where errors add up over many levels.</summary>
    public double RelativeError { get; }

    /// <summary>The job keeps its progress: φ(t) = E e^(−λtS).</summary>
    public static Interruptions Resuming(Law service, double rate, CancellationToken cancellationToken)
    {
        double mean = rate * service.Mean;
        return service.IsExponential ? Geometric(mean, 5e-16) : new(mean, 5e-16, () =>
        {
            double longest = Math.Max(service.UpperQuantile(1e-18), Quadrature.Tiny), limit = 1e306 / Math.Max(1, rate);
            while (longest < limit && !(service.MomentAbove(1, longest) <= 1e-18 * Math.Min(service.Mean, 1 / rate)))
            {
                longest *= 16;
            }

            return Averaged(service, rate, Math.Min(longest, limit), mean, _ => 4, x => x, (x, t) => x * t < 1e-17 ? x : -Elementary.ExpM1(-x * t) / t, cancellationToken);
        });
    }

    /// <summary>The job starts over with a new size, so each try is interrupted with the same probability.</summary>
    public static Interruptions RepeatingDifferent(Law service, double rate) =>
        service.IsExponential ? Geometric(rate * service.Mean, 5e-16) : Geometric(service.TransformComplement(rate) / service.Transform(rate), 2e-15);

    /// <summary>The job starts over with the same size: φ(t) = E 1/(1 + (e^(λS) − 1)t).</summary>
    public static Interruptions RepeatingIdentical(Law service, double rate, CancellationToken cancellationToken)
    {
        double mean = -service.TransformComplement(-rate);
        mean = mean >= 0 ? mean : double.PositiveInfinity;
        return new(mean, 2e-15, () =>
            Averaged(service, rate, 760 / rate, mean, x => Math.Min(4, Elementary.Log1P(10 / x)), x => 1 / Elementary.ExpM1(x), (odds, t) => 1 / (odds + t), cancellationToken));
    }

    /// <summary>1 − φ(t), with full relative accuracy at small t.</summary>
    public double AnyOverflows(double t) => t == 0 ? 0 : Math.Min(1, t * gain.Value(t));

    private static Interruptions Geometric(double mean, double error) => new(mean, error, () => t => double.IsFinite(mean) ? mean / (1 + mean * t) : 1 / t);

    // The mean over λS of kernel(prepare(λS), t). Jobs beyond the longest either surely overflow or are too rare to count.
    private static Func<double, double> Averaged(
        Law service, double rate, double longest, double mean, Func<double, double> panelWidth, Func<double, double> prepare, Func<double, double, double> kernel, CancellationToken cancellationToken)
    {
        (double Prepared, double Weight)[] points = [.. new Exposure(service, rate, longest, panelWidth, cancellationToken).Points
            .Append((Mean: rate * longest, Weight: service.Survival(longest))).Where(point => point is { Mean: > 0, Weight: > 0 }).Select(point => (prepare(point.Mean), point.Weight))];
        double Average(double t)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var sum = default(CompensatedSum);
            foreach (var (prepared, weight) in points)
            {
                sum.Add(weight * kernel(prepared, t));
            }

            return sum.Value;
        }

        // The deep levels multiply by the mean again and again, so the rule is pinned to it.
        double atZero = Average(1e-308), pin = Math.Abs(mean / atZero - 1) < 100 * Exposure.RelativeError(service) ? mean / atZero : 1, flatBelow = 0;
        Func<double, double> average = points.Length > 2 ? new LogScaleCache(Average).At : Average;
        return t =>
        {
            if (t < flatBelow)
            {
                return mean;
            }

            double value = pin * average(t);
            flatBelow = value >= mean * (1 - Elementary.MachineEpsilon) ? t : 0;
            return value;
        };
    }
}
