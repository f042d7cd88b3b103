namespace Sojourn.Numerics;

/// <summary>The search for the top of a unimodal function. At a smooth top it finds the place to eight digits, and so the height to sixteen.</summary>
internal static class GoldenSection
{
    /// <summary>How far into the longer part of the bracket the next trial lies: (3 − √5)/2.</summary>
    public const double Share = 0.3819660112501051;

    /// <summary>The best point once the bracket is no wider than <paramref name="width"/> gives for its two ends. Of two points that tie, the left one is kept.</summary>
    public static (double At, double Height) Maximum(Func<double, double> f, double low, double high, Func<double, double, double> width)
    {
        double best = low + Share * (high - low), height = f(best);
        while (high - low > width(low, high))
        {
            double trial = best + Share * (best - low > high - best ? low - best : high - best), other = f(trial);
            if (other > height || (other == height && trial < best))
            {
                (best, trial, height) = (trial, best, other);
            }

            (low, high) = trial < best ? (trial, high) : (low, trial);
        }

        return (best, height);
    }
}
