using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Orders;

/// <summary>
/// The signed measure Y − X, with whatever the two laws share cancelled, so that a common tail or atom cannot drown the rest.
/// Each of the five orders asks whether one function of it keeps its sign. Positive always means that Y is the larger.
/// </summary>
internal sealed class LawDifference
{
    // The relative rounding of a typed probability after it has been normalised and multiplied through nested mixtures.
    private const double WeightRounding = 2e-15;

    private const double AtomRounding = 1e-14;

    public LawDifference(Law x, Law y)
    {
        List<(double Weight, Law Law)> parts = [.. LawParts.Continuous(y), .. LawParts.Continuous(x).Select(part => (-part.Weight, part.Law))];
        if (x.Equals(y) || (parts.Any(part => part.Law is PhaseTypeLaw) && LawParts.SamePhaseType(x, y)))
        {
            return;
        }

        if (parts.Count > 2 * LawParts.MostParts)
        {
            Obstacle = $"the laws have more than {2 * LawParts.MostParts} continuous parts between them";
            return;
        }

        Terms = [.. CancelParts(parts), .. CancelAtoms(x.Atoms, y.Atoms)];
        bool balanced = Math.Abs(Terms.Sum(term => term.Weight)) <= 1e-6 * Terms.Sum(term => Math.Abs(term.Weight));
        Obstacle = balanced && Terms.All(term => term.Doubt < 1e-6) ? null : "the laws differ by little more than the rounding of their probabilities";
    }

    public IReadOnlyList<Term> Terms { get; } = [];

    /// <summary>Why nothing can be decided, or null.</summary>
    public string? Obstacle { get; }

    public bool IsZero => Terms.Count == 0 && Obstacle is null;

    /// <summary>Only atoms and uniform pieces are left.</summary>
    public bool IsPiecewiseLinear => Terms.All(term => term.Law is DiscreteLaw or UniformLaw);

    /// <summary>The sign of P(Y > t) − P(X > t) for all large t; 0 if the asymptotics do not tell, or nothing reaches that far.</summary>
    public int UpperSign() => Asymptote.SignOfSum([.. Terms.Where(term => double.IsPositiveInfinity(term.Law.Maximum)).Select(term => (term.Weight, Asymptote.Upper(term.Law)))]);

    /// <summary>The same for all small t.</summary>
    public int LowerSign() => -Asymptote.SignOfSum([.. Terms.Where(term => term.Law.Minimum == 0).Select(term => (term.Weight, Asymptote.Lower(term.Law)))]);

    /// <summary>The sign of E Y^order − E X^order, with 0 for equal as written; null if the moment of some part is not finite.</summary>
    public int? MomentSign(int order)
    {
        double sum = 0, error = 0;
        foreach (var (weight, doubt, law) in Terms)
        {
            double moment = weight * (order == 1 ? law.Mean : law.Moment(order));
            (sum, error) = (sum + moment, error + Math.Abs(moment) * (doubt + order * LawParts.Rounding / 2));
        }

        return error is > 0 and < double.PositiveInfinity ? Math.Abs(sum) > error ? Math.Sign(sum) : 0 : null;
    }

    /// <summary>P(Y > t) − P(X > t). Each part enters by the smaller of its two tails, so nothing is lost beside a 1.</summary>
    public Balance Survival(double t)
    {
        var (balance, level) = (new Balance(), default(Estimate));
        foreach (var term in Terms)
        {
            double? log = FarValues.LogSurvival(term.Law, t);
            bool early = log > -Math.Log(2);
            if (early)
            {
                level += term.Estimate;
                log = FarValues.LogCdf(term.Law, t);
            }

            // A law's own scale is rounded too, which matters where its probability changes fast.
            double blur = log > -1e9 && t > 0 && !term.Law.IsDiscrete ? 2 * AtomRounding * Math.Exp(Math.Log(t) + term.Law.LogDensity(t) - log.Value) : 0;
            Add(balance, early ? -term.Weight : term.Weight, log, term.Doubt + LawParts.NoiseOf(term.Law, t, log ?? 0), blur);
        }

        return WithLevel(balance, level);
    }

    /// <summary>E e^(−sX) − E e^(−sY).</summary>
    public Balance Transform(double s)
    {
        var (balance, level) = (new Balance(), default(Estimate));
        foreach (var term in Terms)
        {
            double? log = FarValues.LogTransform(term.Law, s);
            bool late = !(log > -Math.Log(2));
            level += late ? term.Estimate : default;
            log = late ? log : Math.Log(term.Law.TransformComplement(s));
            Add(balance, late ? -term.Weight : term.Weight, log, term.Doubt + LawParts.Noise * Math.Max(1, Math.Abs(log ?? 0)), 0);
        }

        return WithLevel(balance, level);
    }

