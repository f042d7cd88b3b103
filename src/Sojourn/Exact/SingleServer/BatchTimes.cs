using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>The moments of a job's times in a stable queue with batches, under the orders other than FCFS that are blind to sizes.</summary>
internal static class BatchTimes
{
    /// <summary>The law for jobs of a size, or for all; null where there is none to give.</summary>
    public static TimeLaw? For(Discipline discipline, WholeBacklog backlog, Quantity quantity, double? size)
    {
        var service = backlog.Service;
        bool resumes = discipline == Discipline.LcfsResume;
        if (!(resumes || discipline is Discipline.Lcfs or Discipline.Random) || (quantity == Quantity.Slowdown && size is not > 0))
        {
            return null;
        }

        // The newer jobs of its batch go first, and so does all that arrives meanwhile.
        (double Mean, double Variance) own = size is { } x ? (x, 0) : (service.Mean, service.Variance), mates = BlindOrderLaws.BatchMates(backlog);
        (double Mean, double Variance) Moments()
        {
            if (resumes)
            {
                return BusyLaws.Clear(backlog, mates).Plus(quantity == Quantity.Wait ? WaitParts.Interruptions(own, backlog.Load, backlog.Loads[1]) : BusyLaws.Clear(backlog, own));
            }

            double jobs = backlog.Rate * backlog.Batch.Mean;
            var blocking = WaitParts.Ahead(jobs * service.Moment(2), jobs * service.Moment(3), 0, 0);
            return BusyLaws.Clear(backlog, blocking.Plus(mates)).Plus(quantity == Quantity.Wait ? default : own);
        }

        // By Little's law random order has the same mean.
        var law = backlog.Describe("busy-period formulas for batches", Moments, () => backlog.Rates.Busy, backlog.Index - (resumes ? 0 : 1));
        return new TimeLaw(discipline == Discipline.Random ? new ExactLaw("Pollaczek-Khinchine and Little's law") { Mean = law.Mean } : law)
        {
            Divisor = quantity == Quantity.Slowdown ? own.Mean : 1,
        };
    }
}
