using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>All the work that arrives, singly or in batches.</summary>
internal sealed class WholeBacklog(double rate, Law service, Batch batch, CancellationToken cancellationToken) : Backlog(rate, service, cancellationToken)
{
    private readonly BusyRoot root = new();
    private (Complex S, Complex Delay) last;
    private double? escape;

    public Batch Batch => batch;

    public override double Positive => batch.GeneratingComplement(Service.Survival(0)).Real;

    public override double Continuous => Service.IsDiscrete ? 0 : batch.GeneratingComplement(Math.Max(0, 1 - Service.Atoms.Masses.Sum())).Real;

    public override double Index => Service.TailIndex;

    public override TailRates Rates => field ??= new TailRates(theta => Growth(-Service.TransformComplement(-theta)), Service.DecayRate, Load / Rate);

    public override Ripple[] Ripples => field ??= Ripple.Of(Rate, Service, batch);

    public override double Cost => 4 * InflowCost;

    public double InflowCost => InvertedTime.CostOf(Service) + (batch.Sizes?.Atoms.Count ?? 1);

    public override bool HasAtoms => Service.Atoms.CountUpTo(0) < Service.Atoms.Count;

    /// <summary>Work w is ever cleared with probability e^(−w·Escape); 0 unless the queue is overloaded.</summary>
    public double Escape => escape ??= Load <= 1 + Solving.Stability.CriticalTolerance ? 0 : Roots.IncreasingFrom(z => 1 - Inflow(z).Real / z, Rate);

    /// <summary>λ(1 − E e^(−zY)).</summary>
    public Complex Inflow(Complex z) => Rate * batch.GeneratingComplement(Service.TransformComplement(z));

    /// <summary>λ(E (1 + excess)^X − 1), for the size X of a batch.</summary>
    public double Growth(double excess) =>
        double.IsPositiveInfinity(excess) || (batch.Sizes is null && excess * (batch.Mean - 1) >= 1) ? double.PositiveInfinity : -Rate * batch.GeneratingComplement(-excess).Real;

    public override Complex Delay(Complex s)
    {
        // Along a line of inversion the last root predicts the next.
        double floor = s.Real < 0 ? -Rates.Summit : Math.Max(s.Real, Escape);
        var guess = s.Real == last.S.Real && (s - last.S).Magnitude < s.Magnitude ? last.Delay + (s - last.S) * root.Slope / (1 - root.Slope) : Inflow(s + Rate);
        var delay = root.Solve(Inflow, s, guess, floor);
        last = Complex.IsFinite(delay) ? (s, delay) : default;
        return delay;
    }

    public override Atoms WorkAtoms(AtomSums sums) => batch.IsSingle ? Service.Atoms : sums.Compound(Service.Atoms, n => batch.Probability(n), n => batch.Survival(n));

    protected override double Moment(int order)
    {
        double mean = Service.Mean;
        return batch.IsSingle || double.IsInfinity(Service.Moment(order)) ? Service.Moment(order) : order switch
        {
            1 => batch.Mean * mean,
            2 => batch.Mean * Service.Moment(2) + batch.FactorialMoment(2) * mean * mean,
            _ => batch.Mean * Service.Moment(3) + 3 * batch.FactorialMoment(2) * mean * Service.Moment(2) + batch.FactorialMoment(3) * mean * mean * mean,
        };
    }
}
