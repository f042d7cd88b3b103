namespace Sojourn.Simulation.Statistics;

/// <summary>95% intervals for ratios of sums over independent replicas.</summary>
internal static class Intervals
{
    private const double NormalQuantile = 1.959963984540054, FewEvents = 25;

    /// <summary>Σ sums ÷ Σ weights, which cannot be negative. <paramref name="ifNoneSeen"/> is the upper limit if every sum is zero.</summary>
    public static Reading Ratio(ReadOnlySpan<double> sums, ReadOnlySpan<double> weights, double ifNoneSeen)
    {
        double weight = Numerics.Elementary.Sum(weights), value = Math.Max(0, Numerics.Elementary.Sum(sums) / weight);
        double[] deviations = new double[sums.Length];
        for (int i = 0; i < deviations.Length && double.IsFinite(value); i++)
        {
            deviations[i] = (sums[i] - value * weights[i]) * deviations.Length / weight;
        }

        return weight == 0 ? Reading.Nothing : value == 0 ? new Reading(0, 0, ifNoneSeen, deviations) : Positive(value, deviations, ifNoneSeen);
    }

    /// <summary>The same for a share of the weight, whose interval is skewed away from whichever of 0 and 1 is nearer.</summary>
    public static Reading Probability(ReadOnlySpan<double> hits, ReadOnlySpan<double> weights, double ifNoneSeen)
    {
        var direct = Ratio(hits, weights, Math.Min(1, ifNoneSeen));
        if (!(direct.Value > 0.5))
        {
            return direct with { High = Math.Min(1, direct.High) };
        }

        double[] misses = weights.ToArray();
        for (int i = 0; i < misses.Length; i++)
        {
            misses[i] -= hits[i];
        }

        var opposite = Ratio(misses, weights, ifNoneSeen);
        return new Reading(1 - opposite.Value, Math.Max(0, 1 - opposite.High), 1 - opposite.Low, direct.Deviations);
    }

    /// <summary>
    /// An interval for a positive estimate that stays honest when a few events make up all of it: that of a Poisson count with
    /// the same relative error (Fay and Feuer), in Wilson and Hilferty's form. With many events it is Student's.
    /// </summary>
    private static Reading Positive(double value, double[] deviations, double ifNoneSeen)
    {
        var (error, skewness) = Spread(deviations, value);
        if (!(error > 0))
        {
            return new Reading(value, value, value, deviations);
        }

        double t = Student(deviations.Length), events = 1 / (error * error);
        double low = Math.Pow(Math.Max(0, 1 - 1 / (9 * events) - t / (3 * Math.Sqrt(events))), 3);
        double high = (1 + 1 / events) * Math.Pow(1 - 1 / (9 * (events + 1)) + t / (3 * Math.Sqrt(events + 1)), 3);
        high = value * Math.Max(high, 1 + (t + SkewAllowance(skewness, deviations.Length)) * error);

        // Events come in clusters, and the first few may all be small ones: seeing them must not rule out more than seeing none.
        return new Reading(value, value * low, events < FewEvents ? Math.Max(high, value + ifNoneSeen) : high, deviations);
    }

    /// <summary>How far the interval reaches below and above an estimate of either sign.</summary>
    public static (double Below, double Above) Margins(double[] deviations)
    {
        double scale = deviations.Max(Math.Abs);
        var (error, skewness) = scale > 0 ? Spread(deviations, scale) : default;
        double t = Student(deviations.Length);
        return (scale * error * (t + SkewAllowance(-skewness, deviations.Length)), scale * error * (t + SkewAllowance(skewness, deviations.Length)));
    }

    // The standard error in units of the scale, which keeps powers of tiny probabilities from underflowing.
    private static (double Error, double Skewness) Spread(double[] deviations, double scale)
    {
        double squares = 0, cubes = 0;
        foreach (double deviation in deviations)
        {
            double scaled = deviation / scale;
            squares += scaled * scaled;
            cubes += scaled * scaled * scaled;
        }

        int n = deviations.Length;
        return squares > 1e-200 ? (Math.Sqrt(squares / (n * (n - 1.0))), cubes / n / Math.Pow(squares / n, 1.5)) : default;
    }

    // The first Edgeworth term of the t statistic, applied only where it widens the interval.
    private static double SkewAllowance(double skewness, int replicas) => Math.Max(0, skewness) * (2 * NormalQuantile * NormalQuantile + 1) / (6 * Math.Sqrt(replicas));

    // Fisher's expansion of the 97.5% point; good to four digits from 16 replicas on.
    private static double Student(int replicas)
    {
        const double z = NormalQuantile, z2 = z * z;
        double degrees = replicas - 1;
        return z * (1 + ((z2 + 1) / 4 + ((5 * z2 * z2 + 16 * z2 + 3) / 96 + (3 * z2 * z2 * z2 + 19 * z2 * z2 + 17 * z2 - 15) / (384 * degrees)) / degrees) / degrees);
    }
}
