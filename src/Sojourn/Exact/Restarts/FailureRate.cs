using Sojourn.Laws;

namespace Sojourn.Exact.Restarts;

/// <summary>The families whose failure rate is known to be monotone. False means only that it is not known.</summary>
internal static class FailureRate
{
    public static bool Increases(Law law) => law.IsDeterministic || law.IsExponential || law is UniformLaw or GammaLaw { Shape: >= 1 } or WeibullLaw { Shape: >= 1 };

    // Mixing keeps a decreasing failure rate, but not an increasing one.
    public static bool Decreases(Law law) =>
        law.IsExponential || law is LomaxLaw or GammaLaw { Shape: <= 1 } or WeibullLaw { Shape: <= 1 } || (law is MixtureLaw mixture && mixture.Parts.All(part => Decreases(part.Law)));
}
