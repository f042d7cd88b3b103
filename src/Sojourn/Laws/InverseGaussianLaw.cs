using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

internal sealed class InverseGaussianLaw : Law
{
    public InverseGaussianLaw(double mean, double shape)
    {
        Mean = Require.Positive(mean, "mean");
        Shape = Require.Positive(shape, "shape");
        Require.Between(shape / mean, 1e-6, 1e9, "shape ÷ mean");
    }

    public override double Mean { get; }

    public double Shape { get; }

    public override double Variance => Mean * Mean * Mean / Shape;

    internal override double DecayRate => Shape / (2 * Mean * Mean);

    public override double Survival(double x) => Math.Exp(LogSurvival(x));

    public override double Cdf(double x)
    {
        if (x <= 0 || x > Mean)
        {
            return x <= 0 ? 0 : -Elementary.ExpM1(LogSurvival(x));
        }

        var (near, far) = Scores(x);
        return Gaussian.Survival(-near) + Math.Exp(Gaussian.LogDensity(near)) * Gaussian.MillsRatio(far);
    }

    public override string ToString() => $"invgauss(mean={Spec.Number(Mean)},shape={Spec.Number(Shape)})";

    internal override double LogDensity(double x) =>
        x is > 0 and < double.PositiveInfinity ? Gaussian.LogDensity(Scores(x).Near) + (Math.Log(Shape) - 3 * Math.Log(x)) / 2 : double.NegativeInfinity;

    internal override double LogSurvival(double x)
    {
        if (x <= Mean || x > Mean * 1e200)
        {
            return x <= Mean ? Elementary.Log1P(-Cdf(x)) : -DecayRate * x;
        }

        // Far out the two Mills ratios nearly cancel, so integrate the slope between them instead (Gauss, two points).
        var (near, far) = Scores(x);
        double width = 2 * Math.Sqrt(Shape / x), middle = near + width / 2, offset = width / Math.Sqrt(12);
        double difference = width > 2e-3 * Math.Max(1, near)
            ? Gaussian.MillsRatio(near) - Gaussian.MillsRatio(far)
            : width / 2 * (MillsDescent(middle - offset) + MillsDescent(middle + offset));
        return Gaussian.LogDensity(near) + Math.Log(difference);
    }

    internal override double MomentAbove(int order, double x)
    {
        if (x > 0)
        {
            return this.Expect(s => Math.Pow(s, order), from: x).Value;
        }

        double before = 1, moment = Mean;
        for (int n = 2; n <= order; n++)
        {
            (before, moment) = (moment, Mean * Mean * ((2 * n - 3) * moment / Shape + before));
        }

        return moment;
    }

    internal override Complex Transform(Complex s) => Complex.Exp(Exponent(s));

    internal override Complex TransformComplement(Complex s) => -Elementary.ExpM1(Exponent(s));

    // The transform is still finite at its abscissa.
    internal override bool DivergesAt(double s) => -s > DecayRate;

    private protected override Law Stretch(double factor) => new InverseGaussianLaw(Mean * factor, Shape * factor);

    // 1 − z·M(z), minus the derivative of the Mills ratio, without the subtraction where that would cancel.
    private static double MillsDescent(double z)
    {
        if (z <= 4)
        {
            return 1 - z * Gaussian.MillsRatio(z);
        }

        double denominator = z;
        for (int n = 48; n > 1; n--)
        {
            denominator = z + n / denominator;
        }

        return 1 / (1 + z * denominator);
    }

    private (double Near, double Far) Scores(double x)
    {
        double root = Math.Sqrt(Shape) / Math.Sqrt(x);
        return (root * ((x - Mean) / Mean), root * ((x + Mean) / Mean));
    }

    private Complex Exponent(Complex s) => -2 * Mean * s / (1 + Complex.Sqrt(1 + s / DecayRate));
}
