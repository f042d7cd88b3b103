using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>The queue with service min(S, cap), which is all that a job of that size meets under FB. Some jobs reach the cap.</summary>
internal sealed class CappedBacklog(double rate, Law service, double cap, CancellationToken cancellationToken) : Backlog(rate, service, cancellationToken)
{
    private (Complex S, Complex Delay) last;

    public override double Positive => Service.Survival(0);

    public override double Continuous => Service.IsDiscrete ? 0 : Math.Max(0, Service.Cdf(cap) - Service.Atoms.Masses[..Service.Atoms.CountUpTo(cap)].Sum());

    public override double Index => double.PositiveInfinity;

    public override TailRates Rates => field ??= RatesOf(Rate, Service, cap, Service.Survival(cap));

    public override Ripple[] Ripples => field ??= Ripple.Of(Rate, Service, Batch.One, cap);

    public override double Cost => 100 + 2 * Service.Atoms.CountUpTo(cap);

    public override bool HasAtoms => true;

    private SizeSweep Sweep => field ??= new SizeSweep(Rate, Service, Discipline.Fb, cap, CancellationToken) { Tolerance = 1e-12, Summit = () => Rates.Summit };

    /// <summary>The rates of the jobs up to a size, together with a share of jobs that are cut to that size.</summary>
    public static TailRates RatesOf(double rate, Law service, double size, double cut) => new(
        theta => rate * (service.ExpectExp(x => LogExpM1(theta * x), from: 0, to: size, hints: [size - 1 / theta, size - 30 / theta]).Value + (cut > 0 ? cut * Elementary.ExpM1(theta * size) : 0)),
        double.PositiveInfinity,
        size);

    public override Complex Delay(Complex s) => s == last.S ? last.Delay : (last = (s, Sweep.Delay(s))).Delay;

    public override Atoms WorkAtoms(AtomSums sums) =>
        AtomSums.Below(Service.Atoms, cap) is var below ? Atoms.Merge([.. below.Values, cap], [.. below.Masses, Service.Survival(cap) + Service.Atoms.MassAt(cap)]) : below;

    protected override double Moment(int order) => Service.TruncatedMoment(order, cap);

    private static double LogExpM1(double x) => x > 40 ? x : Math.Log(Elementary.ExpM1(x));
}
