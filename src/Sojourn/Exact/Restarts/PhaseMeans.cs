using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>The means of a stable queue with Markovian arrivals, from one quadrature rule (Asmussen and Glynn, Theorem 3.6).</summary>
internal sealed class PhaseMeans
{
    private readonly PhaseTree tree;
    private readonly JobPassage job;
    private readonly Matrix returns;

    // The mean time to clear a batch and all that interrupts it, by landing.
    private readonly double[] batchTime;

    // The law of the phase in which a typical job first starts, and its mean wait until then.
    private readonly double[] start;
    private readonly double ahead;

    public PhaseMeans(PhaseTree tree, Batch batch, int points)
    {
        this.tree = tree;
        job = tree.Stochastic(tree.Tries(1, points, growing: true));
        var (landings, passage, offspring) = (tree.Spans.Landings, BatchPassage.Of(batch, job.Finish), tree.Offspring(job));
        returns = landings * passage.Whole;
        var generations = (Matrix.Identity(offspring.Rows) - offspring).Inverse();
        Conditioning = generations.Norm();
        batchTime = generations * (landings * (passage.Starts * Served(job.Times)));
        double[] jobTime = Total(job.Times, job.Interruptions, batchTime);
        double[] arrival = [.. tree.Spans.AfterArrival.Select(share => share / batch.Mean)];
        start = arrival * passage.Starts;
        ahead = Matrix.Dot(arrival * passage.Waiters, jobTime);
    }

    /// <summary>How much the means magnify an error in the offspring matrix.</summary>
    public double Conditioning { get; }

    /// <summary>The mean time that a job spends in service, lost tries included.</summary>
    public double Work => Matrix.Dot(start, Served(job.Times));

    public double Wasted => Matrix.Dot(start, Lost(job.Times)) / Work;

    /// <summary>Busy periods start with the arrivals that find the queue empty, whose landings form a chain of their own.</summary>
    public double Busy => Matrix.Dot((returns * tree.Spans.NextArrival).Stationary(), batchTime);

    /// <summary>The mean sojourn time, or the mean wait, which leaves out the try that succeeds.</summary>
    public double PerJob(double? size, bool waitOnly)
    {
        double[] Own(Matrix times, Matrix interruptions) => Total(times, interruptions, batchTime, waitOnly);
        double[] own = Own(job.Times, job.Interruptions);
        if (size is { } first)
        {
            var span = tree.Spans.Of(first);
            if (tree.Redraws)
            {
                double[] afterwards = span.Interrupted * (returns * own);
                own = Own(span.Times, span.Interrupted);
                Matrix.AddMultiple(own, 1, afterwards);
            }
            else
            {
                var kept = JobPassage.Average([(span, 0)], returns, new double[returns.Rows], withMeans: true);
                own = Own(kept.Times, kept.Interruptions);
            }
        }

        return ahead + Matrix.Dot(start, own);
    }

    private static double[] Served(Matrix times) => times * [1, 0];

    private static double[] Lost(Matrix times) => times * [0, 1];

    private static double[] Total(Matrix times, Matrix interruptions, double[] batchTime, bool waitOnly = false)
    {
        double[] total = waitOnly ? Lost(times) : Served(times);
        Matrix.AddMultiple(total, 1, interruptions * batchTime);
        return total;
    }
}
