using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

internal sealed class LogNormalLaw : Law
{
    private readonly double cv;
    private readonly double logNormaliser;

    public LogNormalLaw(double mean, double cv)
    {
        Mean = Require.Positive(mean, "mean");
        this.cv = Require.Between(cv, 1e-6, 1e22, "cv");
        Sigma = Math.Sqrt(Elementary.Log1P(cv * cv));
        Mu = Math.Log(mean) - Sigma * Sigma / 2;
        logNormaliser = Gaussian.LogDensity(0) - Math.Log(Sigma);
    }

    public double Mu { get; }

    public double Sigma { get; }

    public override double Mean { get; }

    public override double Variance => Mean * Mean * cv * cv;

    internal override double DecayRate => 0;

    private RayRule Ray => field ??= new RayRule(w => logNormaliser - w * w / (2 * Sigma * Sigma), Math.Exp(Mu), -9.5 * Sigma, (Sigma + 9.5) * Sigma, 1.5 * Sigma);

    public static LogNormalLaw FromLogs(double mu, double sigma)
    {
        double variance = Math.Pow(Require.Between(sigma, 1e-6, 10, "sigma"), 2);
        return new LogNormalLaw(Math.Exp(Require.Between(mu, -60, 60, "mu") + variance / 2), Math.Sqrt(Elementary.ExpM1(variance)));
    }

    public override double Survival(double x) => Gaussian.Survival(Score(x));

    public override double Cdf(double x) => Gaussian.Survival(-Score(x));

    public override string ToString() => $"lognormal(mean={Spec.Number(Mean)},cv={Spec.Number(cv)})";

    internal override double LogDensity(double x) => x > 0 ? logNormaliser - Math.Log(x) - Math.Pow(Score(x), 2) / 2 : double.NegativeInfinity;

    internal override double LogSurvival(double x) => Gaussian.LogSurvival(Score(x));

    internal override double MomentBelow(int order, double x) => RawMoment(order) * Gaussian.Survival(order * Sigma - Score(x));

    internal override double MomentAbove(int order, double x) => RawMoment(order) * Gaussian.Survival(Score(x) - order * Sigma);

    internal override Complex Transform(Complex s) => s == 0 ? 1 : Rotated(s, complement: false);

    internal override Complex TransformComplement(Complex s) => s == 0 ? 0 : s.Imaginary != 0 ? Ray.Complement(s) : Rotated(s, complement: true);

    internal override double Inverse(double p, double q) => Math.Exp(Mu + Sigma * (p < q ? -Gaussian.UpperQuantile(p) : Gaussian.UpperQuantile(q)));

    private protected override Law Stretch(double factor) => new LogNormalLaw(Mean * factor, cv);

    private double Score(double x) => x > 0 ? Math.Log(x / Mean) / Sigma + Sigma / 2 : double.NegativeInfinity;

    private double RawMoment(int order) => Math.Pow(Mean, order) * Math.Pow(1 + cv * cv, order * (order - 1) / 2.0);

    // Turning by θ inflates the density by e^(θ²/2σ²). The complement weighs by x, which moves the mass σ² up in ln x.
    private Complex Rotated(Complex s, bool complement)
    {
        double At(double score) => Math.Exp(Mu + Sigma * score);
        double[] splits = [At(complement ? -9 : -38), At(-5), At(-2), At(0), At(Sigma + 2), At(Sigma + 5), At(Sigma + 9)];
        return LawIntegrals.RotatedTransform(log => logNormaliser - log - (log - Mu) * (log - Mu) / (2 * Sigma * Sigma), splits, 1.5 * Sigma, s, complement);
    }
}
