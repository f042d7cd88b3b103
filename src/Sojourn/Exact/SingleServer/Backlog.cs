using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>The work that Poisson arrivals bring to one server, and how they prolong the clearing of other work.</summary>
internal abstract class Backlog(double rate, Law service, CancellationToken cancellationToken)
{
    /// <summary>Arrivals per second; a batch counts once.</summary>
    public double Rate => rate;

    public Law Service => service;

    public CancellationToken CancellationToken => cancellationToken;

    public double Load => Loads[0];

    public double Spare => 1 - Load;

    public bool IsStable => Load < 1 - Stability.CriticalTolerance;

    /// <summary>λ·E Y, λ·E Y² and λ·E Y³, for the work Y of one arrival.</summary>
    public double[] Loads => field ??= [.. Enumerable.Range(1, 3).Select(order => rate * Moment(order))];

    /// <summary>The relative error of a closed form: the load is known only to rounding, and the formulas divide by 1 less it.</summary>
    public double Rounding => 3e-14 / Math.Max(Math.Abs(Spare), 1e-14);

    /// <summary>P(Y > 0).</summary>
    public abstract double Positive { get; }

    /// <summary>P(Y is no atom).</summary>
    public abstract double Continuous { get; }

    /// <summary>a in P(Y > x) ≈ x^(−a).</summary>
    public abstract double Index { get; }

    public abstract TailRates Rates { get; }

    public abstract Ripple[] Ripples { get; }

    /// <summary>The cost of <see cref="Delay"/>, in complex exponentials.</summary>
    public abstract double Cost { get; }

    public abstract bool HasAtoms { get; }

    /// <summary>The y of <see cref="BusyRoot"/>.</summary>
    public abstract Complex Delay(Complex s);

    /// <summary>The atoms of Y.</summary>
    public abstract Atoms WorkAtoms(AtomSums sums);

    /// <summary>The atoms of the delay that arrivals add to the clearing of some work.</summary>
    public Atoms DelayAtoms(AtomSums sums, double work) => sums.Delay(work, AtomSums.Positive(WorkAtoms(sums)), rate, Continuous);

    /// <summary>A time whose transform is built on <see cref="Delay"/>, and which decays like a busy period.</summary>
    public InvertedTime Time(Func<Complex, Complex> complement, double positive) => new(complement, positive, IsStable ? Rates.Busy : 0)
    {
        // Near the critical load and s = 0, Takács's equation has nearly a double root.
        Precision = size => 4 * Elementary.MachineEpsilon / Math.Clamp(Math.Sqrt(size * Math.Min(Load, 1) / rate), Math.Min(Math.Abs(Spare), 1), 1),
        Ripples = Ripples,
        Cost = Cost,
    };

    /// <summary>Mean, variance and tail rates, as far as they are given. An unstable queue has none of them.</summary>
    public ExactLaw Describe(string how, Func<(double Mean, double Variance)> moments, Func<double> decay, double index)
    {
        double typical = Positive > 0 && double.IsFinite(Load) && Load > 0 ? Load / rate : 1 / rate;
        return !IsStable ? new ExactLaw(how) { Scale = typical } : new ExactLaw(how)
        {
            Mean = () => Estimate.Relative(moments().Mean, Rounding),
            Variance = () => Estimate.Relative(moments().Variance, 3 * Rounding),
            Decay = () => Estimate.Relative(decay(), 3 * Rounding),
            Index = () => Estimate.Relative(index),
            Scale = typical / Spare,
        };
    }

    protected abstract double Moment(int order);
}
