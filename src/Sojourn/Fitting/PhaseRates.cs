using Sojourn.Numerics;

namespace Sojourn.Fitting;

/// <summary>The M-step that phase-type laws and Markovian arrivals share.</summary>
internal static class PhaseRates
{
    /// <summary>A move that is expected less often than this, per value, is dropped.</summary>
    public const double Negligible = 1e-9;

    /// <summary>
    /// Sets each rate to its expected number of moves over the expected time in its phase. <paramref name="hidden"/> holds the
    /// moves within a gap or a job, and <paramref name="ending"/> those that end one. The gradients are of the mean log-likelihood.
    /// </summary>
    public static void Update(Matrix hidden, Matrix hiddenGradient, Matrix ending, Matrix endingGradient, double fastest)
    {
        for (int i = 0; i < hidden.Rows; i++)
        {
            double time = hiddenGradient[i, i];
            if (!(-hidden[i, i] * time > 20 * Negligible))
            {
                continue;
            }

            hidden[i, i] = 0;
            double moves = Count(hidden.Row(i), hiddenGradient.Row(i)) + Count(ending.Row(i), endingGradient.Row(i));
            time = Math.Max(time, moves / fastest);
            Divide(hidden.Row(i), time);
            Divide(ending.Row(i), time);
            hidden[i, i] = -moves / time;
        }
    }

    /// <summary>Sets the diagonal to minus the rate of leaving each phase.</summary>
    public static Matrix Balanced(Matrix hidden, Matrix ending)
    {
        for (int i = 0; i < hidden.Rows; i++)
        {
            hidden[i, i] = 0;
            hidden[i, i] = -Elementary.Sum(hidden.Row(i)) - Elementary.Sum(ending.Row(i));
        }

        return hidden;
    }

    private static double Count(Span<double> rates, ReadOnlySpan<double> gradient)
    {
        double total = 0;
        for (int j = 0; j < rates.Length; j++)
        {
            total += rates[j] = rates[j] * gradient[j] is > Negligible and var moves ? moves : 0;
        }

        return total;
    }

    private static void Divide(Span<double> counts, double time)
    {
        foreach (ref double count in counts)
        {
            count /= time;
        }
    }
}
