using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>Picks the law of a job's wait, sojourn time and slowdown for a discipline.</summary>
internal sealed class JobTimes(Discipline discipline, WholeBacklog backlog)
{
    private Law Service => backlog.Service;

    private SizeBasedLaws SizeBased => field ??= new SizeBasedLaws(discipline, backlog);

    private SharingLaws Sharing => field ??= new SharingLaws(backlog);

    /// <summary>The law for jobs of a size, or for all; null where there is none to give.</summary>
    public TimeLaw? For(Quantity quantity, double? size)
    {
        if ((size ?? (Service.IsDeterministic ? Service.Mean : null)) is { } x)
        {
            return Wait(x) is not { } wait ? null : wait with { Shift = quantity == Quantity.Wait ? 0 : x, Divisor = quantity == Quantity.Slowdown ? x : 1 };
        }

        return quantity != Quantity.Slowdown ? Overall(quantity == Quantity.Sojourn) : backlog.IsStable ? new TimeLaw(Slowdown()) : null;
    }

    private static TimeLaw ZeroOrInfinite(double value, string how) => new(new ExactLaw(how)
    {
        Mean = () => new Estimate(value, 0),
        Variance = () => new Estimate(value, 0),
        Decay = () => new Estimate(1 / value, 0),
        Index = () => new Estimate(1 / value, 0),
        MassAtInfinity = Math.Sign(value),
    })
    {
        Tail = () => new TimeTail(Math.Sign(value), (_, _) => new Estimate(Math.Sign(value), 0)),
    };

    private TimeLaw? Wait(double size) => discipline switch
    {
        _ when size == 0 && !discipline.IsNonPreemptive() => ZeroOrInfinite(0, "a job of size zero is never held up"),
        _ when discipline.IsBlindOrder() => Overall(served: false),
        Discipline.LcfsResume => Escaping(BusyLaws.Interruptions(backlog, size), () => -Elementary.ExpM1(-size * backlog.Escape)),
        Discipline.Ps => backlog.IsStable ? Sharing.Wait(size) : null,
        _ when Overload.LoadUpTo(discipline, backlog, size) >= 1 - Stability.CriticalTolerance => ZeroOrInfinite(double.PositiveInfinity, "the work that goes first arrives at least as fast as it is done"),
        _ => SizeBased.Wait(size),
    };

    private TimeLaw? Overall(bool served) => discipline switch
    {
        Discipline.LcfsResume => Escaping(served ? BusyLaws.Length(backlog) : BusyLaws.Interruptions(backlog, null), () => backlog.Escape / backlog.Rate),
        Discipline.Lcfs => Escaping(BlindOrderLaws.For(discipline, backlog, served), () => Math.Max(0, 1 - 1 / backlog.Load)),
        _ when !backlog.IsStable => null,
        Discipline.Fcfs or Discipline.Random => BlindOrderLaws.For(discipline, backlog, served),
        Discipline.Ps => Sharing.Overall(served),
        _ => SizeBased.Overall(served),
    };

    private TimeLaw Escaping(TimeLaw law, Func<double> never) => backlog.IsStable ? law : law with { Moments = law.Moments with { MassAtInfinity = never() } };

    private ExactLaw Slowdown()
    {
        if (discipline == Discipline.Ps)
        {
            return Sharing.Slowdown();
        }

        var blind = discipline.IsBlindOrder() ? BlindOrderLaws.For(discipline, backlog, served: false).Moments : null;
        var blindWait = (blind?.Mean!().Value ?? 0, blind?.Variance!().Value ?? 0);
        (double Mean, double Variance) Wait(SizeState state) => blind is not null ? blindWait
            : discipline == Discipline.LcfsResume ? WaitParts.Interruptions((state.Size, 0), backlog.Load, backlog.Loads[1]) : SizeBased.Wait(state);

        var averages = new SizeAverages(backlog.Rate, Service, backlog.CancellationToken);
        Estimate Average(Func<double, (double Mean, double Variance), double> f) =>
            1 / Service.Survival(0) * averages.Mean(state => state.Size > 0 ? f(state.Size, Wait(state)) : 0) is var mean ? mean + new Estimate(0, backlog.Rounding * mean.Value) : mean;
        var excess = new Lazy<Estimate>(() => Average((size, wait) => wait.Mean / size));
        return new ExactLaw("the wait of each size, averaged over the sizes")
        {
            Mean = () => excess.Value + Estimate.Relative(1),
            Variance = () => Average((size, wait) => wait.Variance / size / size + Math.Pow(wait.Mean / size - excess.Value.Value, 2)),
        };
    }
}
