using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>The jobs below a size, and perhaps the others too, cut to that size: all that overtakes a job of that size.</summary>
internal sealed class CappedBacklog : Backlog
{
    private readonly double cap;
    private readonly double cut;

    private CappedBacklog(Backlog whole, double cap, double cut)
        : base(whole.Rate, whole.Service, whole.CancellationToken) => (this.cap, this.cut) = (cap, cut);

    public override double Positive => Math.Min(Service.Survival(0), Service.Survival(0) - AtLeast(Service, cap) + cut);

    public override double Index => double.PositiveInfinity;

    public override TailRates Rates => field ??= new TailRates(theta => Inflow(-theta).Real is var inflow && double.IsFinite(inflow) ? -inflow : double.PositiveInfinity, double.PositiveInfinity, Math.Min(cap, Service.Mean));

    public override Ripple[] Ripples => field ??= Ripple.Of(Rate, Service, Batch.One, cap);

    public override double InflowCost => Below.Cost;

    public override bool HasAtoms => true;

    private TruncatedTransform Below => field ??= new TruncatedTransform(Service, cap);

    /// <summary>The queue with service min(S, cap).</summary>
    public static CappedBacklog Truncated(Backlog whole, double cap) => new(whole, cap, AtLeast(whole.Service, cap));

    /// <summary>The queue of the jobs that are smaller than a size.</summary>
    public static CappedBacklog Smaller(Backlog whole, double size) => new(whole, size, 0);

    public override Complex Inflow(Complex z) => Rate * (Below.Complement(z) - (cut > 0 ? cut * Elementary.ExpM1(-z * cap) : 0));

    public override Atoms WorkAtoms(AtomSums sums)
    {
        var below = AtomSums.Below(Service.Atoms, cap);
        return Atoms.Merge([.. below.Values, cap], [.. below.Masses, cut]);
    }

    protected override double Moment(int order) => Service.MomentBelow(order, Math.BitDecrement(cap)) + (cut > 0 ? cut * Math.Pow(cap, order) : 0);

    private static double AtLeast(Law law, double size) => law.Survival(size) + law.Atoms.MassAt(size);
}
