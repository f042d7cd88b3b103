namespace Sojourn.Tests.Orders;

/// <summary>Claimed orderings of the peak, against its exact tail.</summary>
public class PeakOrderingTests
{
    private static readonly Figure[] Tails = ["peak.tail(1)", "peak.tail(2)", "peak.tail(4)", "peak.tail(10)", "peak.tail(30)"];

    [Fact]
    public void EveryClaimShowsInTheExactTails()
    {
        var random = new Random(8);
        Discipline[] rules = [Discipline.LcfsResume, Discipline.LcfsRepeatDifferent, Discipline.LcfsRepeatIdentical];
        int claims = 0;
        for (int trial = 0; trial < 90; trial++)
        {
            var batch = trial % 2 == 0 ? Batch.One : Batch.Geometric(1.5);
            QueueModel Draw() => new(Arrivals.Poisson(random.Next(3) == 0 ? 0.1 : 0.2), OrderPropertyTests.RandomLaw(random, 1, mayMix: false))
            {
                Batch = batch,
                Discipline = rules[random.Next(4) == 0 ? 1 : trial % 3],
            };
            QueueModel a = Draw(), b = Draw();
            if (QueueComparison.Of(a, b, [], null, TestContext.Current.CancellationToken).Orderings.GetValueOrDefault("peak") is { } claim)
            {
                claims++;
                Assert.All(Exact(a, b).Differences.Values, difference =>
                    Assert.True((claim.Smaller == Smaller.B || difference.High >= 0) && (claim.Smaller == Smaller.A || difference.Low <= 0), $"{a} and {b}: {claim}, but {difference}"));
            }
        }

        Assert.InRange(claims, 30, 80);
    }

    [Fact]
    public void UnderRepeatIdenticalMoreVariableServiceMakesTheTailsCross()
    {
        var a = new QueueModel(Arrivals.Poisson(0.4), Law.Deterministic(1)) { Discipline = Discipline.LcfsRepeatIdentical };
        var comparison = Exact(a, a with { Service = Law.Uniform(0, 2) });
        Assert.True(comparison.Differences["peak.tail(1)"].High < 0 && comparison.Differences["peak.tail(10)"].Low > 0);
        Assert.Empty(comparison.Orderings);
    }

    private static QueueComparison Exact(QueueModel a, QueueModel b) => QueueComparison.Of(a, b, Tails, new() { Method = Method.Exact }, TestContext.Current.CancellationToken);
}
