using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>
/// The far end of a heavy tail, which plain inversion loses to rounding. Whether a time exceeds t does not depend on how much longer
/// than t a long job is. So service is capped just above t, and the tail of that queue is light enough to be tilted.
/// </summary>
internal static class FarTail
{
    // A cap leaves a kink, which is kept this far beyond the time. Nearby times share a cap.
    private const double Margin = 1.12, CapsPerDoubling = 8;

    // While more jobs than this would be cut, the tail is not small.
    private const double MostCut = 1e-3;

    public static bool Covers(Discipline discipline, Quantity quantity, double? size, WholeBacklog backlog) =>
        backlog is { IsStable: true, Service.IsDiscrete: false } && (quantity is Quantity.Busy or Quantity.VirtualWait || discipline switch
        {
            Discipline.Fcfs or Discipline.Lcfs => true,

            // A job that is cut is preempted less, so its wait may then fall short of t; its sojourn time cannot.
            Discipline.LcfsResume => quantity == Quantity.Sojourn || size is not null,
            Discipline.Fb or Discipline.Srpt => quantity == Quantity.Sojourn && size is null,
            _ => false,
        });

    /// <summary>The tail that <paramref name="tailOf"/> gives for the whole backlog, from those that it gives for capped ones.</summary>
    public static TimeTail Of(Discipline discipline, Quantity quantity, double? size, WholeBacklog backlog, Func<WholeBacklog, TimeTail> tailOf)
    {
        var (service, plain) = (backlog.Service, tailOf(backlog));
        Dictionary<double, (TimeTail Tail, double CutLoad)> byCap = [];
        (TimeTail, double) Capped(double cap) => service.Survival(cap) is > MostCut or < 1e-290 ? (plain, 0) : (
            tailOf(new WholeBacklog(backlog.Rate, new CappedLaw(service, cap), backlog.Batch, backlog.CancellationToken)),
            backlog.Rate * backlog.Batch.Mean * service.Excess(cap));

        // Without preemption an arrival can also be held up by the work that was cut. Up to the cap, the distribution function
        // is 1 − ρ times something that the cap leaves alone under FCFS, and 1 − ρ plus such a thing under LCFS.
        (double Added, double Kept) Correction(double t, double cutLoad) => (quantity == Quantity.VirtualWait ? Discipline.Fcfs : discipline) switch
        {
            _ when quantity == Quantity.Busy => (0, 1),
            Discipline.Fcfs => (cutLoad / (backlog.Spare + cutLoad), backlog.Spare / (backlog.Spare + cutLoad)),
            Discipline.Lcfs => (cutLoad * (quantity == Quantity.Sojourn && size is null ? service.Cdf(t) : 1), 1),
            _ => (0, 1),
        };

        // The LCFS transform subtracts the capped law's mean from its transform, two quadratures that agree less well than closed forms do.
        double caution = discipline == Discipline.Lcfs ? 4 : 1;
        Estimate Tail(double t, Func<double, double> allowed)
        {
            double cap = Math.Pow(2, Math.Ceiling(CapsPerDoubling * Math.Log2(Margin * t)) / CapsPerDoubling);
            var (tail, cutLoad) = byCap.TryGetValue(cap, out var known) ? known : byCap[cap] = Capped(cap);
            var (added, kept) = Correction(t, cutLoad);
            var capped = tail.Within(t, value => allowed(added + kept * value) / caution);
            return Estimate.Relative(added, 1e-9) + kept * (capped with { Error = caution * capped.Error });
        }

        return new TimeTail(plain.Positive, Tail);
    }
}
