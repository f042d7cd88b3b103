using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Laws;

/// <summary>Expectations under any law: a sum over its atoms and quadrature over its density.</summary>
internal static class LawIntegrals
{
    public static double[] Landmarks(Law law)
    {
        double[] lower = [1e-100, 1e-30, 1e-12, 1e-4, 0.1], upper = [0.5, 0.1, 1e-4, 1e-12, 1e-30, 1e-100, 1e-300];
        return [.. lower.Select(law.Quantile).Concat(upper.Select(law.UpperQuantile)).Concat(law.Kinks).Where(x => x is > Quadrature.Tiny and < Quadrature.Huge).Distinct().Order()];
    }

    /// <summary>E[f(S); from &lt; S ≤ to]. <paramref name="hints"/> are points where f has a kink or a narrow peak.</summary>
    public static Estimate Expect(this Law law, Func<double, double> f, double from = -1, double to = double.PositiveInfinity, ReadOnlySpan<double> hints = default, double tolerance = 1e-12) =>
        PointMasses(law, f, from, to)
        + Quadrature.Integrate(x => law.Density(x) is > 0 and var density ? density * f(x) : 0, law.Splits(from, to, hints), tolerance);

    /// <summary>E[e^logF(S); from &lt; S ≤ to], for an f that may overflow where the density underflows. The caller knows that it is finite.</summary>
    public static Estimate ExpectExp(this Law law, Func<double, double> logF, double from = -1, double to = double.PositiveInfinity, ReadOnlySpan<double> hints = default, double tolerance = 1e-12) =>
        PointMasses(law, x => Math.Exp(logF(x)), from, to)
        + Quadrature.Integrate(x => law.LogDensity(x) is > double.NegativeInfinity and var log ? Math.Exp(log + logF(x)) : 0, law.Splits(from, to, hints), tolerance);

    /// <summary>The points at which to split an integral of the density over (from, to); none for a discrete law.</summary>
    public static double[] Splits(this Law law, double from = -1, double to = double.PositiveInfinity, ReadOnlySpan<double> hints = default)
    {
        double first = Math.Max(Math.Max(from, law.Minimum), Quadrature.Tiny), last = Math.Min(Math.Min(to, law.Maximum), Quadrature.Huge);
        if (law.IsDiscrete || first >= last)
        {
            return [];
        }

        // Without the two extra points a vast last or first piece could miss the mass beside its inner end.
        List<double> points = [.. law.Landmarks, .. hints];
        double outermost = Math.Max(first, points.Max()), innermost = Math.Min(last, points.Min());
        points.AddRange([outermost * 1.01, outermost * 4, outermost * 1e3, innermost * 0.99, innermost / 4, innermost / 1e3]);
        points.RemoveAll(x => !(x > first && x < last));
        points.Sort();
        return [first, .. points, last];
    }

    /// <summary>
    /// E e^(−sS), or its complement, along the ray x = origin + r·e^(−iθ), which turns the oscillation of e^(−sx) into decay.
    /// The density must be analytic in the sector that θ sweeps, and <paramref name="maxTurn"/> keeps its modulus moderate there.
    /// </summary>
    /// <param name="logDensity">ln of the density of S − origin, given ln(x − origin).</param>
    /// <param name="splits">Where to split the integral over r: the scales on which the density changes.</param>
    /// <param name="maxTurn">The largest angle to turn by.</param>
    /// <param name="s">The argument, with Re s ≥ 0.</param>
    /// <param name="complement">Whether to return one minus the transform.</param>
    public static Complex RotatedTransform(Func<Complex, Complex> logDensity, ReadOnlySpan<double> splits, double maxTurn, Complex s, bool complement)
    {
        double turn = Math.Clamp(s.Phase, -maxTurn, maxTurn), scale = 1 / s.Magnitude;
        var direction = Complex.FromPolarCoordinates(1, -turn);
        var along = s * direction;
        double first = splits[0], last = splits[^1];
        if (!complement)
        {
            first = Math.Max(Quadrature.Tiny, Math.Min(first, scale * 1e-18));
            last = Math.Min(last, 750 / Math.Max(along.Real, 1e-290));
        }

        List<double> points = [.. splits, scale, 40 * scale];
        points.RemoveAll(r => !(r > first && r < last));
        points.Sort();
        Complex Integrand(double r)
        {
            var log = logDensity(new Complex(Math.Log(r), -turn));
            return log.Real < -745 ? 0 : complement ? -Complex.Exp(log) * Elementary.ExpM1(-along * r) : Complex.Exp(log - along * r);
        }

        return direction * Quadrature.IntegrateComplex(Integrand, [first, .. points, last], 1e-13).Value;
    }

    /// <summary>The same along the real axis, for a law whose tail is light enough or whose support is bounded.</summary>
    public static Complex DirectTransform(Law law, Complex s, bool complement, ReadOnlySpan<double> hints = default)
    {
        Complex Integrand(double x)
        {
            double log = law.LogDensity(x);
            return Math.Max(log, log - s.Real * x) < -745 ? 0
                : !complement ? Complex.Exp(log - s * x)
                : s.Real * x < -1 ? Math.Exp(log) - Complex.Exp(log - s * x)
                : -Math.Exp(log) * Elementary.ExpM1(-s * x);
        }

        double scale = 1 / s.Magnitude;
        return Quadrature.IntegrateComplex(Integrand, law.Splits(hints: [.. hints, law.Minimum + scale, law.Minimum + 40 * scale]), 1e-13).Value;
    }

    private static Estimate PointMasses(Law law, Func<double, double> f, double from, double to)
    {
        var (atoms, sum, size) = (law.Atoms, default(CompensatedSum), 0.0);
        for (int i = atoms.CountUpTo(from), end = atoms.CountUpTo(to); i < end; i++)
        {
            double term = atoms.Masses[i] * f(atoms.Values[i]);
            sum.Add(term);
            size += Math.Abs(term);
        }

        // A gamma law of tiny shape keeps real mass below the smallest double.
        if (!law.IsDiscrete && from <= 0 && to > 0 && law.Cdf(Quadrature.Tiny) - atoms.MassAt(0) is > 1e-17 and var unresolved)
        {
            sum.Add(unresolved * f(Quadrature.Tiny));
        }

        return new Estimate(sum.Value, 4 * Elementary.MachineEpsilon * size);
    }
}
