using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Exact.SingleServer;

/// <summary>The law of min(S, cap), for a cap strictly inside the support of S. It never reaches a user, so its text is no spec.</summary>
internal sealed class CappedLaw(Law law, double cap) : Law
{
    private readonly double cut = law.Survival(cap) + law.Atoms.MassAt(cap);
    private readonly TruncatedTransform below = new(law, cap);

    public double Cost => below.Cost;

    public override double Minimum => law.Minimum;

    public override double Maximum => cap;

    internal override double DecayRate => double.PositiveInfinity;

    internal override double OriginIndex => law.OriginIndex;

    internal override Atoms Atoms => field ??= new Atoms([.. Smaller.Values, cap], [.. Smaller.Masses, cut]);

    internal override double[] Kinks => [.. law.Kinks.Where(x => x < cap), cap];

    internal override double[] Landmarks => field ??= [.. law.Landmarks.Where(x => x < cap), cap];

    private Atoms Smaller => AtomSums.Below(law.Atoms, cap);

    public override double Survival(double x) => x < cap ? law.Survival(x) : 0;

    public override double Cdf(double x) => x < cap ? law.Cdf(x) : 1;

    public override string ToString() => $"min({law},{Spec.Number(cap)})";

    internal override double LogDensity(double x) => x < cap ? law.LogDensity(x) : double.NegativeInfinity;

    internal override double MomentBelow(int order, double x) => x < cap ? law.MomentBelow(order, x) : law.TruncatedMoment(order, cap);

    internal override double MomentAbove(int order, double x) => x >= cap ? 0 : law.TruncatedMoment(order, cap) - (x > 0 ? law.MomentBelow(order, x) : 0);

    internal override Complex Transform(Complex s) => 1 - TransformComplement(s);

    internal override Complex TransformComplement(Complex s) =>
        below.Complement(s) - cut * Elementary.ExpM1(-s * cap) is var value && (Complex.IsFinite(value) || s.Imaginary != 0) ? value : double.NegativeInfinity;

    internal override double Inverse(double p, double q) => Math.Min(cap, law.Inverse(p, q));

    private protected override Law Stretch(double factor) => new CappedLaw(law.Scaled(factor), cap * factor);
}
