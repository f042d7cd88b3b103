using System.Numerics.Tensors;

namespace Sojourn.Fitting;

/// <summary>
/// A series reduced to coarse ranks, with mean 0 and variance 1, and tests of independence on them. Ranks make the tests
/// hold for any law, however heavy its tail. Each test asks that an effect be both beyond chance and large enough to matter.
/// </summary>
internal sealed class Ranks
{
    // Chance goes this many standard errors beyond a mean once in 30,000 times.
    private const double Sigmas = 4;
    private const double LeastCorrelation = 0.05, LeastDispersion = 1.5;
    private const int Levels = 64, LevelSample = 4096, BlocksPerPart = 8;

    private readonly double[] scores;
    private readonly double skewness, excessKurtosis;

    public Ranks(double[] series)
    {
        // Edges lie just above values of the data, so that those that differ only by rounding fall on one side.
        double[] sorted = [.. Excerpt.Of(series, LevelSample, LevelSample / 8).Order()];
        double[] edges = [.. Enumerable.Range(0, Levels).Select(level => sorted[level * sorted.Length / Levels] * (1 + 1e-6) + double.Epsilon).Distinct()];
        int[] levels = Array.ConvertAll(series, value => Array.BinarySearch(edges, value) is var found && found < 0 ? ~found : found);
        double[] counts = new double[edges.Length + 1], midRanks = new double[counts.Length];
        Array.ForEach(levels, level => counts[level]++);
        double below = 0;
        for (int level = 0; level < counts.Length; below += counts[level++])
        {
            midRanks[level] = (below + counts[level] / 2) / series.Length - 0.5;
        }

        double Moment(int order) => counts.Zip(midRanks, (count, rank) => count * Math.Pow(rank, order)).Sum() / series.Length;
        double deviation = Math.Sqrt(Moment(2));
        scores = deviation > 0 ? Array.ConvertAll(levels, level => midRanks[level] / deviation) : [];
        (skewness, excessKurtosis) = (Moment(3) / Math.Pow(deviation, 3), Math.Max(0, Moment(4) / Math.Pow(deviation, 4) - 3));
    }

    /// <summary>The rank correlation with the other series so many places later, if it counts.</summary>
    public double? CorrelationWith(Ranks other, int lag)
    {
        int pairs = Math.Min(scores.Length, other.scores.Length - lag);
        if (pairs < 20)
        {
            return null;
        }

        // Where most values tie the sum is skewed, which the Cornish-Fisher term allows for.
        double correlation = TensorPrimitives.Dot<double>(scores.AsSpan(0, pairs), other.scores.AsSpan(lag, pairs)) / pairs;
        double sigmas = Sigmas + Math.Abs(skewness * other.skewness) / Math.Sqrt(pairs) * (Sigmas * Sigmas - 1) / 6;
        return Math.Abs(correlation) > Math.Max(LeastCorrelation, sigmas / Math.Sqrt(pairs)) ? correlation : null;
    }

    /// <summary>How many times more the sums over blocks vary than those of independent values, if that counts.</summary>
    public double? Dispersion(int block)
    {
        double[] sums = BlockSums(scores.Length / block);
        if (sums.Length < BlocksPerPart)
        {
            return null;
        }

        double ratio = SquaresAboutMean(sums) / (sums.Length - 1) / (scores.Length / sums.Length);
        return ratio > LeastDispersion && IsBeyondChance(ratio, (sums.Length - 1) / (1 + excessKurtosis / (2 * block)), double.PositiveInfinity) ? ratio : null;
    }

    /// <summary>Whether equal parts of the series differ by more than the blocks within them do: an F test, which short bursts do not fool.</summary>
    public bool Drifts(int parts)
    {
        if (scores.Length < parts * BlocksPerPart)
        {
            return false;
        }

        double[] sums = BlockSums(parts * BlocksPerPart);
        double within = sums.Chunk(BlocksPerPart).Sum(SquaresAboutMean), between = SquaresAboutMean(sums) - within;
        return IsBeyondChance(between / (parts - 1) / (Math.Max(within, 1e-9) / (sums.Length - parts)), parts - 1, sums.Length - parts);
    }

    private static double SquaresAboutMean(double[] values) => values.Average() is var mean ? values.Sum(value => (value - mean) * (value - mean)) : 0;

    // Paulson's normal approximation to the F law, by cube roots.
    private static bool IsBeyondChance(double ratio, double freedom, double freedomBelow)
    {
        double above = 2 / (9 * freedom), below = 2 / (9 * freedomBelow), root = Math.Cbrt(ratio);
        return (1 - below) * root - (1 - above) > Sigmas * Math.Sqrt(above + below * root * root);
    }

    private double[] BlockSums(int blocks) =>
        [.. Enumerable.Range(0, blocks).Select(block => TensorPrimitives.Sum<double>(scores.AsSpan((int)((long)scores.Length * block / blocks), scores.Length / blocks)))];
}
