using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

internal sealed class UniformLaw : Law
{
    public UniformLaw(double min, double max)
    {
        Minimum = Require.NonNegative(min, "min");
        Maximum = Require.Positive(max, "max");
        Require.That(max > min, "max must not be less than min.");
    }

    public override double Minimum { get; }

    public override double Maximum { get; }

    public override double Mean => (Minimum + Maximum) / 2;

    public override double Variance => Width * Width / 12;

    internal override double DecayRate => double.PositiveInfinity;

    internal override double OriginIndex => Minimum == 0 ? 1 : double.PositiveInfinity;

    internal override double[] Kinks => [Minimum, Maximum];

    internal override double[] Landmarks => [Math.Max(Minimum, Maximum * 1e-17), Mean, Maximum];

    private double Width => Maximum - Minimum;

    public override double Survival(double x) => Math.Clamp((Maximum - x) / Width, 0, 1);

    public override double Cdf(double x) => Math.Clamp((x - Minimum) / Width, 0, 1);

    public override string ToString() => $"uniform(min={Spec.Number(Minimum)},max={Spec.Number(Maximum)})";

    internal override double LogDensity(double x) => x >= Minimum && x <= Maximum ? -Math.Log(Width) : double.NegativeInfinity;

    internal override double MomentBelow(int order, double x) => Cdf(x) * MeanPower(order, Minimum, Math.Clamp(x, Minimum, Maximum));

    internal override double MomentAbove(int order, double x) => Survival(x) * MeanPower(order, Math.Clamp(x, Minimum, Maximum), Maximum);

    internal override Complex Transform(Complex s) => s == 0 ? 1 : Complex.Exp(-s * Minimum) * -Elementary.ExpM1(-s * Width) / (s * Width);

    internal override Complex TransformComplement(Complex s)
    {
        var z = s * Width;
        if (z.Magnitude > 0.5)
        {
            return 1 - Transform(s);
        }

        Complex unshifted = 0, term = z / 2;
        for (int n = 3; n < 20; term *= -z / n++)
        {
            unshifted += term;
        }

        return unshifted - (1 - unshifted) * Elementary.ExpM1(-s * Minimum);
    }

    internal override double Inverse(double p, double q) => p < q ? Minimum + p * Width : Maximum - q * Width;

    private protected override Law Stretch(double factor) => Uniform(Minimum * factor, Maximum * factor);

    // The mean of x^order over [from, to], without subtracting close powers.
    private static double MeanPower(int order, double from, double to)
    {
        double sum = 0;
        for (int i = 0; i <= order; i++)
        {
            sum += Math.Pow(from, i) * Math.Pow(to, order - i);
        }

        return sum / (order + 1);
    }
}
