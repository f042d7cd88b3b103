using System.Numerics;
using Sojourn.Exact.Buffers;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>The numbers present, waiting and seen in a stable queue.</summary>
internal static class QueueLengthLaws
{
    /// <summary>Geometric whatever the service law: PS and LCFS-resume, and any rule blind to sizes if service is exponential.</summary>
    public static ExactLaw Geometric(Backlog backlog, Quantity quantity)
    {
        var (load, spare, rounding) = (backlog.Load, backlog.Spare, backlog.Rounding);
        int served = quantity == Quantity.Waiting ? 1 : 0;
        double mean = Math.Pow(load, 1 + served) / spare;
        return new ExactLaw("the geometric law")
        {
            Mean = () => Estimate.Relative(mean, rounding),
            Variance = () => Estimate.Relative(mean * (1 + served * load * spare) / spare, 2 * rounding),
            Tail = n => Estimate.Relative(Math.Pow(load, n + 1 + served), Estimate.Rounding + 1e-15 * n),
            Decay = () => Estimate.Relative(-Math.Log(load), rounding),
            Index = () => Estimate.Infinite,
        };
    }

    /// <summary>Under FCFS, LCFS and random order: those waiting, plus the arrivals during one service, plus a job's batch mates.</summary>
    public static ExactLaw BlindOrder(WholeBacklog backlog, Quantity quantity, bool tail)
    {
        var moments = () => Moments(backlog, quantity);
        var law = backlog.Describe("Pollaczek-Khinchine", moments, () => LogRadius(backlog), backlog.Index - 1);
        if (!tail)
        {
            return law;
        }

        // Beyond this a circle would take more than about a second.
        long largest = (long)Math.Min(1 << 17, 4e7 / (SeriesInversion.Oversampling * backlog.InflowCost)) - 2;
        var inversion = new SeriesInversion(w => TailSeries(backlog, quantity, w), LogRadius(backlog), backlog.CancellationToken);
        double decay = LogRadius(backlog), shift = quantity == Quantity.Waiting ? 1 : 0;
        Estimate Tail(double n) => n <= largest ? inversion.Coefficient((int)(n + shift))
            : largest > 0 && decay * largest > 750 && Tail(largest) is { Value: < 1e-300 } ? new Estimate(0, 1e-300)
            : throw new AccuracyException($"the exact law of the number present is limited to {Math.Max(0, largest):N0} jobs here");
        return law with { How = "inversion of the Pollaczek-Khinchine generating function", Tail = Tail, Accuracy = 1e-6, LargestCount = Math.Max(0, largest) };
    }

    /// <summary>
    /// The same tail for single arrivals, slower but with every digit however small it is. With q = P(N ≥ K), the queue with a
    /// capacity of K loses (1 − ρ)q/(1 − ρq) of its jobs.
    /// </summary>
    public static ExactLaw FromLosses(BufferTheory theory, Backlog backlog, Quantity quantity)
    {
        int above = quantity == Quantity.Waiting ? 2 : 1;
        Estimate Tail(double n)
        {
            var loss = new FiniteQueue(theory, (int)Math.Min(n + above, int.MaxValue)).Loss;
            double tail = loss.Value / (backlog.Spare + backlog.Load * loss.Value);
            return new Estimate(tail, loss.Error / backlog.Spare + backlog.Rounding * tail);
        }

        return new ExactLaw("level crossings of M/G/1") { Tail = Tail, Accuracy = 1e-6, LargestCount = theory.Limit - above };
    }

    /// <summary>How many jobs of its own batch are ahead of an arbitrary job.</summary>
    public static (double Mean, double Variance) BatchMates(Batch batch)
    {
        double mean = batch.FactorialMoment(2) / (2 * batch.Mean);
        return (mean, batch.FactorialMoment(3) / (3 * batch.Mean) + mean - mean * mean);
    }

    private static (double Mean, double Variance) Moments(WholeBacklog backlog, Quantity quantity)
    {
        // The factorial moments of the number of jobs that arrive during one service.
        var (service, batch, rate, load) = (backlog.Service, backlog.Batch, backlog.Rate, backlog.Load);
        double flow = rate * batch.Mean, pairs = rate * batch.FactorialMoment(2);
        double second = flow * flow * service.Moment(2) + pairs * service.Mean;
        double third = flow * flow * flow * service.Moment(3) + (pairs > 0 ? 3 * flow * pairs * service.Moment(2) : 0) + rate * batch.FactorialMoment(3) * service.Mean;
        var (mean, spread) = WaitParts.Ahead(second, third, load, second);
        var waiting = (mean, spread + mean);
        var present = waiting.Plus((load, second + load - load * load));
        return quantity switch { Quantity.Waiting => waiting, Quantity.Seen => present.Plus(BatchMates(batch)), _ => present };
    }

    // The generating function converges while the arrivals during a service do not outgrow the decay of the work.
    private static double LogRadius(WholeBacklog backlog) => backlog.Rates.Root is > 0 and var decay
        ? Elementary.Log1P(Roots.IncreasingFrom(excess => backlog.Growth(excess) - decay, decay / (backlog.Rate * backlog.Batch.Mean)))
        : 0;

    // Σ P(N > n) z^n at z = e^w.
    private static (Complex Value, double Noise) TailSeries(WholeBacklog backlog, Quantity quantity, Complex w)
    {
        var gap = -Elementary.ExpM1(w);
        var arrival = backlog.Batch.GeneratingComplement(gap);
        var duringService = backlog.Service.TransformComplement(backlog.Rate * arrival);
        var complement = Elementary.Either((backlog.Load * gap - duringService) / (gap - duringService), duringService);
        bool mates = quantity == Quantity.Seen && !backlog.Batch.IsSingle;
        complement = mates ? Elementary.Either(complement, 1 - arrival / (backlog.Batch.Mean * gap)) : complement;
        double conditioning = (gap.Magnitude + duringService.Magnitude) / (gap - duringService).Magnitude;
        return (complement / gap, 4 * Elementary.MachineEpsilon * conditioning * (complement.Magnitude + (mates ? 1 : backlog.Load)) / gap.Magnitude);
    }
}
