using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The root σ = φ(k(1 − σ)) of GI/M/k, where φ(j) = E e^(−jμT) is the chance that none of j busy servers finishes during a gap T.
/// Both σ and 1 − σ keep their relative accuracy.
/// </summary>
internal sealed class RenewalRoot
{
    /// <summary>The relative error of a law's transform at a real argument.</summary>
    public const double TransformError = 4e-15;

    /// <summary>Smaller chances are raised to this one, so that they can be divided by.</summary>
    public const double SmallestChance = 1e-305;

    private const double MaxAtomVisits = 5e7;

    private readonly CancellationToken cancellationToken;
    private double atomVisits;

    public RenewalRoot(Law gaps, double meanService, int servers, CancellationToken cancellationToken)
    {
        (Gaps, ServiceRate, Servers, this.cancellationToken) = (gaps, 1 / meanService, servers, cancellationToken);
        Spare = Math.Min(1, Roots.IncreasingFrom(spare => Math.Log(spare / SomeFinish(servers * spare)), 1 - meanService / (servers * gaps.Mean)));
        if (!(Spare > 1e-100))
        {
            throw new AccuracyException("the gaps are so variable that the root of the GI/M/k equation is within 1e-100 of 1");
        }

        Ratio = NoneFinish(servers * Spare, Spare);
        Slope = Chord(servers * Spare) is > 0 and var slope ? slope : throw new AccuracyException("the load is too close to 1 to find the root of the GI/M/k equation");
    }

    public Law Gaps { get; }

    public double ServiceRate { get; }

    public int Servers { get; }

    /// <summary>σ.</summary>
    public double Ratio { get; }

    /// <summary>1 − σ.</summary>
    public double Spare { get; }

    /// <summary>How steeply the two sides of the equation cross; about 1 − load in heavy traffic.</summary>
    public double Slope { get; }

    public double Error => 2 * TransformError / Slope;

    public double WaitRate => Servers * ServiceRate * Spare;

    /// <summary>−ln σ.</summary>
    public double Decay => Ratio > 0.5 ? -Elementary.Log1P(-Spare) : -Math.Log(Ratio);

    /// <summary>The number waiting while all servers are busy.</summary>
    public Marginal Queue => new GeometricCount(Decay).Law with
    {
        Decay = () => Ratio > SmallestChance ? Decay : throw new AccuracyException("the root of the GI/M/k equation is below 1e-300"),
    };

    /// <summary>1 − φ(j).</summary>
    public double SomeFinish(double busy)
    {
        CountWork(Gaps.Atoms.Count);
        return Gaps.TransformComplement(busy * ServiceRate);
    }

    /// <summary>φ(j), given 1 − φ(j).</summary>
    public double NoneFinish(double busy, double someFinish) => someFinish < 0.5 ? 1 - someFinish : Math.Max(Gaps.Transform(busy * ServiceRate), SmallestChance);

    /// <summary>(k(1 − φ(j)) − j) ÷ (k(1 − σ) − j), in a form that holds where both vanish.</summary>
    public double Chord(double busy)
    {
        double near = Math.Min(busy * ServiceRate, WaitRate), distance = Math.Abs(busy * ServiceRate - WaitRate);
        double Quotient(double gap) => Math.Exp(-near * gap) * (distance == 0 ? gap : -Elementary.ExpM1(-distance * gap) / distance);
        return 1 - Servers * ServiceRate * Gaps.Expect(Quotient, hints: [1 / near, 8 / near, 40 / near], tolerance: 1e-14).Value;
    }

    /// <summary>Keeps a sum over the atoms of a large empirical law from being repeated without end.</summary>
    public void CountWork(int atoms)
    {
        cancellationToken.ThrowIfCancellationRequested();
        atomVisits += atoms;
        if (atomVisits > MaxAtomVisits)
        {
            throw new AccuracyException($"GI/M/k with {Gaps.Atoms.Count:N0} distinct gaps and {Servers:N0} servers is too much work");
        }
    }
}
