using System.Numerics;
using MathNet.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

internal sealed class WeibullLaw : Law
{
    public WeibullLaw(double shape, double mean)
    {
        Shape = Require.Between(shape, 0.05, 1000, "shape");
        Mean = Require.Positive(mean, "mean");
        Scale = shape == 1 ? mean : mean / SpecialFunctions.Gamma(1 + 1 / shape);
    }

    public double Shape { get; }

    public double Scale { get; }

    public override double Mean { get; }

    internal override double DecayRate => Shape < 1 ? 0 : Shape == 1 ? 1 / Scale : double.PositiveInfinity;

    internal override double OriginIndex => Shape;

    internal override bool IsExponential => Shape == 1;

    internal override PhaseTypeLaw? AsPhaseType => IsExponential ? PhaseTypeLaw.InSeries(1, Mean) : null;

    private RayRule Ray => field ??= new RayRule(
        w => Math.Log(Shape) + Shape * w - Complex.Exp(Shape * w), Scale, -42 / Shape, Math.Log(80 + 6 / Shape) / Shape, 0.6 / Shape);

    public override double Survival(double x) => Math.Exp(-Hazard(x));

    public override double Cdf(double x) => 0 - Elementary.ExpM1(-Hazard(x));

    public override string ToString() => $"weibull(shape={Spec.Number(Shape)},mean={Spec.Number(Mean)})";

    internal override double LogDensity(double x) =>
        double.IsFinite(Hazard(x)) ? Math.Log(Shape / Scale) + (Shape == 1 ? 0 : (Shape - 1) * (Math.Log(x) - Math.Log(Scale))) - Hazard(x) : double.NegativeInfinity;

    internal override double LogSurvival(double x) => -Hazard(x);

    internal override double MomentBelow(int order, double x) => RawMoment(order) * GammaFunctions.Lower(1 + order / Shape, Hazard(x));

    internal override double MomentAbove(int order, double x) => RawMoment(order) * GammaFunctions.Upper(1 + order / Shape, Hazard(x));

    internal override Complex Transform(Complex s) => s == 0 ? 1 : IsExponential ? 1 / (1 + s * Mean) : Integrated(s, complement: false);

    internal override Complex TransformComplement(Complex s) => s == 0 ? 0 : IsExponential ? s * Mean / (1 + s * Mean) : Integrated(s, complement: true);

    internal override double Inverse(double p, double q) => AtHazard(p < q ? -Elementary.Log1P(-p) : -Math.Log(q));

    private protected override Law Stretch(double factor) => new WeibullLaw(Shape, Mean * factor);

    private double Hazard(double x) => x <= 0 ? 0 : Math.Pow(x / Scale, Shape);

    private double AtHazard(double hazard) => Scale * Math.Pow(hazard, 1 / Shape);

    private double RawMoment(int order) => order == 1 ? Mean : Math.Pow(Scale, order) * SpecialFunctions.Gamma(1 + order / Shape);

    private Complex Integrated(Complex s, bool complement)
    {
        if (s.Real < 0)
        {
            // Where e^(−sx) times the survival peaks.
            double peak = Scale * Math.Pow(-s.Real * Scale / Shape, 1 / (Shape - 1));
            bool overflows = -s.Real * peak * (1 - 1 / Shape) > 709;
            return overflows ? (complement ? double.NegativeInfinity : double.PositiveInfinity) : LawIntegrals.DirectTransform(this, s, complement, [peak]);
        }

        if (complement && s.Imaginary != 0)
        {
            return Ray.Complement(s);
        }

        double logScale = Math.Log(Scale), logShape = Math.Log(Shape), bulk = 1 + 1 / Shape;
        double shortest = complement ? Scale : Math.Min(Scale, 1 / s.Magnitude);
        double[] splits = [Math.Max(Quadrature.Tiny, shortest * Math.Pow(1e-17, 1 / Shape)), AtHazard(1e-6), AtHazard(0.02), AtHazard(bulk), AtHazard(10 + bulk), AtHazard(80 + 6 * bulk)];
        Complex LogDensityAt(Complex log) => logShape - log + Shape * (log - logScale) - Complex.Exp(Shape * (log - logScale));
        return LawIntegrals.RotatedTransform(LogDensityAt, splits, Math.PI / (4 * Shape), s, complement);
    }
}
