using Sojourn.Laws;

namespace Sojourn.Exact.SingleServer;

/// <summary>
/// Service times that cluster at multiples of a period leave that period in the law of a long sum of them, as a staircase or a
/// row of kinks. Numerical inversion has to be told, or it would converge to the smoothed law.
/// </summary>
/// <param name="Period">The spacing.</param>
/// <param name="Fading">The pattern shrinks at least as fast as e^(−Fading·t).</param>
/// <param name="OnlyKinks">Whether all steps are atoms, which are taken out.</param>
internal sealed record Ripple(double Period, double Fading, bool OnlyKinks)
{
    // A finer lattice than this share of the mean is treated as this one.
    private const double Finest = 1.0 / 32;

    /// <summary>The patterns of work that arrives at a rate, in batches of jobs whose sizes are capped.</summary>
    public static Ripple[] Of(double rate, Law service, Batch batch, double cap = double.PositiveInfinity)
    {
        List<(double Weight, double At, double Spread)> peaks = [.. Peaks(service, 1).Where(peak => peak.At > 0 && peak.At - 3 * peak.Spread < cap)];
        peaks.AddRange(double.IsFinite(cap) && service.Survival(cap) + service.Atoms.MassAt(cap) is > 0 and var capped ? [(capped, cap, 0)] : []);
        List<Ripple> ripples = [];
        if (peaks.Count > 0)
        {
            // What is not in a peak blurs the pattern; a broad law below a cap is counted at half its weight.
            double period = Span(peaks.Select(peak => peak.At), Finest * peaks.Sum(peak => peak.Weight * peak.At) / peaks.Sum(peak => peak.Weight));
            double broad = service.IsDiscrete ? 0 : Math.Max(0, service.Survival(0) - peaks.Sum(peak => peak.Weight));
            ripples.Add(new Ripple(period, rate * (broad / 2 + peaks.Sum(peak => peak.Weight * Blur(peak.Spread / period))), service.IsDiscrete));
        }

        if (batch is { IsSingle: false, Sizes: { } sizes } && double.IsFinite(service.Mean))
        {
            double period = service.Mean * Span(sizes.Atoms.Values, Math.Max(1, Finest * batch.Mean));
            ripples.Add(new Ripple(period, rate * Blur(Math.Min(Math.Sqrt(sizes.Minimum * service.Variance), Math.Sqrt(sizes.Minimum) * service.Mean / 2) / period), OnlyKinks: false));
        }

        return [.. ripples];
    }

    /// <summary>A bound on the pattern's relative size at t, in a tail of this decay rate.</summary>
    public double Size(double t, double decay)
    {
        // A staircase strays from its trend by half a step, and a density like a sawtooth by an eighth.
        double dropPerPeriod = Math.Min(1, Period * (2 / t + decay));
        return Math.Exp(-Fading * t) * dropPerPeriod / (OnlyKinks ? 4 : 2);
    }

    // One minus the characteristic function of a normal peak at the period's frequency, halved to be safe.
    private static double Blur(double spread) => (1 - Math.Exp(-2 * Math.PI * Math.PI * spread * spread)) / 2;

    // A law lighter than any exponential counts too, since long sums of it are made of values near its top.
    private static IEnumerable<(double Weight, double At, double Spread)> Peaks(Law law, double weight) => law switch
    {
        { IsDiscrete: true } => law.Atoms.Values.Zip(law.Atoms.Masses, (value, mass) => (weight * mass, value, 0.0)),
        MixtureLaw mixture => mixture.Parts.SelectMany(part => Peaks(part.Law, weight * part.Weight)),
        _ when (law.Quantile(0.84) - law.Quantile(0.16)) / 2 is var spread && (spread < law.Quantile(0.5) / 2 || double.IsInfinity(law.DecayRate)) => [(weight, law.Quantile(0.5), spread)],
        _ => [],
    };

    // The greatest common divisor, by Euclid, but no less than the floor.
    private static double Span(IEnumerable<double> values, double floor)
    {
        double span = 0;
        foreach (double value in values.TakeWhile(_ => span == 0 || span > floor))
        {
            for (double other = value; other > 1e-6 * floor;)
            {
                (span, other) = (other, Math.Abs(Math.IEEERemainder(span, other)));
            }
        }

        return Math.Max(span, floor);
    }
}
