using Sojourn.Laws;

namespace Sojourn.Orders;

/// <summary>Takes laws apart, and recognises one law under two spellings.</summary>
internal static class LawParts
{
    /// <summary>Parameters and means this close are equal as written: the difference is rounding.</summary>
    public const double Rounding = 1e-13;

    /// <summary>The relative error allowed for in a law's computed probabilities, and in their logarithms far out.</summary>
    public const double Noise = 1e-11;

    /// <summary>The most continuous parts that a numerical check takes on; its work grows with their square.</summary>
    public const int MostParts = 200;

    public static bool Ties(double a, double b, double tolerance = Rounding) => a == b || Math.Abs(a - b) <= tolerance * Math.Min(Math.Abs(a), Math.Abs(b));

    /// <summary>Everything but the atoms, with mixtures opened and every exponential law written as one.</summary>
    public static IEnumerable<(double Weight, Law Law)> Continuous(Law law) => law switch
    {
        { IsDiscrete: true } => [],
        MixtureLaw mixture => mixture.Parts.SelectMany(part => Continuous(part.Law).Select(inner => (part.Weight * inner.Weight, inner.Law))),
        { Mean: < Limits.SmallestScale or > Limits.LargestScale } => [(1, law)],
        _ when law.IsExponential || (law is PhaseTypeLaw && SamePhaseType(law, Law.Exponential(law.Mean))) => [(1, Law.Exponential(law.Mean))],
        PhaseTypeLaw chain when IsParallel(chain) => chain.Initial.Select((weight, i) => (weight, Law.Exponential(1 / chain.Exits[i]))),
        _ => [(1, law)],
    };

    /// <summary>Whether two continuous parts are the same law.</summary>
    public static bool Same(Law a, Law b) => (a, b) switch
    {
        (ExponentialLaw, ExponentialLaw) => Ties(a.Mean, b.Mean),
        (GammaLaw x, GammaLaw y) => Ties(x.Shape, y.Shape) && Ties(x.Mean, y.Mean),
        (WeibullLaw x, WeibullLaw y) => Ties(x.Shape, y.Shape) && Ties(x.Mean, y.Mean),
        (InverseGaussianLaw x, InverseGaussianLaw y) => Ties(x.Shape, y.Shape) && Ties(x.Mean, y.Mean),
        (LogNormalLaw x, LogNormalLaw y) => Ties(x.Sigma, y.Sigma) && Ties(x.Mean, y.Mean),
        (LomaxLaw x, LomaxLaw y) => Ties(x.Shape, y.Shape) && Ties(x.Scale, y.Scale),
        (ParetoLaw x, ParetoLaw y) => Ties(x.Shape, y.Shape) && Ties(x.Minimum, y.Minimum) && Ties(x.Maximum, y.Maximum),
        (UniformLaw, UniformLaw) => Ties(a.Minimum, b.Minimum) && Ties(a.Maximum, b.Maximum),
        (PhaseTypeLaw, _) or (_, PhaseTypeLaw) => SamePhaseType(a, b),
        _ => a.Equals(b),
    };

    /// <summary>One phase-type law has many representations, so compare what they describe: the mean, both ends and the density.</summary>
    public static bool SamePhaseType(Law a, Law b) =>
        Ties(a.Mean, b.Mean) && a.AsPhaseType is { } x && b.AsPhaseType is { } y
        && x.OriginIndex == y.OriginIndex && Ties(x.DecayRate, y.DecayRate, Math.Max(DecayDoubt(x), DecayDoubt(y)))
        && ScanGrid.Within(x).All(t => x.LogDensity(t) is var log && (log < -600 || Math.Abs(log - y.LogDensity(t)) <= Math.Max(NoiseOf(x, t, log), NoiseOf(y, t, log))));

    /// <summary>The error allowed for in the logarithm of a probability or density of this part at t.</summary>
    public static double NoiseOf(Law part, double t, double log) => part switch
    {
        DiscreteLaw or UniformLaw => 1e-14 * Math.Max(1, Math.Abs(log)),
        PhaseTypeLaw chain => Noise * Math.Max(1, Math.Abs(log)) + 1e-14 * chain.Rates.Norm() * t,
        _ => Noise * Math.Max(1, Math.Abs(log)),
    };

    /// <summary>The relative error of a decay rate found beside much faster rates.</summary>
    public static double DecayDoubt(PhaseTypeLaw chain) => Math.Max(Rounding, 1e-15 * chain.Rates.Norm() / chain.DecayRate);

    /// <summary>The law of factor × S, or null if a parameter would leave its range.</summary>
    public static Law? TryScale(Law law, double factor)
    {
        try
        {
            return law.Scaled(factor);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static bool IsParallel(PhaseTypeLaw chain) =>
        chain.Exits.Index().All(exit => exit.Item == -chain.Rates[exit.Index, exit.Index] && exit.Item is >= Limits.SmallestScale and <= Limits.LargestScale)
        && chain.Initial.All(weight => weight > 0);
}
