using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>What happens to a job from its first start to its end, by the phase in which it starts.</summary>
/// <param name="Finish">The chance that it finishes, by final phase: the matrix P of Asmussen and Glynn.</param>
/// <param name="Stuck">The chance that it never does, found without subtracting from 1.</param>
/// <param name="Interruptions">The mean number of arrivals that interrupt it, by landing.</param>
/// <param name="Times">Two columns: its mean time in service, and the part of that which is lost.</param>
internal sealed record JobPassage(Matrix Finish, double[] Stuck, Matrix Interruptions, Matrix Times)
{
    // Rarer success than this changes nothing but the number of tries, which grows in proportion.
    private const double LogRarest = -300;

    /// <summary>The map Ψ of Theorem 3.1, with the integrals of Theorem 3.6 beside it.</summary>
    /// <param name="tries">A try at each size, with the logarithm of that size's weight.</param>
    /// <param name="returns">The phase in which the job starts over, by the landing of what interrupted it.</param>
    /// <param name="neverReturns">What each row of <paramref name="returns"/> lacks of 1.</param>
    /// <param name="withMeans">Whether to find the interruptions and times too.</param>
    public static JobPassage Average(IReadOnlyList<(TrySpan Span, double LogWeight)> tries, Matrix returns, double[] neverReturns, bool withMeans)
    {
        var (phases, landings) = (returns.Columns, returns.Rows);
        var sum = new JobPassage(new Matrix(phases, phases), new double[phases], new Matrix(phases, landings), new Matrix(phases, 2));
        var identity = Matrix.Identity(landings);
        double[] leaks = new double[landings];
        bool alwaysReturns = neverReturns.Max() == 0;
        foreach (var (span, logWeight) in tries)
        {
            double logScale = Math.Max(span.LogScale, LogRarest), scale = Math.Exp(logScale), weight = Math.Exp(logWeight);
            var succeeds = returns * span.Quiet;
            for (int i = 0; i < landings; i++)
            {
                leaks[i] = scale * Elementary.Sum(succeeds.Row(i)) + neverReturns[i];
            }

            // I − A₁(s)P is nearly singular for a long job, but its row sums are known.
            var interruptions = span.Interrupted * LinearSystems.SolveWithLeaks(returns * span.Interrupted, leaks, identity);
            Matrix.AddMultiple(sum.Finish.Entries, weight * scale, span.Quiet.Entries);
            Matrix.AddMultiple(sum.Finish.Entries, weight * scale, (interruptions * succeeds).Entries);
            Matrix.AddMultiple(sum.Stuck, weight, interruptions * neverReturns);
            if (withMeans)
            {
                double repeated = alwaysReturns ? Math.Exp(logWeight + (logScale - span.LogScale)) : weight;
                Matrix.AddMultiple(sum.Interruptions.Entries, repeated, interruptions.Entries);
                Matrix.AddMultiple(sum.Times.Entries, weight, span.Times.Entries);
                Matrix.AddMultiple(sum.Times.Entries, repeated, (interruptions * (returns * span.Times)).Entries);
            }
        }

        return sum;
    }
}
