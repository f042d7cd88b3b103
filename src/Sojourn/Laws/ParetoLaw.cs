using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

/// <summary>The Pareto law, bounded if its maximum is finite.</summary>
internal sealed class ParetoLaw : Law
{
    // The unbounded law is its minimum plus this.
    private readonly LomaxLaw excess;

    public ParetoLaw(double shape, double min, double max)
    {
        excess = new LomaxLaw(shape, Require.Positive(min, "min"));
        Minimum = min;
        Maximum = double.IsPositiveInfinity(max) ? max : Require.Positive(max, "max");
        Require.That(max > min, "max must be larger than min.");
        Kept = -Elementary.ExpM1(-shape * LogRatio(max, min));
    }

    public double Shape => excess.Shape;

    public override double Minimum { get; }

    public override double Maximum { get; }

    /// <summary>The probability that the unbounded law lies below the maximum.</summary>
    public double Kept { get; }

    public bool IsBounded => double.IsFinite(Maximum);

    internal override double DecayRate => IsBounded ? double.PositiveInfinity : 0;

    internal override double TailIndex => IsBounded ? double.PositiveInfinity : Shape;

    internal override double[] Kinks => IsBounded ? [Minimum, Maximum] : [Minimum];

    public static ParetoLaw WithMean(double shape, double mean, double max)
    {
        Require.That(max > mean, "max must be larger than mean.");
        double Surplus(double min) => new ParetoLaw(shape, min, max).Mean - mean;
        Require.That(Surplus(Limits.SmallestScale) < 0, "no min gives so small a mean. Raise the shape or the mean, or lower max.");
        return new ParetoLaw(shape, Roots.Increasing(Surplus, Limits.SmallestScale, mean), max);
    }

    public override double Survival(double x) => Math.Exp(LogSurvival(x));

    public override double Cdf(double x) => x <= Minimum ? 0 : x >= Maximum ? 1 : -Elementary.ExpM1(-Shape * LogRatio(x, Minimum)) / Kept;

    public override string ToString() => $"pareto(shape={Spec.Number(Shape)},min={Spec.Number(Minimum)}{(IsBounded ? $",max={Spec.Number(Maximum)}" : "")})";

    internal override double LogDensity(double x) =>
        x < Minimum || x > Maximum ? double.NegativeInfinity : Math.Log(Shape / (Minimum * Kept)) - (Shape + 1) * LogRatio(x, Minimum);

    internal override double LogSurvival(double x) =>
        x <= Minimum ? 0 : x >= Maximum ? double.NegativeInfinity : Math.Log(-Elementary.ExpM1(-Shape * LogRatio(Maximum, x)) / Kept) - Shape * LogRatio(x, Minimum);

    internal override double MomentBelow(int order, double x) => MomentBetween(order, Minimum, Math.Clamp(x, Minimum, Maximum));

    internal override double MomentAbove(int order, double x) => MomentBetween(order, Math.Clamp(x, Minimum, Maximum), Maximum);

    internal override Complex Transform(Complex s)
    {
        if (!IsBounded)
        {
            return Complex.Exp(-s * Minimum) * excess.Transform(s);
        }

        if (!Oscillates(s))
        {
            return LawIntegrals.DirectTransform(this, s, complement: false, [Maximum - 1 / s.Magnitude, Maximum - 40 / s.Magnitude]);
        }

        // The unbounded law, less its part beyond the maximum. Both continue analytically to the left of the imaginary axis.
        Complex Beyond(double start) => Complex.Exp(-s * start - Shape * LogRatio(start, Minimum)) * ContinuedExcess(s * start);
        return (Beyond(Minimum) - Beyond(Maximum)) / Kept;
    }

    internal override Complex TransformComplement(Complex s)
    {
        if (!IsBounded)
        {
            return UnboundedComplement(s);
        }

        // Beyond the maximum the unbounded law is a stretched copy of itself. Taking that off is quick, if little cancels.
        if (s is { Real: >= 0, Imaginary: not 0 } && UnboundedComplement(s) is var whole
            && whole - Math.Pow(Minimum / Maximum, Shape) * UnboundedComplement(s * (Maximum / Minimum)) is var kept && kept.Magnitude > whole.Magnitude / 8)
        {
            return kept / Kept;
        }

        return Oscillates(s) ? 1 - Transform(s) : LawIntegrals.DirectTransform(this, s, complement: true, [Maximum - 1 / s.Magnitude, Maximum - 40 / s.Magnitude]);
    }

    internal override double Inverse(double p, double q) =>
        Math.Min(Maximum, Minimum * Math.Exp(-(p < q ? Elementary.Log1P(-p * Kept) : Math.Log(q * Kept + Math.Pow(Minimum / Maximum, Shape))) / Shape));

    private protected override Law Stretch(double factor) => new ParetoLaw(Shape, Minimum * factor, Maximum * factor);

    private static double LogRatio(double larger, double smaller) =>
        double.IsFinite(larger / smaller) ? Elementary.Log1P((larger - smaller) / smaller) : Math.Log(larger) - Math.Log(smaller);

    private Complex UnboundedComplement(Complex s)
    {
        var unshifted = excess.TransformComplement(s);
        return unshifted - (1 - unshifted) * Elementary.ExpM1(-s * Minimum);
    }

    private bool Oscillates(Complex s) => Math.Abs(s.Imaginary) * (Maximum - Minimum) > 50 && Math.Abs(s.Imaginary) > Math.Abs(s.Real);

    // The transform of a Lomax law of scale 1, for z within 135° of the positive axis.
    private Complex ContinuedExcess(Complex z) =>
        Shape * LawIntegrals.RotatedTransform(log => -(Shape + 1) * Elementary.Log1P(Complex.Exp(log)), [1e-17 / Shape, 0.1 / Shape, 50 / Shape, Quadrature.Huge], Math.PI / 2, z, complement: false);

    private double MomentBetween(int order, double from, double to)
    {
        if (from == to)
        {
            return 0;
        }

        double power = order - Shape, span = LogRatio(to, from);
        double integral = power == 0 ? span : Elementary.ExpM1(power * span) / power;
        return Shape / Kept * Math.Pow(Minimum, order) * Math.Pow(from / Minimum, power) * integral;
    }
}
