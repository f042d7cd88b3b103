using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Fitting;

/// <summary>Scores a Markovian arrival process on the gaps as they are, with no grid.</summary>
internal static class MarkovianLikelihood
{
    /// <summary>The mean log-likelihood of all the gaps in their order, from just after a typical arrival, on the scale of <see cref="Sample.LogLikelihood"/>.</summary>
    public static double Of(MarkovianArrivals process, Sample sample, CancellationToken cancellationToken)
    {
        var (kernels, sum) = Kernels(process, sample);
        int n = process.Phases;
        double[] phase = [.. process.AfterArrival], next = new double[n];
        foreach (int place in sample.Places)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double density = 0;
            for (int j = 0, first = place * n * n; j < n; j++)
            {
                double flow = 0;
                for (int i = 0; i < n; i++)
                {
                    flow += phase[i] * kernels[first + i * n + j];
                }

                density += next[j] = flow;
            }

            sum += Math.Log(density);
            for (int j = 0; j < n; j++)
            {
                phase[j] = next[j] / density;
            }
        }

        return sum / sample.Count;
    }

    // e^(D0·x)·D1 for each distinct gap, or its integral over the gap's cell; and the logarithm of all that was scaled out.
    private static (double[] Kernels, double LogScale) Kernels(MarkovianArrivals process, Sample sample)
    {
        int n = process.Phases;
        var (chain, state, jumps) = (new SubGenerator(process.D0), Matrix.Identity(n), (-process.D0).Solve(process.D1));
        double[] kernels = new double[sample.Values.Length * n * n];
        double time = 0, logNorm = 0, total = 0;
        foreach (var (place, value) in sample.Values.Index())
        {
            var (low, high) = sample.Cell(value);
            state *= chain.Exp(Math.Max(0, low - time));
            double norm = state.Norm();
            (state, logNorm, time) = (1 / norm * state, logNorm + Math.Log(norm), low);
            var kernel = state * (low == high ? process.D1 : 1 / (sample.Tick ?? 1) * (jumps - chain.Exp(high - low) * jumps));
            for (int i = 0; i < n * n; i++)
            {
                kernels[place * n * n + i] = Math.Max(0, kernel.Entries[i]);
            }

            total += sample.Counts[place] * logNorm;
        }

        return (kernels, total);
    }
}
