using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

/// <summary>The gamma law; Erlang when its shape is whole.</summary>
internal sealed class GammaLaw(double shape, double mean) : Law
{
    public const int LargestShape = 1_000_000;

    public double Shape { get; } = Require.Between(shape, 1e-3, LargestShape, "shape");

    public override double Mean { get; } = Require.Positive(mean, "mean");

    public double Scale => Mean / Shape;

    public override double Variance => Mean * Scale;

    internal override double DecayRate => 1 / Scale;

    internal override double OriginIndex => Shape;

    internal override bool IsExponential => Shape == 1;

    internal override PhaseTypeLaw? AsPhaseType => double.IsInteger(Shape) && Shape <= Limits.Phases ? field ??= PhaseTypeLaw.InSeries((int)Shape, Mean) : null;

    public static double RawMoment(double shape, double mean, int order)
    {
        double moment = 1;
        for (int i = 0; i < order; i++)
        {
            moment *= mean * ((shape + i) / shape);
        }

        return moment;
    }

    public override double Survival(double x) => GammaFunctions.Upper(Shape, x / Scale);

    public override double Cdf(double x) => GammaFunctions.Lower(Shape, x / Scale);

    public override string ToString() => $"{(double.IsInteger(Shape) ? "erlang(k" : "gamma(shape")}={Spec.Number(Shape)},mean={Spec.Number(Mean)})";

    internal override double LogDensity(double x) =>
        x / Scale > 0 ? GammaFunctions.LogPoissonTerm(Shape, x / Scale) + Math.Log(Shape) - Math.Log(x)
        : Shape == 1 ? -Math.Log(Scale)
        : Shape < 1 && x == 0 ? double.PositiveInfinity : double.NegativeInfinity;

    internal override double LogSurvival(double x) => GammaFunctions.LogUpper(Shape, x / Scale);

    internal override double MomentBelow(int order, double x) => RawMoment(Shape, Mean, order) * GammaFunctions.Lower(Shape + order, x / Scale);

    internal override double MomentAbove(int order, double x) => RawMoment(Shape, Mean, order) * GammaFunctions.Upper(Shape + order, x / Scale);

    internal override Complex Transform(Complex s) => Complex.Exp(-Shape * Elementary.Log1P(s * Scale));

    internal override Complex TransformComplement(Complex s) => -Elementary.ExpM1(-Shape * Elementary.Log1P(s * Scale));

    private protected override Law Stretch(double factor) => new GammaLaw(Shape, Mean * factor);
}
