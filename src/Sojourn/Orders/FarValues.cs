using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Orders;

/// <summary>Logarithms of a part's probabilities and transform where the values underflow. Null means only that it is below <see cref="LogFloor"/>.</summary>
internal static class FarValues
{
    public const double LogFloor = -650;

    public static double? LogSurvival(Law part, double t)
    {
        // The matrix exponential of a long chain spans more than a double can hold this far out.
        double log = part.LogSurvival(t);
        return part is PhaseTypeLaw chain && !(log > LogFloor) && (chain.Phases - 1) * Math.Log(1 + chain.Rates.Norm() * t) > -LogFloor ? null : log;
    }

    public static double? LogCdf(Law part, double t) => Math.Log(part.Cdf(t)) is var log && (log > LogFloor || t <= part.Minimum || part.IsDiscrete) ? log : part switch
    {
        LogNormalLaw law => Gaussian.LogSurvival((law.Mu - Math.Log(t)) / law.Sigma),
        WeibullLaw law => law.Shape * (Math.Log(t) - Math.Log(law.Scale)),
        GammaLaw law => LogLowerGamma(law.Shape, t / law.Scale),
        InverseGaussianLaw law => LogLowerInverseGaussian(Math.Sqrt(law.Shape / t), t / law.Mean),
        _ => null,
    };

    public static double? LogTransform(Law part, double s) => part switch
    {
        DiscreteLaw => Math.Log(ShiftedTransform(part.Atoms, s)) - s * part.Minimum,
        UniformLaw when s * (part.Maximum - part.Minimum) is var width => Math.Log(-Elementary.ExpM1(-width) / width) - s * part.Minimum,
        GammaLaw law => -law.Shape * Elementary.Log1P(s * law.Scale),
        InverseGaussianLaw law => -2 * law.Mean * s / (1 + Math.Sqrt(1 + s / law.DecayRate)),
        _ => Math.Log(part.Transform(s)) is > LogFloor and var log ? log : null,
    };

    /// <summary>ln of the integral of P(S > u) over u > t, or of P(S ≤ u) over u &lt; t, and its error. Null if it cannot be computed.</summary>
    public static Estimate? LogTailArea(Law part, double t, bool above)
    {
        double LogTail(double u) => (above ? LogSurvival(part, u) : LogCdf(part, u)) ?? double.NaN;
        double start = LogTail(t);
        if (!double.IsFinite(start))
        {
            return double.IsNaN(start) ? null : new Estimate(start, 0);
        }

        double[] shares = [0, .. Enumerable.Range(-16, above ? 57 : 17).Select(decade => Math.Pow(10, decade))];
        var area = Quadrature.Integrate(share => Math.Exp(Math.Min(0, LogTail(t * (above ? 1 + share : 1 - share)) - start)), shares, 1e-6);
        return area.Value > 1e-13 && part.TailIndex > 1.5 ? new Estimate(start + Math.Log(area.Value) + Math.Log(t), 0.01 + area.RelativeError + LawParts.NoiseOf(part, t, start)) : null;
    }

    private static double ShiftedTransform(Atoms atoms, double s)
    {
        var sum = default(CompensatedSum);
        for (int i = 0, end = atoms.CountUpTo(atoms.Values[0] + 745 / s); i < end; i++)
        {
            sum.Add(atoms.Masses[i] * Math.Exp(-s * (atoms.Values[i] - atoms.Values[0])));
        }

        return sum.Value;
    }

    private static double LogLowerGamma(double shape, double x) => GammaFunctions.LogPoissonTerm(shape, x) + Math.Log(GammaFunctions.LowerOverPoissonTerm(shape, x));

    private static double LogLowerInverseGaussian(double root, double share) =>
        Gaussian.LogDensity(root * (1 - share)) + Math.Log(Gaussian.MillsRatio(root * (1 - share)) + Gaussian.MillsRatio(root * (1 + share)));
}
