using static Sojourn.Tests.Exact.Buffers.BufferModels;

namespace Sojourn.Tests.Exact.Buffers;

/// <summary>What Koole, Nuyens and Righter (2005) and their preprint say about variability and the peak: what holds, and what does not.</summary>
public class PeakOrderTests
{
    private const int Levels = 80;

    // Theorems 3.1 and 3.2.
    [Theory]
    [InlineData(Discipline.LcfsResume)]
    [InlineData(Discipline.LcfsRepeatDifferent)]
    public void MoreVariableServiceGivesASmallerPeak(Discipline discipline)
    {
        var random = new Random(2005);
        for (int pair = 0; pair < 100; pair++)
        {
            var (steady, spread) = ConvexOrderedPair(random);
            var model = RandomQueue(random, steady) with { Discipline = discipline };
            AssertSmaller(model with { Service = spread }, model);
        }
    }

    [Fact]
    public void ShorterServiceGivesASmallerPeakUnderRepeatIdentical()
    {
        var random = new Random(33);
        for (int pair = 0; pair < 50; pair++)
        {
            var model = RandomQueue(random, ConvexOrderedPair(random).Spread) with { Discipline = Discipline.LcfsRepeatIdentical };
            AssertSmaller(model with { Speed = 1.01 + random.NextDouble() }, model);
        }
    }

    // The preprint's Theorem 3.3 claims the opposite.
    [Fact]
    public void WithoutPreemptionMoreVariableServiceCanRaiseTheMeanPeak()
    {
        Assert.Equal(1.576613, Queue(0.5, "det(1)").Exactly("peak.mean"), 6);
        Assert.Equal(1.589787, Queue(0.5, "uniform(min=0,max=2)").Exactly("peak.mean"), 6);
    }

    // The published Theorem 3.3 claims that the second tail lies below the first.
    [Fact]
    public void UnderRepeatIdenticalTheTailsCross()
    {
        var (steady, spread) = (PeakLaw.Of(Queue(0.4, "det(1)", "pri"), 10).Tails, PeakLaw.Of(Queue(0.4, "uniform(min=0,max=2)", "pri"), 10).Tails);
        Assert.Equal((0.32968, 0.31166), (Math.Round(steady[1], 5), Math.Round(spread[1], 5)));
        Assert.Equal((4.2101e-4, 7.0960e-4), (Math.Round(steady[10], 8), Math.Round(spread[10], 8)));
    }

    // Section 3.1 takes the loss to be the share of time that the queue is full.
    [Fact]
    public void WithBatchesMoreJobsAreLostThanFindTheQueueFull()
    {
        var model = Queue(0.4, "uniform(min=0,max=2)", "lcfs-resume", capacity: 8);
        Close.Relative(model.Exactly("jobs.tail(7)"), model.Exactly("loss"), 1e-13);
        model = model with { Batch = Batch.Deterministic(2) };
        Close.Relative((model.Exactly("jobs.tail(7)") + model.Exactly("jobs.tail(6)")) / 2, model.Exactly("loss"), 1e-13);
    }

    private static void AssertSmaller(QueueModel smaller, QueueModel larger)
    {
        var (low, high) = (PeakLaw.Of(smaller, Levels), PeakLaw.Of(larger, Levels));
        double slack = 1 + low.RelativeError + high.RelativeError;
        Assert.True(low.Tails.Zip(high.Tails).All(tails => tails.First <= tails.Second * slack), $"{smaller} against {larger}");
        Assert.True(low.Tails[Levels] < high.Tails[Levels]);
    }

    private static QueueModel RandomQueue(Random random, Law service)
    {
        Batch[] batches = [Batch.One, Batch.Geometric(1 + 2 * random.NextDouble()), Batch.Discrete([1, random.Next(2, 9)], [0.7, 0.3])];
        return new QueueModel(Arrivals.Poisson(1), service) { Batch = batches[random.Next(batches.Length)] }.WithLoad(0.05 + 1.1 * random.NextDouble());
    }

    // Each atom of the first law is spread into a law with the same mean, which is what the convex order means.
    private static (Law Steady, Law Spread) ConvexOrderedPair(Random random)
    {
        double[] values = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => 0.1 + 3 * random.NextDouble())];
        double[] weights = [.. values.Select(_ => 0.1 + random.NextDouble())], masses = [.. weights.Select(weight => weight / weights.Sum())];
        Law SpreadOut(double mean, double share) => random.Next(5) switch
        {
            0 => Law.Discrete([mean * (1 - share), mean * (1 + share)], [0.5, 0.5]),
            1 => Law.Uniform(mean * (1 - share), mean * (1 + share)),
            2 => Law.Gamma(0.5 / share, mean),
            3 => Law.LogNormal(mean, 2 * share),
            _ => Law.Lomax(1 + 2 / share, 2 * mean / share),
        };
        return (Law.Discrete(values, masses), Law.Mixture(masses, [.. values.Select(value => SpreadOut(value, 0.1 + 0.9 * random.NextDouble()))]));
    }
}
