using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>The atoms that sums of service times inherit from their law, up to a time and within a limit on work.</summary>
internal sealed class AtomSums(double limit)
{
    public static readonly Atoms Zero = new([0], [1]);

    private const long MaxTerms = 8_000_000;
    private const int MaxAtoms = 200_000;

    // A term has to be sorted in among the others; a step on a lattice is one multiplication.
    private const int StepsPerTerm = 128;

    private long terms;

    public static Atoms Positive(Atoms atoms) => atoms.CountUpTo(0) is var zeros ? new Atoms(atoms.Values[zeros..], atoms.Masses[zeros..]) : atoms;

    public static Atoms Below(Atoms atoms, double x) => atoms.CountUpTo(Math.BitDecrement(x)) is var count ? new Atoms(atoms.Values[..count], atoms.Masses[..count]) : atoms;

    /// <summary>Of X + Y, for independent X and Y.</summary>
    public Atoms Add(Atoms first, Atoms second)
    {
        Spend((long)first.CountUpTo(limit) * second.CountUpTo(limit));
        List<double> values = [], masses = [];
        for (int i = 0; i < first.Count; i++)
        {
            for (int j = 0; j < second.Count && first.Values[i] + second.Values[j] <= limit; j++)
            {
                values.Add(first.Values[i] + second.Values[j]);
                masses.Add(first.Masses[i] * second.Masses[j]);
            }
        }

        return Gather(values, masses);
    }

    /// <summary>Of one of several laws, chosen with these weights.</summary>
    public Atoms Mix(IEnumerable<(double Weight, Atoms Atoms)> parts)
    {
        List<double> values = [], masses = [];
        foreach (var (weight, atoms) in parts)
        {
            int count = atoms.CountUpTo(limit);
            Spend(count);
            values.AddRange(atoms.Values[..count]);
            masses.AddRange(atoms.Masses[..count].Select(mass => weight * mass));
        }

        return Gather(values, masses);
    }

    /// <summary>Of the sum of a random number of sizes, given the probability of each number and that of more.</summary>
    public Atoms Compound(Atoms sizes, Func<int, double> probability, Func<int, double> more)
    {
        // Sizes of zero never lead past the limit, so the terms have to become negligible instead.
        double negligible = sizes.MassAt(0) > 0 ? 1e-30 : 1e-300;
        return Mix(Powers(sizes).Index().TakeWhile(power => more(power.Index - 1) * power.Item.Masses.Sum() > negligible).Select(power => (probability(power.Index), power.Item)));
    }

    /// <summary>
    /// Of the delay that Poisson arrivals add to the clearing of some work, by Kendall's identity. It lands on an atom only if
    /// every arrival brings an atom.
    /// </summary>
    /// <param name="work">The work to clear.</param>
    /// <param name="sizes">The positive atoms of what one arrival brings.</param>
    /// <param name="rate">The rate of arrivals.</param>
    /// <param name="positive">The probability that an arrival brings any work.</param>
    public Atoms Delay(double work, Atoms sizes, double rate, double positive) =>
        work == 0 ? Zero : Weigh(Landings(work, sizes, rate, positive), delay => work / (work + delay));

    /// <summary>The positive atoms of a busy period: those of the delay of a vanishing piece of work, given that something arrives during it.</summary>
    public Atoms BusyPeriod(Atoms sizes, double rate, double positive) => Weigh(Positive(Landings(0, sizes, rate, positive)), length => 1 / (rate * length));

    private static Atoms Weigh(Atoms atoms, Func<double, double> weight) => Atoms.Merge(atoms.Values, [.. atoms.Values.Zip(atoms.Masses, (value, mass) => mass * weight(value))]);

    private static Atoms Gather(List<double> values, List<double> masses)
    {
        // Sums that differ only by rounding are one atom.
        var merged = Atoms.Merge([.. values], [.. masses]);
        double[] sorted = merged.Values;
        for (int i = 1; i < sorted.Length; i++)
        {
            sorted[i] = sorted[i] <= sorted[i - 1] * (1 + 1e-12) ? sorted[i - 1] : sorted[i];
        }

        merged = Atoms.Merge(sorted, merged.Masses);
        return merged.Count <= MaxAtoms ? merged : throw TooMany();
    }

    private static AccuracyException TooMany() => new("the service times have too many distinct sums for the exact method");

    // For each d, the probability that the arrivals in a time of work + d bring exactly d.
    private Atoms Landings(double work, Atoms sizes, double rate, double positive)
    {
        double total = sizes.Masses.Sum(), other = Math.Max(0, positive - total);
        if (LatticeLandings.For(sizes, limit) is { Steps: <= MaxTerms * StepsPerTerm } lattice)
        {
            Spend((long)(lattice.Steps / StepsPerTerm));
            return lattice.Atoms(work, rate, other);
        }

        List<double> values = [], masses = [];
        foreach (var (count, sums) in Powers(new Atoms(sizes.Values, [.. sizes.Masses.Select(mass => mass / total)])).Index())
        {
            if (rate * other * sums.Values[0] > 750)
            {
                break;
            }

            values.AddRange(sums.Values);
            masses.AddRange(sums.Values.Select((delay, i) =>
                work + delay == 0 ? 1 : sums.Masses[i] * Math.Exp(GammaFunctions.LogPoissonTerm(count, rate * total * (work + delay)) - rate * other * (work + delay))));
        }

        return Gather(values, masses);
    }

    private IEnumerable<Atoms> Powers(Atoms sizes)
    {
        for (var power = Zero; power.Count > 0; power = Add(power, sizes))
        {
            Spend(8);
            yield return power;
        }
    }

    private void Spend(long count)
    {
        if ((terms += count) > MaxTerms)
        {
            throw TooMany();
        }
    }
}
