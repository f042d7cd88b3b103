using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn;

/// <summary>
/// The probability law of a non-negative time, in seconds. Laws are immutable, keep their relative accuracy far into
/// their tails, and print as a spec that <see cref="Parse"/> reads back.
/// </summary>
public abstract partial class Law : IEquatable<Law>
{
    private protected Law()
    {
    }

    /// <summary>The mean; infinite for a heavy enough tail.</summary>
    public virtual double Mean => Moment(1);

    /// <summary>The variance; infinite for a heavy enough tail.</summary>
    public virtual double Variance => double.IsFinite(Mean) ? Math.Max(0, Moment(2) - Mean * Mean) : double.PositiveInfinity;

    /// <summary>The lower end of the support.</summary>
    public virtual double Minimum => 0;

    /// <summary>The upper end of the support.</summary>
    public virtual double Maximum => double.PositiveInfinity;

    /// <summary>The supremum of the θ with E e^(θS) finite: 0 for a heavy tail, infinite for one lighter than any exponential.</summary>
    internal abstract double DecayRate { get; }

    /// <summary>a in P(S > x) ≈ x^(−a); infinite unless the tail is a power law.</summary>
    internal virtual double TailIndex => double.PositiveInfinity;

    /// <summary>a in P(0 &lt; S ≤ x) ≈ x^a as x falls to 0, so that E S^(−r) is finite exactly for r &lt; a.</summary>
    internal virtual double OriginIndex => double.PositiveInfinity;

    internal virtual Atoms Atoms => Atoms.None;

    /// <summary>Whether all the mass is in <see cref="Atoms"/>.</summary>
    internal virtual bool IsDiscrete => false;

    internal bool IsDeterministic => Minimum == Maximum;

    /// <summary>Whether the law is exponential, however it was written.</summary>
    internal virtual bool IsExponential => false;

    /// <summary>The same law as a time to absorption, if it is one with at most <see cref="Limits.Phases"/> phases.</summary>
    internal virtual PhaseTypeLaw? AsPhaseType => null;

    /// <summary>The ascending points at which the density jumps.</summary>
    internal virtual double[] Kinks => [];

    /// <summary>Ascending points between which the density is smooth and hides no narrow peak; where quadrature should split.</summary>
    internal virtual double[] Landmarks => field ??= LawIntegrals.Landmarks(this);

    /// <summary>E S^order, for an order of zero or more.</summary>
    public double Moment(int order) => Require.Whole(order, 0, 1000, "the order of a moment") == 0 ? 1 : MomentAbove(order, 0);

    /// <summary>P(S > x).</summary>
    public abstract double Survival(double x);

    /// <summary>P(S ≤ x).</summary>
    public abstract double Cdf(double x);

    /// <summary>The density of the continuous part; 0 for a discrete law.</summary>
    public double Density(double x) => x < 0 ? 0 : Math.Exp(LogDensity(x));

    /// <summary>The smallest x with P(S ≤ x) ≥ p.</summary>
    public double Quantile(double p) => Require.Between(p, 0, 1, "a probability") switch { 0 => Minimum, 1 => Maximum, _ => Inverse(p, 1 - p) };

    /// <summary>The smallest x with P(S > x) ≤ q; accurate for a q far too small to subtract from 1.</summary>
    public double UpperQuantile(double q) => Require.Between(q, 0, 1, "a probability") switch { 0 => Maximum, 1 => Minimum, _ => Inverse(1 - q, q) };

    /// <summary>The Laplace transform E e^(−sS). For negative s it is infinite where the expectation is.</summary>
    public double Transform(double s) => s == 0 ? 1 : DivergesAt(s) ? double.PositiveInfinity : Transform(new Complex(s, 0)).Real;

    /// <summary>1 − E e^(−sS), with full relative accuracy at small s.</summary>
    public double TransformComplement(double s) => s == 0 ? 0 : DivergesAt(s) ? double.NegativeInfinity : TransformComplement(new Complex(s, 0)).Real;

    /// <summary>The law of factor × S.</summary>
    public Law Scaled(double factor) => Require.Positive(factor, "the factor") == 1 ? this : Stretch(factor);

    /// <summary>The spec of this law.</summary>
    public abstract override string ToString();

    /// <summary>Whether both laws are of the same family and have the same parameters.</summary>
    public bool Equals(Law? other) => ReferenceEquals(this, other) || (other?.GetType() == GetType() && other.Mean == Mean && other.ToString() == ToString());

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Law);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => Mean.GetHashCode();

    /// <summary>ln of the density at x ≥ 0.</summary>
    internal abstract double LogDensity(double x);

    internal virtual double LogSurvival(double x) => Math.Log(Survival(x));

    /// <summary>E[S^order; S ≤ x], for an order of one or more.</summary>
    internal virtual double MomentBelow(int order, double x) => this.Expect(s => Math.Pow(s, order), to: x).Value;

    /// <summary>E[S^order; S > x], for an order of one or more.</summary>
    internal abstract double MomentAbove(int order, double x);

    /// <summary>E min(S, x)^order.</summary>
    internal double TruncatedMoment(int order, double x) => MomentBelow(order, x) + (Survival(x) is > 0 and var beyond ? beyond * Math.Pow(x, order) : 0);

    /// <summary>E e^(−sS), for Re s ≥ 0 or Re s > −<see cref="DecayRate"/>.</summary>
    internal abstract Complex Transform(Complex s);

    /// <summary>1 − E e^(−sS), on the same half-plane.</summary>
    internal abstract Complex TransformComplement(Complex s);

    /// <summary>The quantile at p = 1 − q, both strictly between 0 and 1. The smaller of the two is the exact one.</summary>
    internal virtual double Inverse(double p, double q)
    {
        double guess = Mean is > 0 and < double.PositiveInfinity ? Mean : 1;
        return p < q
            ? Roots.IncreasingFrom(x => Math.Log(Cdf(x) / p), guess)
            : Roots.IncreasingFrom(x => Math.Log(q) - LogSurvival(x), guess);
    }

    /// <summary>Whether E e^(−sS) is infinite at this real s.</summary>
    internal virtual bool DivergesAt(double s) => s < 0 && -s >= DecayRate;

    private protected abstract Law Stretch(double factor);
}