    /// <summary>The integral of <see cref="Survival"/> below t, which is E min(Y, t) − E min(X, t), or above t, which is E(Y − t)⁺ − E(X − t)⁺.</summary>
    public Estimate Integral(double t, bool above)
    {
        Estimate level = default, means = default, rest = new(0, 1e-280 * Math.Max(1, t));
        int side = above ? 1 : -1;
        foreach (var term in Terms)
        {
            var (weight, doubt, law) = term;
            double noise = doubt + (law is DiscreteLaw or UniformLaw ? LawParts.Rounding : 10 * LawParts.NoiseOf(law, t, 0)), below = law.Cdf(t);
            Estimate Weighted(double value, double size) => new(weight * value, Math.Abs(weight) * size * noise);
            var mean = new Estimate(weight * law.Mean, Math.Abs(weight) * law.Mean * (doubt + LawParts.Rounding / 2));
            if (below < 1e-3)
            {
                // E min(S, t) = t − E(t − S)⁺.
                level += term.Estimate;
                means += above ? mean : default;
                rest += Weighted(side * (t * below - law.MomentBelow(1, t)), t * below);
            }
            else if (!above && law.Mean > 100 * t)
            {
                rest += Weighted(law.TruncatedMoment(1, t), t);
            }
            else
            {
                double beyond = law.MomentAbove(1, t);
                means += above ? default : mean;
                rest += Weighted(side * (beyond - t * law.Survival(t)), beyond);
            }
        }

        level = Snapped(level);
        return Snapped(Snapped(means) + new Estimate(-side * t * level.Value, t * level.Error)) + rest;
    }

    // Sums of weights or means that cancel as written are taken to cancel exactly.
    private static Estimate Snapped(Estimate sum) => Math.Abs(sum.Value) > sum.Error ? sum : default;

    private static void Add(Balance balance, double weight, double? log, double noise, double blur)
    {
        if (log is { } known && !double.IsNaN(known))
        {
            balance.Add(weight, known, noise, blur);
        }
        else
        {
            balance.AddAtMost(weight, log is null ? FarValues.LogFloor : 0);
        }
    }

    private static Balance WithLevel(Balance balance, Estimate level)
    {
        if (Snapped(level).Value != 0)
        {
            balance.Add(level.Value, 0, 1e-14, level.Error / Math.Abs(level.Value));
        }

        return balance;
    }

    private static IEnumerable<Term> CancelParts(List<(double Weight, Law Law)> parts)
    {
        List<(double Net, double Gross, Law Law)> distinct = [];
        foreach (var (weight, law) in parts)
        {
            int index = distinct.FindIndex(seen => LawParts.Same(seen.Law, law));
            if (index < 0)
            {
                distinct.Add((weight, Math.Abs(weight), law));
            }
            else
            {
                distinct[index] = (distinct[index].Net + weight, distinct[index].Gross + Math.Abs(weight), distinct[index].Law);
            }
        }

        return distinct.Where(part => Math.Abs(part.Net) > WeightRounding * part.Gross).Select(part => new Term(part.Net, WeightRounding * part.Gross / Math.Abs(part.Net), part.Law));
    }

    // At most two terms: the atoms where Y has more mass, and those where X has.
    private static IEnumerable<Term> CancelAtoms(Atoms x, Atoms y)
    {
        List<(double Value, double Net, double Gross)> left = [];
        for (int i = 0, j = 0; i < x.Count || j < y.Count;)
        {
            double value = Math.Min(i < x.Count ? x.Values[i] : double.PositiveInfinity, j < y.Count ? y.Values[j] : double.PositiveInfinity);
            double ofX = TakeMass(x, ref i, value), ofY = TakeMass(y, ref j, value);
            if (Math.Abs(ofY - ofX) > WeightRounding * (ofX + ofY))
            {
                left.Add((value, ofY - ofX, ofX + ofY));
            }
        }

        return left.GroupBy(atom => Math.Sign(atom.Net)).Select(side =>
        {
            double weight = Elementary.Sum([.. side.Select(atom => atom.Net)]);
            var law = DiscreteLaw.Of(new Atoms([.. side.Select(atom => atom.Value)], [.. side.Select(atom => atom.Net / weight)]));
            return new Term(weight, WeightRounding * side.Max(atom => atom.Gross / Math.Abs(atom.Net)), law);
        });
    }

    private static double TakeMass(Atoms atoms, ref int next, double value)
    {
        double mass = 0;
        while (next < atoms.Count && LawParts.Ties(atoms.Values[next], value, AtomRounding))
        {
            mass += atoms.Masses[next++];
        }

        return mass;
    }

    /// <summary>A law with a weight that is positive on Y's side, and the relative error of that weight.</summary>
    public sealed record Term(double Weight, double Doubt, Law Law)
    {
        public Estimate Estimate => new(Weight, Math.Abs(Weight) * Doubt);
    }
}
