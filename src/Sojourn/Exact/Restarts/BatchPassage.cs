using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>How the jobs of a batch, served one after another, move the phase, when one job moves it by the matrix P.</summary>
/// <param name="Whole">E P^X: the phase when the batch is done.</param>
/// <param name="Starts">Σ P(X > j) P^j: the mean number of its jobs that start in each phase.</param>
/// <param name="Waiters">The same, with each job counted once for every job that waits behind it.</param>
internal sealed record BatchPassage(Matrix Whole, Matrix Starts, Matrix Waiters)
{
    public static BatchPassage Of(Batch batch, Matrix job)
    {
        var power = Matrix.Identity(job.Rows);
        if (batch.Sizes is not { } sizes)
        {
            var geometric = (power - batch.Continuation * job).Inverse();
            return new BatchPassage(1 / batch.Mean * (geometric * job), geometric, (batch.Mean - 1) * geometric);
        }

        Matrix whole = 0 * job, starts = 0 * job, waiters = 0 * job;
        for (int j = 0; j < sizes.Maximum; j++)
        {
            Matrix.AddMultiple(starts.Entries, batch.Survival(j), power.Entries);
            Matrix.AddMultiple(waiters.Entries, sizes.Excess(j + 1), power.Entries);
            power *= job;
            Matrix.AddMultiple(whole.Entries, batch.Probability(j + 1), power.Entries);
        }

        return new BatchPassage(whole, starts, waiters);
    }
}
