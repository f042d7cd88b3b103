using System.Runtime.CompilerServices;
using Sojourn.Numerics;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Statistics;

/// <summary>One quantity's tallies over all replicas, and the statistics that follow from them.</summary>
/// <param name="tallies">The tallies, in a fixed order.</param>
/// <param name="rarestShare">An upper limit on the probability of anything that no replica saw.</param>
internal sealed class PooledTally(Tally[] tallies, double rarestShare)
{
    private readonly double[] weights = Gather(tallies, (tally, replica) => tally.Weight(replica));
    private readonly int highestBin = tallies.Max(tally => tally.HighestBin);

    public double Weight => Elementary.Sum(weights);

    public bool IsEmpty => weights.Count(weight => weight > 0) < 2;

    /// <summary>If the replicas all saw the same, <paramref name="scale"/> stands in for the size of what they missed.</summary>
    public Reading Mean(double scale) => NotSureFromSameness(Intervals.Ratio(Sums, weights, rarestShare * scale), scale);

    public Reading Share() => NotSureFromSameness(Chance(Sums), 1, most: 1);

    public Reading Tail(double threshold) => NotSureFromSameness(Chance(Gather(tallies, (tally, replica) => tally.Above(threshold, replica))), 1, most: 1);

    public Reading Variance(double scale)
    {
        double[] sums = Sums, centred = Gather(tallies, (tally, replica) => tally.Squares(replica));
        double mean = Elementary.Sum(sums) / Elementary.Sum(weights);
        for (int i = 0; i < centred.Length && double.IsFinite(mean); i++)
        {
            centred[i] += mean * (mean * weights[i] - 2 * sums[i]);
        }

        // Subtracting the squared mean leaves rounding where there is no variance at all.
        var reading = Intervals.Ratio(centred, weights, rarestShare * scale * scale);
        double rounding = 1e-13 * mean * mean;
        return reading.Value < rounding ? new Reading(0, 0, rarestShare * scale * scale, new double[weights.Length]) : NotSureFromSameness(reading, scale * scale);
    }

    /// <summary>
    /// The percentile with this probability above it. Its interval is every bin that the intervals for the probabilities at the
    /// bins' edges cannot rule out, whole, so the histogram's own error is inside it.
    /// </summary>
    public Reading Percentile(double upperLevel, bool wholeValues)
    {
        var bins = tallies[0].Bins!;
        var positive = Tail(0);
        double wanted = upperLevel * Elementary.Sum(weights) * Tally.TieMargin;

        // Down from the top to the bin that holds the percentile; `above` is each replica's weight beyond that bin.
        double[] above = new double[weights.Length];
        double passed = 0, inside;
        int bin = highestBin;
        for (; passed + (inside = WeightIn(bin)) <= wanted && bin > 0; bin--)
        {
            passed += inside > 0 ? Move(above, bin, 1) : 0;
        }

        double[] outward = [.. above];
        int last = bin, first = bin;
        while (last < bins.Count - 1 && Chance(outward).High > upperLevel * Tally.TieMargin)
        {
            last = NextFilled(last, 1);
            Move(outward, last, -1);
        }

        above.CopyTo(outward, 0);
        for (Move(outward, first, 1); first > 0 && Chance(outward).Low <= upperLevel; Move(outward, first, 1))
        {
            first = NextFilled(first, -1);
        }

        double start = bins.LowerEdge(bin), end = bins.LowerEdge(bin + 1), low = bins.LowerEdge(first), high = bins.LowerEdge(last + 1);
        double fraction = inside > 0 ? Math.Clamp((wanted - passed) / inside, 0, 1) : 0;
        double value = positive.Value <= upperLevel ? 0 : double.IsFinite(end) ? end - fraction * (end - start) : start;
        if (bin == bins.Count - 1 && double.IsPositiveInfinity(Elementary.Sum(Sums)))
        {
            // Jobs that never finish land in the last bin.
            (value, low) = (end, first == bin ? end : low);
        }

        high = positive.High <= upperLevel ? 0 : high;
        if (wholeValues)
        {
            (low, high) = (Math.Ceiling(low), Math.Max(Math.Ceiling(high) - 1, Math.Ceiling(low)));
            value = Math.Clamp(Math.Floor(Math.BitDecrement(value)), low, high);
        }

        Move(above, bin, fraction);
        var level = Chance(above);
        double resolution = wholeValues && end - start <= 1 ? 0 : (end - start) / 2;
        double slope = level.HalfWidth > 0 && double.IsFinite(high) ? Math.Max(0, (high - low) / 2 - resolution) / level.HalfWidth : 0;
        return new Reading(value, low, high, [.. level.Deviations.Select(deviation => deviation * slope)])
        {
            Resolution = high == 0 ? 0 : resolution,
            LevelNoise = level.HalfWidth / Math.Min(upperLevel, 1 - upperLevel),
        };
    }

    /// <summary>The lower edge of the first bin, past the one for zero, that holds anything, and the upper edge of the last.</summary>
    public (double Least, double Most)? PositiveRange()
    {
        var bins = tallies[0].Bins!;
        int[] used = [.. Enumerable.Range(1, bins.Count - 2).Where(bin => WeightIn(bin) > 0)];
        return used.Length == 0 ? null : (bins.LowerEdge(used[0]), bins.LowerEdge(used[^1] + 1));
    }

    private double[] Sums => Gather(tallies, (tally, replica) => tally.Sum(replica));

    private static double[] Gather(Tally[] tallies, Func<Tally, int, double> read)
    {
        int each = tallies[0].Replicas;
        double[] values = new double[tallies.Length * each];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = read(tallies[i / each], i % each);
        }

        return values;
    }

    // Replicas that agree to the last digit have only all missed the same rare events. Where nothing is random, rounding is left.
    private Reading NotSureFromSameness(Reading reading, double scale, double most = double.PositiveInfinity)
    {
        double doubt = Math.Max(rarestShare * scale, 1e-12 * reading.Value);
        return reading.HalfWidth < 1e-12 * reading.Value && double.IsFinite(reading.Value)
            ? reading with { Low = Math.Max(0, reading.Value - doubt), High = Math.Min(most, reading.Value + doubt) }
            : reading;
    }

    private Reading Chance(double[] hits) => Intervals.Probability(hits, weights, rarestShare);

    // The next bin in this direction that holds anything, or the outermost.
    private int NextFilled(int bin, int step)
    {
        do
        {
            bin = step > 0 && bin >= highestBin ? tallies[0].Bins!.Count - 1 : bin + step;
        }
        while (bin > 0 && bin < tallies[0].Bins!.Count - 1 && WeightIn(bin) == 0);
        return bin;
    }

    [MethodImpl(Packs.Hot)]
    private double WeightIn(int bin)
    {
        double sum = 0;
        foreach (var tally in tallies)
        {
            foreach (double weight in tally.Bin(bin))
            {
                sum += weight;
            }
        }

        return sum;
    }

    // Adds a multiple of a bin to each replica's total, and returns the bin's weight.
    [MethodImpl(Packs.Hot)]
    private double Move(double[] totals, int bin, double multiple)
    {
        int replica = 0;
        foreach (var tally in tallies)
        {
            foreach (double weight in tally.Bin(bin))
            {
                totals[replica] = totals[replica] + multiple * weight is var total && total > 1e-13 * weights[replica] ? total : 0;
                replica++;
            }
        }

        return WeightIn(bin);
    }
}
