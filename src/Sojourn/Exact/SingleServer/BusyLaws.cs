using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>The times that are the clearing of some work while all arrivals go first.</summary>
internal static class BusyLaws
{
    private const string Formula = "busy-period formulas", Inverted = "inversion of the busy-period transform";

    public static TimeLaw Length(Backlog backlog)
    {
        var time = () => backlog.Time(s => backlog.Delay(s) / backlog.Rate, backlog.Positive) with
        {
            Atoms = backlog.HasAtoms ? sums => LengthAtoms(backlog, sums) : null,

            // With its atoms out, a discrete law has nothing left to ripple.
            Ripples = backlog.Service.IsDiscrete ? [] : backlog.Ripples,
        };
        return Of(backlog, () => Clear(backlog, OneArrival(backlog)), backlog.Index, time);
    }

    /// <summary>What is left of the busy period that an arrival finds, if it finds one: the wait under LCFS.</summary>
    public static InvertedTime Remainder(Backlog backlog, double busyShare) =>
        backlog.Time(s => backlog.Delay(s) is var y ? busyShare * (1 - y / (backlog.Load * (s + y))) : y, busyShare) with { Cancelling = busyShare * Math.Min(1, Math.Abs(backlog.Spare)) };

    /// <summary>The residual life of a busy period.</summary>
    public static TimeLaw Residual(Backlog backlog) => Of(
        backlog,
        () => GivenPositive(Clear(backlog, Workload(backlog)), backlog.Load),
        backlog.Index - 1,
        () => backlog.Time(s => ClearingWorkload(backlog, s) / backlog.Load, 1) with { Cancelling = 1 });

    /// <summary>From an arrival until the system is empty (Mandjes and Nuyens, Proposition 4).</summary>
    public static TimeLaw UntilEmpty(Backlog backlog) => Of(
        backlog,
        () => Clear(backlog, Workload(backlog).Plus(OneArrival(backlog))),
        backlog.Index - 1,
        () => backlog.Time(s => Elementary.Either(ClearingWorkload(backlog, s), backlog.Delay(s) / backlog.Rate), backlog.Load + backlog.Spare * backlog.Positive) with
        {
            Cancelling = backlog.Load,
            Atoms = backlog.HasAtoms ? sums => sums.Mix([(backlog.Spare, LengthAtoms(backlog, sums))]) : null,
        });

    /// <summary>The wait of a job under LCFS-resume: all that arrives while it is there.</summary>
    public static TimeLaw Interruptions(WholeBacklog backlog, double? size)
    {
        var (service, rate) = (backlog.Service, backlog.Rate * backlog.Positive);
        var work = size is { } x ? Law.Deterministic(x) : service;
        var time = () => backlog.Time(s => work.TransformComplement(backlog.Delay(s)), work.TransformComplement(rate)) with
        {
            Atoms = backlog.HasAtoms ? sums => sums.Mix(work.Atoms.Values.Zip(work.Atoms.Masses, (own, mass) => (mass, backlog.DelayAtoms(sums, own)))) : null,
            Ripples = service.IsDiscrete ? [] : backlog.Ripples,
        };
        var law = Of(backlog, () => WaitParts.Interruptions((work.Mean, work.Variance), backlog.Load, backlog.Loads[1]), backlog.Index, time);
        return law with { Moments = law.Moments with { Scale = size is > 0 && backlog.IsStable ? Math.Max(size.Value, service.Mean) / backlog.Spare : law.Moments.Scale } };
    }

    /// <summary>1 − E e^(−sX), for the time X to clear the work that an arrival finds.</summary>
    public static Complex ClearingWorkload(Backlog backlog, Complex s) => backlog.Load - backlog.Spare * backlog.Delay(s) / s;

    public static (double Mean, double Variance) Workload(Backlog backlog) => WaitParts.Ahead(backlog.Loads[1], backlog.Loads[2], backlog.Load, backlog.Loads[1]);

    public static (double Mean, double Variance) Clear(Backlog backlog, (double Mean, double Variance) work) => WaitParts.Cleared(work, backlog.Load, backlog.Loads[1]);

    public static TimeLaw Of(Backlog backlog, Func<(double Mean, double Variance)> moments, double index, Func<InvertedTime> time) =>
        new(backlog.Describe(Formula, moments, () => backlog.Rates.Busy, index)) { How = Inverted, Tail = () => time().ToTail(backlog.CancellationToken) };

    private static (double Mean, double Variance) GivenPositive((double Mean, double Variance) time, double share) =>
        (time.Mean / share, double.IsFinite(time.Variance) ? time.Variance / share - (1 - share) * Math.Pow(time.Mean / share, 2) : time.Variance);

    private static Laws.Atoms LengthAtoms(Backlog backlog, AtomSums sums)
    {
        var work = backlog.WorkAtoms(sums);
        return sums.Mix([(work.MassAt(0), AtomSums.Zero), (1, sums.BusyPeriod(AtomSums.Positive(work), backlog.Rate, backlog.Positive))]);
    }

    private static (double Mean, double Variance) OneArrival(Backlog backlog) =>
        backlog.Load / backlog.Rate is var mean ? (mean, Math.Max(0, backlog.Loads[1] / backlog.Rate - mean * mean)) : default;
}
