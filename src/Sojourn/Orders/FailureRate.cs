using Sojourn.Laws;

namespace Sojourn.Orders;

/// <summary>Classifies a law by its failure rate on all of [0, ∞): increasing means that ln P(S > t) is concave, decreasing that it is convex.</summary>
internal static class FailureRate
{
    public static FailureRateClass Of(Law law) => Explain(law).Class;

    public static FailureRateFinding Explain(Law law, CancellationToken cancellationToken = default)
    {
        if (law.IsDeterministic)
        {
            return Closed(FailureRateClass.Increasing, "the rate is zero until the one value");
        }

        // An increasing rate allows an atom only at the upper end, and a decreasing one only at 0.
        if (law.Atoms.Values.FirstOrDefault(value => value > 0 && (law.IsDiscrete || value < law.Maximum)) is > 0 and var atom)
        {
            return Closed(FailureRateClass.Neither, law.IsDiscrete
                ? $"the rate is infinite at each value, such as {Wording.Number(atom)}, and zero between them"
                : $"the rate is infinite at the atom {Wording.Number(atom)} and finite on both sides");
        }

        (double Weight, Law Law)[] parts = [.. LawParts.Continuous(law)];
        if (law.Atoms.Count == 0 && parts.All(part => LawParts.Same(part.Law, parts[0].Law)) && OfFamily(parts[0].Law) is { } known)
        {
            return known;
        }

        return double.IsPositiveInfinity(law.Maximum) && parts.All(part => OfFamily(part.Law)?.Class is FailureRateClass.Decreasing or FailureRateClass.Constant)
            ? Closed(FailureRateClass.Decreasing, "a mixture of laws whose rates never rise has a falling rate")
            : HazardScan.Classify(law, parts, cancellationToken);
    }

    private static FailureRateFinding? OfFamily(Law part) => part switch
    {
        ExponentialLaw => Closed(FailureRateClass.Constant, "the law is exponential"),
        GammaLaw law => ByShape("gamma", law.Shape),
        WeibullLaw law => ByShape("Weibull", law.Shape),
        UniformLaw => Closed(FailureRateClass.Increasing, "the rate is 1/(max − t)"),
        LomaxLaw => Closed(FailureRateClass.Decreasing, "the rate is shape/(scale + t)"),
        LogNormalLaw => Closed(FailureRateClass.Neither, "a lognormal rate rises from zero and falls back to it"),
        InverseGaussianLaw => Closed(FailureRateClass.Neither, "an inverse Gaussian rate rises from zero, then falls to its limit"),

        // The rate is shape/(t·(1 − (t/max)^shape)), which rises from where (1 + shape)·(t/max)^shape reaches 1.
        ParetoLaw law when (1 + law.Shape) * Math.Pow(law.Minimum / law.Maximum, law.Shape) >= 1 - LawParts.Rounding =>
            Closed(FailureRateClass.Increasing, "max is so close to min that the rate rises all the way"),
        ParetoLaw => Closed(FailureRateClass.Neither, "the rate is zero below min, jumps there and then falls"),
        _ => null,
    };

    private static FailureRateFinding ByShape(string family, double shape) =>
        Closed(shape > 1 ? FailureRateClass.Increasing : FailureRateClass.Decreasing, $"a {family} law with a shape {(shape > 1 ? "above" : "below")} 1");

    private static FailureRateFinding Closed(FailureRateClass kind, string why) => new(kind, Basis.ClosedForm.Says(why));
}
