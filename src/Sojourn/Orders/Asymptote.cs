using MathNet.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Orders;

/// <summary>
/// How a tail vanishes: ln P ≈ −(u/Scale)^Power − Curvature·(ln u)² + Slope·ln u + LogConstant as u grows.
/// P is P(S > u) for the upper tail and P(S ≤ 1/u) for the lower.
/// </summary>
internal sealed record Asymptote(double Power = 0, double Scale = 1, double Curvature = 0, double Slope = 0, double LogConstant = 0)
{
    public double ScaleDoubt { get; init; } = LawParts.Rounding;

    public double ConstantDoubt { get; init; } = LawParts.Noise;

    /// <summary>For a part without an upper end; null for a family that is not listed here.</summary>
    public static Asymptote? Upper(Law part) => part switch
    {
        ExponentialLaw => new(1, part.Mean),
        GammaLaw law => new(1, law.Scale, Slope: law.Shape - 1, LogConstant: (1 - law.Shape) * Math.Log(law.Scale) - SpecialFunctions.GammaLn(law.Shape)),
        WeibullLaw law => new(law.Shape, law.Scale),
        InverseGaussianLaw law => new(1, 1 / law.DecayRate, Slope: -1.5, LogConstant: law.Shape / law.Mean + Math.Log(Math.Sqrt(law.Shape / Math.Tau) / law.DecayRate)),
        LogNormalLaw law => OfLogNormal(law.Mu, law.Sigma),
        LomaxLaw law => new(Slope: -law.Shape, LogConstant: law.Shape * Math.Log(law.Scale)),
        ParetoLaw law => new(Slope: -law.Shape, LogConstant: law.Shape * Math.Log(law.Minimum)),
        PhaseTypeLaw law => UpperOfChain(law),
        _ => null,
    };

    /// <summary>For a part that reaches down to 0; null for a family that is not listed here.</summary>
    public static Asymptote? Lower(Law part) => part switch
    {
        DiscreteLaw => new(LogConstant: Math.Log(part.Cdf(0))),
        ExponentialLaw or UniformLaw or LomaxLaw => new(Slope: -1, LogConstant: part.LogDensity(0)),
        GammaLaw law => new(Slope: -law.Shape, LogConstant: -law.Shape * Math.Log(law.Scale) - SpecialFunctions.GammaLn(law.Shape + 1)),
        WeibullLaw law => new(Slope: -law.Shape, LogConstant: -law.Shape * Math.Log(law.Scale)),
        InverseGaussianLaw law => new(1, 2 / law.Shape, Slope: -0.5, LogConstant: law.Shape / law.Mean - Math.Log(Math.PI * law.Shape / 2) / 2),
        LogNormalLaw law => OfLogNormal(-law.Mu, law.Sigma),
        PhaseTypeLaw law => LowerOfChain(law),
        _ => null,
    };

    /// <summary>The sign that a weighted sum of tails ends up with; 0 if its leading terms cancel or one is not known.</summary>
    public static int SignOfSum(IReadOnlyList<(double Weight, Asymptote? Tail)> terms)
    {
        if (terms.Count == 0 || terms.Any(term => term.Tail is null))
        {
            return 0;
        }

        var heaviest = Heaviest(terms.Select(term => term.Tail!));
        var balance = new Balance();
        foreach (var (weight, tail) in terms.Where(term => term.Tail!.CompareGrowth(heaviest) == 0))
        {
            balance.Add(weight, tail!.LogConstant, tail.ConstantDoubt + LawParts.Rounding * Math.Abs(tail.LogConstant));
        }

        return balance.Sign;
    }

    public static Asymptote Heaviest(IEnumerable<Asymptote> tails) => tails.Aggregate((best, tail) => tail.CompareGrowth(best) > 0 ? tail : best);

    /// <summary>Whether both have the same first term.</summary>
    public bool SharesExponent(Asymptote other) => LawParts.Ties(Power, other.Power) && LawParts.Ties(Scale, other.Scale, Math.Max(ScaleDoubt, other.ScaleDoubt));

    // Positive if this tail is heavier by an unbounded factor.
    private int CompareGrowth(Asymptote other) =>
        !LawParts.Ties(Power, other.Power) ? other.Power.CompareTo(Power)
        : !SharesExponent(other) ? Scale.CompareTo(other.Scale)
        : !LawParts.Ties(Curvature, other.Curvature, 2 * LawParts.Rounding) ? other.Curvature.CompareTo(Curvature)
        : Math.Abs(Slope - other.Slope) > LawParts.Rounding * Math.Max(1, Math.Abs(Slope)) ? Slope.CompareTo(other.Slope)
        : 0;

    // Two of these that agree in curvature and slope are one law, so the smaller terms never decide.
    private static Asymptote OfLogNormal(double mu, double sigma) => new(Curvature: 0.5 / (sigma * sigma), Slope: mu / (sigma * sigma));

    // The power of u is one less than the most classes of the slowest decay that one path can pass through.
    private static Asymptote UpperOfChain(PhaseTypeLaw law)
    {
        int[] phases = [.. Enumerable.Range(0, law.Phases)];
        int[][] steps = [.. phases.Select(from => PhaseTypeLaw.StepsFrom([.. phases.Select(i => i == from ? 1.0 : 0)], law.Rates))];
        bool Leads(int from, int to) => steps[from][to] < int.MaxValue;
        double doubt = LawParts.DecayDoubt(law);
        int[] depth = new int[law.Phases];
        var classes = phases.GroupBy(i => phases.First(j => Leads(i, j) && Leads(j, i))).Select(members => members.ToArray());
        foreach (int[] members in classes.OrderBy(members => phases.Count(j => Leads(members[0], j))))
        {
            double decay = new SubGenerator(Matrix.Create(members.Length, members.Length, (i, j) => law.Rates[members[i], members[j]])).DecayRate;
            depth[members[0]] = phases.Where(j => Leads(members[0], j)).Max(j => depth[j]) + (LawParts.Ties(decay, law.DecayRate, doubt) ? 1 : 0);
        }

        // The constant is read off far out, and doubted by how much it still moves there.
        double slope = Math.Max(0, depth.Max() - 1), far = Math.Min(1e6, 100 * Math.Pow(10, 100.0 / (slope + 1))) / law.DecayRate;
        double ConstantAt(double u) => law.LogSurvival(u) + law.DecayRate * u - slope * Math.Log(u);
        double constant = ConstantAt(2 * far), drift = Math.Abs(constant - ConstantAt(far));
        return new Asymptote(1, 1 / law.DecayRate, Slope: slope, LogConstant: double.IsFinite(drift) ? constant : 0)
        {
            ScaleDoubt = doubt,
            ConstantDoubt = double.IsFinite(drift) ? 100 * drift + 1e7 * doubt : double.PositiveInfinity,
        };
    }

    // Only the shortest paths to absorption count: with n phases on them, P(S ≤ t) ≈ α·N^(n−1)·exits·t^n/n! for the moves N.
    private static Asymptote LowerOfChain(PhaseTypeLaw law)
    {
        var moves = Matrix.Create(law.Phases, law.Phases, (i, j) => i == j ? 0 : law.Rates[i, j]);
        var (row, length, logScale) = (law.Initial, law.OriginIndex, 0.0);
        for (int step = 1; step < length; step++)
        {
            row *= moves;
            double largest = row.Max();
            (row, logScale) = ([.. row.Select(entry => entry / largest)], logScale + Math.Log(largest));
        }

        return new Asymptote(Slope: -length, LogConstant: logScale + Math.Log(Matrix.Dot(row, law.Exits)) - SpecialFunctions.GammaLn(length + 1));
    }
}
