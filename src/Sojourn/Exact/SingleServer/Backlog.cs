using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>The work that Poisson arrivals bring to one server, and how they prolong the clearing of other work.</summary>
internal abstract class Backlog(double rate, Law service, CancellationToken cancellationToken)
{
    private readonly BusyRoot root = new();
    private (Complex S, Complex Delay) last;
    private double? escape;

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
    public double Rounding => Estimate.Rounding + 1.5e-15 / Math.Max(Math.Abs(Spare), 1e-14);

    /// <summary>P(Y > 0).</summary>
    public abstract double Positive { get; }

    /// <summary>a in P(Y > x) ≈ x^(−a).</summary>
    public abstract double Index { get; }

    public abstract TailRates Rates { get; }

    public abstract Ripple[] Ripples { get; }

    /// <summary>The cost of <see cref="Inflow"/>, in complex exponentials.</summary>
    public abstract double InflowCost { get; }

    public abstract bool HasAtoms { get; }

    /// <summary>Work w is ever cleared with probability e^(−w·Escape); 0 unless the queue is overloaded.</summary>
    public double Escape => escape ??= Load <= 1 + Stability.CriticalTolerance ? 0 : Roots.IncreasingFrom(z => 1 - Inflow(z).Real / z, rate);

    /// <summary>λ(1 − E e^(−zY)).</summary>
    public abstract Complex Inflow(Complex z);

    /// <summary>The y of <see cref="BusyRoot"/>.</summary>
    public Complex Delay(Complex s)
    {
        if (s == last.S)
        {
            return last.Delay;
        }

        // Along a line of inversion the last root predicts the next.
        double floor = s.Real < 0 ? -Rates.Summit : Math.Max(s.Real, Escape);
        var guess = s.Real == last.S.Real && (s - last.S).Magnitude < s.Magnitude ? last.Delay + (s - last.S) * root.Slope / (1 - root.Slope) : Inflow(s + rate);
        var delay = root.Solve(Inflow, s, guess, floor);
        last = Complex.IsFinite(delay) ? (s, delay) : default;
        return delay;
    }

    /// <summary>The atoms of Y.</summary>
    public abstract Atoms WorkAtoms(AtomSums sums);

    /// <summary>The atoms of the delay that arrivals add to the clearing of some work.</summary>
    public Atoms DelayAtoms(AtomSums sums, double work) => sums.Delay(work, AtomSums.Positive(WorkAtoms(sums)), rate, Positive);

    /// <summary>A time whose transform is built on <see cref="Delay"/>, and which decays like a busy period.</summary>
    public InvertedTime Time(Func<Complex, Complex> complement, double positive) => new(complement, positive, IsStable ? Rates.Busy : 0)
    {
        // Near the critical load and s = 0, Takács's equation has nearly a double root.
        Precision = size => 4 * Elementary.MachineEpsilon / Math.Clamp(Math.Sqrt(size * Math.Min(Load, 1) / rate), Math.Min(Math.Abs(Spare), 1), 1),
        Ripples = Ripples,
        Cost = 4 * InflowCost,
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
