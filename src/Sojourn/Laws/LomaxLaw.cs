using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

internal sealed class LomaxLaw(double shape, double scale) : Law
{
    public double Shape { get; } = Require.Between(shape, 0.1, 1e6, "shape");

    public double Scale { get; } = Require.Positive(scale, "scale");

    internal override double DecayRate => 0;

    internal override double TailIndex => Shape;

    internal override double OriginIndex => 1;

    // The ray reaches as far as the mean has mass.
    private RayRule Ray => field ??= new RayRule(
        w => Math.Log(Shape) + w - (Shape + 1) * Elementary.Log1P(Complex.Exp(w)), Scale, Math.Log(1e-18 / Shape), Math.Log(Elementary.ExpM1(62 / Math.Max(Shape - 1, 0.12))), Math.PI / 4);

    public override double Survival(double x) => Math.Exp(LogSurvival(x));

    public override double Cdf(double x) => 0 - Elementary.ExpM1(LogSurvival(x));

    public override string ToString() => $"lomax(shape={Spec.Number(Shape)},scale={Spec.Number(Scale)})";

    internal override double LogDensity(double x) => Math.Log(Shape / Scale) - (Shape + 1) * Elementary.Log1P(x / Scale);

    internal override double LogSurvival(double x) => x <= 0 ? 0 : -Shape * Elementary.Log1P(x / Scale);

    // Beyond x the excess is again Lomax, with scale + x for its scale.
    internal override double MomentAbove(int order, double x)
    {
        if (order >= Shape || double.IsPositiveInfinity(x))
        {
            return double.IsPositiveInfinity(x) ? 0 : double.PositiveInfinity;
        }

        x = Math.Max(x, 0);
        double sum = 0, excess = 1;
        for (int j = 0; j <= order; j++)
        {
            sum += excess * Math.Pow(x / (Scale + x), order - j);
            excess *= (order - j) / (Shape - j - 1);
        }

        return sum * (x == 0 ? Math.Pow(Scale, order) : Math.Exp(LogSurvival(x) + order * Math.Log(Scale + x)));
    }

    internal override double MomentBelow(int order, double x) => double.IsPositiveInfinity(x) ? Moment(order) : base.MomentBelow(order, x);

    internal override Complex Transform(Complex s) => s == 0 ? 1 : Rotated(s, complement: false);

    internal override Complex TransformComplement(Complex s) => s == 0 ? 0 : s.Imaginary != 0 ? Ray.Complement(s) : Rotated(s, complement: true);

    internal override double Inverse(double p, double q) => Scale * Elementary.ExpM1(-(p < q ? Elementary.Log1P(-p) : Math.Log(q)) / Shape);

    private protected override Law Stretch(double factor) => new LomaxLaw(Shape, Scale * factor);

    // In units of the scale. The complement is s times the transform of the survival, which the exponential then cuts off.
    private Complex Rotated(Complex s, bool complement)
    {
        var z = s * Scale;
        double power = complement ? Shape : Shape + 1;
        double[] splits = [1e-17 / Shape, 1e-6 / Shape, 0.1 / Shape, 3 / Shape, 50 / Shape, 1e4 / Shape, 1e10 / Shape, Quadrature.Huge];

        // For a large shape the survival is nearly exponential, and would itself oscillate on the imaginary axis.
        var integral = LawIntegrals.RotatedTransform(log => -power * Elementary.Log1P(Complex.Exp(log)), splits, Math.PI / 3, z, complement: false);
        return (complement ? z : Shape) * integral;
    }
}
