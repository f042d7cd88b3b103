using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>Waits under the orders that neither preempt nor look at sizes, where a job's wait is independent of its own size.</summary>
internal static class BlindOrderLaws
{
    private const string Formula = "Pollaczek-Khinchine", Inverted = "inversion of the Pollaczek-Khinchine transform";

    /// <summary>The work present at an arbitrary time.</summary>
    public static TimeLaw VirtualWait(WholeBacklog backlog) => Fcfs(backlog, () => BusyLaws.Workload(backlog), () => Workload(backlog));

    /// <summary>The wait, or with <paramref name="served"/> the sojourn time, of an arbitrary job. Only FCFS takes batches.</summary>
    public static TimeLaw For(Discipline discipline, WholeBacklog backlog, bool served)
    {
        var service = backlog.Service;
        var own = served ? (service.Mean, service.Variance) : (0, 0);
        InvertedTime Finish(InvertedTime wait) => served ? ThenServed(wait, service) : wait;
        switch (discipline)
        {
            case Discipline.Fcfs:
                return Fcfs(backlog, () => BusyLaws.Workload(backlog).Plus(BatchMates(backlog)).Plus(own), () => Finish(BehindBatchMates(backlog)));
            case Discipline.Lcfs:
                var residual = () => WaitParts.Ahead(backlog.Loads[1], backlog.Loads[2], 0, 0);
                return BusyLaws.Of(backlog, () => BusyLaws.Clear(backlog, residual()).Plus(own), backlog.Index - 1, () => Finish(BusyLaws.Remainder(backlog, Math.Min(1, backlog.Load))));
            default:
                var law = backlog.Describe("Takács's formula for random order", () => AtRandom(backlog).Plus(own), () => backlog.Rates.Busy, backlog.Index - 1);
                return new TimeLaw(service.DecayRate == 0 || service.IsExponential ? law : law with { Decay = null })
                {
                    How = "Pollaczek's integral for random order",
                    Tail = service.IsExponential && !served ? () => ExponentialSharing.Tail(backlog, backlog.Load) : null,
                };
        }
    }

    /// <summary>The Pollaczek-Khinchine transform.</summary>
    public static InvertedTime Workload(WholeBacklog backlog)
    {
        Complex Complement(Complex s) => backlog.Inflow(s) is var inflow ? (backlog.Load * s - inflow) / (s - inflow) : inflow;
        double decay = backlog.Rates.Root, mean = backlog.Load / backlog.Rate;

        // A ripple belongs to a pole that lies further left than the real one, by ln(frequency/λ) over the length of a job.
        double length = 2 * (double.IsFinite(backlog.Service.Maximum) ? backlog.Service.Maximum : backlog.Service.Mean) * (backlog.Batch.Sizes?.Maximum ?? 3 * backlog.Batch.Mean);
        double Faster(double period) => Math.Log(double.Hypot(1, 2 * Math.PI / (period * (backlog.Rate + decay)))) / length;
        return new InvertedTime(Complement, backlog.Load, decay)
        {
            Precision = size => 3 * Elementary.MachineEpsilon / Math.Clamp(size * mean, backlog.Spare, 1),
            Cancelling = backlog.Load,
            Ripples = [.. backlog.Ripples.Select(ripple => ripple with { Fading = Math.Max(ripple.Fading, Faster(ripple.Period)) })],
            Cost = backlog.InflowCost,
        };
    }

    /// <summary>The work of the jobs that are ahead of an arbitrary job in its batch, and likewise of those behind it.</summary>
    public static (double Mean, double Variance) BatchMates(WholeBacklog backlog)
    {
        var (service, (mean, variance)) = (backlog.Service, QueueLengthLaws.BatchMates(backlog.Batch));
        return mean == 0 ? default : (mean * service.Mean, mean * service.Variance + variance * service.Mean * service.Mean);
    }

    private static TimeLaw Fcfs(WholeBacklog backlog, Func<(double Mean, double Variance)> moments, Func<InvertedTime> time) =>
        new(backlog.Describe(Formula, moments, () => backlog.Rates.Root, backlog.Index - 1)) { How = Inverted, Tail = () => time().ToTail(backlog.CancellationToken) };

    private static InvertedTime ThenServed(InvertedTime wait, Law service) => wait with
    {
        Complement = s => Elementary.Either(wait.Complement(s), service.TransformComplement(s)),
        Positive = Elementary.Either(wait.Positive, service.Survival(0)),
        Atoms = service.Atoms.CountUpTo(0) == service.Atoms.Count ? null
            : sums => wait.Atoms is null ? sums.Mix([(1 - wait.Positive, service.Atoms)]) : sums.Add(wait.Atoms(sums), service.Atoms),
        Cost = wait.Cost + InvertedTime.CostOf(service),
    };

    // A job has n of its batch ahead of it with probability P(X > n)/E X.
    private static InvertedTime BehindBatchMates(WholeBacklog backlog)
    {
        var (workload, batch, service) = (Workload(backlog), backlog.Batch, backlog.Service);
        Complex Mates(Complex complement) => 1 - batch.GeneratingComplement(complement) / (batch.Mean * complement);
        double Share(int ahead) => backlog.Spare * batch.Survival(ahead) / batch.Mean;
        return batch.IsSingle ? workload : workload with
        {
            Complement = s => Elementary.Either(workload.Complement(s), Mates(service.TransformComplement(s))),
            Positive = Elementary.Either(backlog.Load, Mates(service.Survival(0))).Real,
            Cancelling = 1,
            Atoms = backlog.HasAtoms ? sums => sums.Compound(service.Atoms, Share, n => batch.Survival(n + 1)) : null,
            Cost = 2 * workload.Cost,
        };
    }

    // The second moment is that of FCFS over 1 − ρ/2.
    private static (double Mean, double Variance) AtRandom(WholeBacklog backlog)
    {
        var (mean, variance) = BusyLaws.Workload(backlog);
        return (mean, (variance + mean * mean * backlog.Load / 2) / (1 - backlog.Load / 2));
    }
}
