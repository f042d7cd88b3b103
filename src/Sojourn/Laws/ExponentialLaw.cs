using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

internal sealed class ExponentialLaw(double mean) : Law
{
    public override double Mean { get; } = Require.Positive(mean, "mean");

    public override double Variance => Mean * Mean;

    internal override double DecayRate => 1 / Mean;

    internal override double OriginIndex => 1;

    internal override bool IsExponential => true;

    internal override PhaseTypeLaw AsPhaseType => field ??= PhaseTypeLaw.InSeries(1, Mean);

    public override double Survival(double x) => Math.Exp(LogSurvival(x));

    public override double Cdf(double x) => x <= 0 ? 0 : -Elementary.ExpM1(-x / Mean);

    public override string ToString() => $"exp(mean={Spec.Number(Mean)})";

    internal override double LogDensity(double x) => -x / Mean - Math.Log(Mean);

    internal override double LogSurvival(double x) => x <= 0 ? 0 : -x / Mean;

    internal override double MomentBelow(int order, double x) => GammaLaw.RawMoment(1, Mean, order) * GammaFunctions.Lower(1 + order, x / Mean);

    internal override double MomentAbove(int order, double x) => GammaLaw.RawMoment(1, Mean, order) * GammaFunctions.Upper(1 + order, x / Mean);

    internal override Complex Transform(Complex s) => 1 / (1 + s * Mean);

    internal override Complex TransformComplement(Complex s) => s * Mean / (1 + s * Mean);

    internal override double Inverse(double p, double q) => -Mean * (p < q ? Elementary.Log1P(-p) : Math.Log(q));

    private protected override Law Stretch(double factor) => new ExponentialLaw(Mean * factor);
}
