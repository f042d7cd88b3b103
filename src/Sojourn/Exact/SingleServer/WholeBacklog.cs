using System.Numerics;
using Sojourn.Laws;

namespace Sojourn.Exact.SingleServer;

/// <summary>All the work that arrives, singly or in batches.</summary>
internal sealed class WholeBacklog(double rate, Law service, Batch batch, CancellationToken cancellationToken) : Backlog(rate, service, cancellationToken)
{
    public Batch Batch => batch;

    public override double Positive => batch.GeneratingComplement(Service.Survival(0)).Real;

    public override double Index => Service.TailIndex;

    public override TailRates Rates => field ??= new TailRates(theta => Growth(-Service.TransformComplement(-theta)), Service.DecayRate, Load / Rate);

    public override Ripple[] Ripples => field ??= Ripple.Of(Rate, Service, batch);

    public override double InflowCost => InvertedTime.CostOf(Service) + (batch.Sizes?.Atoms.Count ?? 1);

    public override bool HasAtoms => Service.Atoms.CountUpTo(0) < Service.Atoms.Count;

    public override Complex Inflow(Complex z) => Rate * batch.GeneratingComplement(Service.TransformComplement(z));

    /// <summary>λ(E (1 + excess)^X − 1), for the size X of a batch.</summary>
    public double Growth(double excess) => Rate * batch.GeneratingExcess(excess);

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
