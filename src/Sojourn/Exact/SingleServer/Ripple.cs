using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>What a tail does once a period, after its atoms are taken out.</summary>
internal enum RippleShape
{
    /// <summary>It may make its whole drop at once.</summary>
    Steps,

    /// <summary>Its density may be a sawtooth.</summary>
    Kinks,

    /// <summary>Its density is a staircase.</summary>
    SlightKinks,
}

/// <summary>
/// Service times that cluster at multiples of a period leave that period in the law of a long sum of them, as a staircase or a
/// row of kinks. Numerical inversion has to be told, or it would converge to the smoothed law.
/// </summary>
/// <param name="Period">The spacing.</param>
/// <param name="Fading">The pattern shrinks at least as fast as e^(−Fading·t).</param>
/// <param name="Shape">How pronounced it can be.</param>
internal sealed record Ripple(double Period, double Fading, RippleShape Shape)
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
            double floor = Finest * peaks.Sum(peak => peak.Weight * peak.At) / peaks.Sum(peak => peak.Weight), period = Span(peaks.Select(peak => peak.At), floor);
            double broad = service.IsDiscrete ? 0 : Math.Max(0, service.Survival(0) - peaks.Sum(peak => peak.Weight));

            // Measured times lie on the lattice of their clock. One far finer than the floor leaves a faint pattern of its own, and no other.
            double? unit = service.IsDiscrete && period == floor ? CommonUnit.Of([.. peaks.Select(peak => peak.At)], 100_000) : null;
            double blur = service.IsDiscrete && period == floor && !(unit > floor / 8) ? Scatter(peaks, floor) : broad / 2 + peaks.Sum(peak => peak.Weight * Blur(peak.Spread / period));
            ripples.Add(new Ripple(period, rate * blur, service.IsDiscrete ? RippleShape.Kinks : RippleShape.Steps));
            ripples.AddRange(unit <= floor / 8 ? [new Ripple(unit.Value, 0, RippleShape.SlightKinks)] : []);
        }

        if (batch is { IsSingle: false, Sizes: { } sizes } && double.IsFinite(service.Mean))
        {
            double period = service.Mean * Span(sizes.Atoms.Values, Math.Max(1, Finest * batch.Mean));
            ripples.Add(new Ripple(period, rate * Blur(Math.Min(Math.Sqrt(sizes.Minimum * service.Variance), Math.Sqrt(sizes.Minimum) * service.Mean / 2) / period), RippleShape.Steps));
        }

        return [.. ripples];
    }

    /// <summary>A bound on the pattern's relative size at t, in a tail of this decay rate.</summary>
    public double Size(double t, double decay)
    {
        // Steps stray from the trend by half the drop in a period, and kinks by an eighth of the jump in the density, here doubled.
        double drop = Math.Min(1, Period * (2 / t + decay));
        return Math.Exp(-Fading * t) * Shape switch { RippleShape.Steps => drop / 2, RippleShape.Kinks => drop / 4, _ => drop * drop / 4 };
    }

    // For atoms on no coarse lattice: the least that 1 − E cos(ωS) comes back to, for periods down to the floor.
    private static double Scatter(List<(double Weight, double At, double Spread)> atoms, double floor)
    {
        // On this grid a minimum is missed by at most a hundredth of the weight.
        double weight = atoms.Sum(atom => atom.Weight), step = 0.25 / Math.Sqrt(atoms.Sum(atom => atom.Weight * atom.At * atom.At) / weight);
        double points = 2 * Math.PI / floor / step;
        if (points * atoms.Count > 1e8)
        {
            return 0;
        }

        double[] gaps = new double[(int)points + 2];
        foreach (var (mass, at, _) in atoms)
        {
            Complex turn = Complex.FromPolarCoordinates(1, step * at), wave = mass;
            for (int i = 0; i < gaps.Length; i++, wave *= turn)
            {
                gaps[i] += mass - wave.Real;
            }
        }

        int crest = Enumerable.Range(0, gaps.Length - 1).FirstOrDefault(i => gaps[i + 1] < gaps[i], gaps.Length - 1);
        return Math.Max(0, gaps[crest..].Min() - weight / 100);
    }

    // One minus the characteristic function of a normal peak at the period's frequency, halved to be safe.
    private static double Blur(double spread) => (1 - Math.Exp(-2 * Math.PI * Math.PI * spread * spread)) / 2;

    // A law lighter than any exponential counts too, since long sums of it are made of values near its top. A power law that is
    // merely cut off far out does not.
    private static bool EndsSoon(Law law) => double.IsInfinity(law.DecayRate) && law.Quantile(0.999) < 12 * law.Quantile(0.5);

    private static IEnumerable<(double Weight, double At, double Spread)> Peaks(Law law, double weight) => law switch
    {
        { IsDiscrete: true } => law.Atoms.Values.Zip(law.Atoms.Masses, (value, mass) => (weight * mass, value, 0.0)),
        MixtureLaw mixture => mixture.Parts.SelectMany(part => Peaks(part.Law, weight * part.Weight)),
        _ when (law.Quantile(0.84) - law.Quantile(0.16)) / 2 is var spread && (spread < law.Quantile(0.5) / 2 || EndsSoon(law)) => [(weight, law.Quantile(0.5), spread)],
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
