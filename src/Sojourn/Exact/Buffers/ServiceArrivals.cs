using Sojourn.Numerics;

namespace Sojourn.Exact.Buffers;

/// <summary>What arrives during one uninterrupted service: N batches, with Y jobs in all. Entries left off the end of a list are zero.</summary>
internal sealed class ServiceArrivals
{
    /// <summary>Tabulates the first <paramref name="length"/> entries of each list.</summary>
    public ServiceArrivals(Law service, double rate, Batch batch, int length, CancellationToken cancellationToken)
    {
        // A longer service surely brings more batches than the lists have entries.
        double longest = PoissonReach(length + 600) / rate, beyond = service.Survival(longest);
        var points = new Exposure(service, rate, longest, mean => 50 / (250 + 38 * Math.Sqrt(mean)), cancellationToken).Points;
        double[] counts = new double[2 + (int)PoissonReach(beyond > 0 ? rate * longest : points.Max(point => point.Mean))];
        foreach (var (mean, weight) in points)
        {
            cancellationToken.ThrowIfCancellationRequested();
            AddPoisson(counts, mean, weight);
        }

        double[] more = CompensatedSum.FromEnd(counts.AsSpan(1)), excess = CompensatedSum.FromEnd([.. more.AsSpan(1), 0]);
        double meanBeyond = beyond > 0 ? rate * service.MomentAbove(1, longest) : 0;
        for (int n = 0; n < Math.Min(length, more.Length); n++)
        {
            more[n] += beyond;
            excess[n] += meanBeyond - (n + 1) * beyond;
        }

        double[][] composed = batch.Compose([more, excess], length, cancellationToken);
        (None, Length) = (counts[0], length);
        MoreThan = composed[0][..(composed[0].AsSpan().LastIndexOfAnyExcept(0.0) + 1)];
        FindingFull = composed[1];
    }

    public int Length { get; }

    /// <summary>P(Y = 0).</summary>
    public double None { get; }

    /// <summary>Entry y is P(Y > y).</summary>
    public double[] MoreThan { get; }

    /// <summary>Entry y is the mean number of batches that come after more than y jobs have.</summary>
    public double[] FindingFull { get; }

    /// <summary>Whether the lists hold every entry that is not zero.</summary>
    public bool IsComplete => MoreThan.Length < Length;

    /// <summary>A count that a Poisson variable of this mean passes with a probability too small for a double.</summary>
    public static double PoissonReach(double mean) => mean + 40 * Math.Sqrt(mean) + 300;

    // Outward from the mode, so that no term underflows before it has to. A small mean starts from 0, which is exact.
    private static void AddPoisson(double[] counts, double mean, double weight)
    {
        int start = mean < 30 ? 0 : (int)mean;
        double first = weight * Math.Exp(start == 0 ? -mean : GammaFunctions.LogPoissonTerm(start, mean)), term = first;
        for (int n = start; n < counts.Length && term > BatchSeries.Negligible; term *= mean / ++n)
        {
            counts[n] += term;
        }

        term = first;
        for (int n = start; n > 0 && term > BatchSeries.Negligible; n--)
        {
            counts[n - 1] += term *= n / mean;
        }
    }
}
