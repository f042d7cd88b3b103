namespace Sojourn.Tests.Orders;

public class DifferenceTests
{
    private static readonly QueueModel Markovian = new(Arrivals.Poisson(0.8), Law.Exponential(1));
    private static readonly AnalysisOptions Simulated = new() { Method = Method.Simulation, Jobs = 2_000_000 };

    [Fact]
    public void CouplingResolvesAThousandthInSpeed()
    {
        var comparison = Compare(Markovian, Markovian with { Speed = 1.001 }, "sojourn.mean", Simulated);
        var difference = comparison.Differences["sojourn.mean"];
        Close.WithinNoise(1 / 0.201 - 5, difference);
        Assert.True(difference.High < 0);
        Assert.True(comparison.A["sojourn.mean"].HalfWidth > Math.Abs(difference.Value), "one run alone should be too noisy to show the change");
    }

    // Pollaczek-Khinchine gives 3 under fcfs; processor sharing gives 1/(1 − ρ) for any law.
    [Fact]
    public void TwoDisciplinesServeTheSameJobs()
    {
        var a = Markovian with { Service = Law.Deterministic(1) };
        Close.WithinNoise(5 - 3, Compare(a, a with { Discipline = Discipline.Ps }, "sojourn.mean", Simulated).Differences["sojourn.mean"]);
    }

    // With a server for every job, the mean number present is λ·E min(S, t).
    [Fact]
    public void ThinningResolvesASmallChangeOfRateAtOneTime()
    {
        var a = Markovian with { Servers = 40 };
        var difference = Compare(a, a with { Arrivals = Arrivals.Poisson(0.79) }, "jobs.mean", Simulated with { AtTime = 5, Jobs = 60_000 }).Differences["jobs.mean"];
        Close.WithinNoise(-0.01 * (1 - Math.Exp(-5)), difference);
        Assert.True(difference.High < 0);
    }

    // Jacobs and Schach's counterexample: the queue with the longer gaps is the more likely to be busy at time 10.5.
    [Fact]
    public void LongerGapsCanLeaveMoreJobsAtOneTime()
    {
        QueueModel a = OrderingTests.Queue("discrete(values=[2,6],p=[0.5,0.5])", "det(3)"), b = OrderingTests.Queue("discrete(values=[2,8],p=[0.5,0.5])", "det(3)");
        var comparison = Compare(a, b, "jobs.tail(0)", Simulated with { AtTime = 10.5, Jobs = 20_000 });
        Close.WithinNoise(0.875 - 0.75, comparison.Differences["jobs.tail(0)"]);
        Assert.Equal(["wait", "sojourn", "seen"], comparison.Orderings.Keys);
    }

    [Fact]
    public void ATheoremOfEqualityNeedsNoCoupledRun()
    {
        var a = new QueueModel(Arrivals.Renewal(Law.LogNormal(1, 1)), Law.Weibull(0.7, 1)) { Servers = 2 };
        var difference = Compare(a, a with { Discipline = Discipline.Random }, "jobs.mean", new() { Jobs = 50_000 }).Differences["jobs.mean"];
        Assert.Equal((0, 0, Method.Exact), (difference.Low, difference.High, difference.Method));
    }

    [Fact]
    public void AReplayAgainstAModelIsNotPaired()
    {
        var a = new QueueModel(Trace.FromGaps([4, 4, 4], [1, 2, 3])) { Servers = 2 };
        var comparison = Compare(a, a with { Arrivals = Arrivals.Renewal(Law.LogNormal(2, 1)) }, "sojourn.mean", new() { Jobs = 50_000 });
        Assert.Equal(comparison.B["sojourn.mean"].High - 2, comparison.Differences["sojourn.mean"].High);
    }

    private static QueueComparison Compare(QueueModel a, QueueModel b, Figure figure, AnalysisOptions options) => QueueComparison.Of(a, b, [figure], options, TestContext.Current.CancellationToken);
}
