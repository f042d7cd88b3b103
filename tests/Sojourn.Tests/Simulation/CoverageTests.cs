using Sojourn.Simulation;
using Sojourn.Simulation.RareEvents;
using Sojourn.Solving;

namespace Sojourn.Tests.Simulation;

/// <summary>How often the 95% intervals hold the truth, over many seeds, with the warm-up and the stopping rule in play.</summary>
public class CoverageTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(Discipline.Fcfs, "sojourn.mean", 5), InlineData(Discipline.Fcfs, "sojourn.p99", 23.02585092994046), InlineData(Discipline.Ps, "sojourn.mean", 5)]
    public void PlainIntervalsCover(Discipline discipline, string figure, double truth)
    {
        var model = SimulatorTests.MM1(0.8) with { Discipline = discipline };
        AssertCoverage(figure, truth, discipline == Discipline.Fcfs ? 1000 : 200, seed => model.Analyze(figure, new() { Method = Method.Simulation, Precision = 0.04, Seed = seed, Threads = 1 }));
    }

    [Fact]
    public void IntervalsCoverWhenOnlyAClusterOrTwoIsSeen() =>
        AssertCoverage("sojourn.tail(21)", Math.Exp(-10.5), 150, seed => SimulatorTests.MM1(0.5).Analyze("sojourn.tail(21)", new() { Method = Method.Simulation, Jobs = 500_000, Seed = seed, Threads = 1 }));

    // M/M/1 at load ½: the wait's tail is ρe^(−x/2), and the peak's and the loss follow from the gambler's ruin.
    [Theory]
    [InlineData("wait.tail(44)", 1.3947340464344623e-10), InlineData("peak.tail(32)", 1.1641532184048734e-10), InlineData("loss", 1.1641532184048734e-10)]
    public void RareEventIntervalsCover(string figure, double truth)
    {
        var model = SimulatorTests.MM1(0.5) with { Capacity = figure == "loss" ? 32 : null };
        AssertCoverage(figure, truth, 60, seed => Rare(model, figure, new() { Precision = 0.3, Seed = seed, Threads = 1 }));
    }

    [Theory]
    [InlineData(Discipline.Lcfs, 1), InlineData(Discipline.Ps, 1), InlineData(Discipline.Fb, 1), InlineData(Discipline.LcfsResume, 1)]
    [InlineData(Discipline.Random, 3), InlineData(Discipline.Fb, 3), InlineData(Discipline.LcfsRepeatDifferent, 3)]
    public void SplittingFindsARareLossUnderAnyBlindRule(Discipline discipline, int servers)
    {
        var model = SimulatorTests.MM1(0.4 * servers) with { Servers = servers, Capacity = 20, Discipline = discipline };
        double[] weights = [.. Enumerable.Range(0, 21).Select(count => Enumerable.Range(1, count).Aggregate(1.0, (weight, n) => weight * 0.4 * servers / Math.Min(n, servers)))];
        Close.WithinNoise(weights[^1] / weights.Sum(), Rare(model, "loss", new() { Precision = 0.2 }));
    }

    [Theory]
    [InlineData(Discipline.Ps), InlineData(Discipline.LcfsResume)]
    public void RedrawingSizesKeepsTheInsensitiveLoss(Discipline discipline)
    {
        var model = new QueueModel(Arrivals.Poisson(0.4), Law.Erlang(2, 1)) { Capacity = 15, Discipline = discipline };
        Close.WithinNoise(0.6 * Math.Pow(0.4, 15) / (1 - Math.Pow(0.4, 16)), Rare(model, "loss", new() { Precision = 0.2 }));
    }

    [Fact]
    public void TiltingReachesTheSojournTailAndSeveralServers()
    {
        Close.WithinNoise(Math.Exp(-25), Rare(SimulatorTests.MM1(0.5), "sojourn.tail(50)", new() { Precision = 0.05 }));

        // Erlang's C is 9/14 for two servers at 1.5 erlangs.
        Close.WithinNoise(9.0 / 14 * Math.Exp(-20), Rare(SimulatorTests.MM1(1.5) with { Servers = 2 }, "wait.tail(40)", new() { Precision = 0.05 }));
    }

    [Theory]
    [InlineData("poisson(rate=1)", "geometric(mean=3)", 1, 150), InlineData("poisson(rate=1)", "discrete(values=[1,4],p=[0.7,0.3])", 1, 90), InlineData("poisson(rate=1)", "2", 1, 60)]
    [InlineData("mmpp(rates=[1.5,0.3],Q=[[-0.2,0.2],[0.1,-0.1]])", "1", 1, 110), InlineData("map(D0=[[-3,1],[0,-1]],D1=[[1,1],[0.8,0.2]])", "1", 2, 25)]
    public void TiltingHandlesBatchesAndMarkovianArrivals(string arrivals, string batch, int servers, double threshold)
    {
        var model = new QueueModel(Arrivals.Parse(arrivals), Law.Erlang(2, 1)) { Batch = Batch.Parse(batch), Servers = servers }.WithLoad(0.6);
        var figure = Figure.Tail(Models.Quantity.Wait, threshold);
        double exact = model.Analyze(figure, new() { Method = Method.Exact }).Value;
        Assert.InRange(exact, 0, 1e-8);
        Close.WithinNoise(exact, Rare(model, figure, new() { Precision = 0.03 }));
    }

    [Fact]
    public void APlainRunHandsOverByItself()
    {
        var answer = SimulatorTests.MM1(0.5).Analyze("wait.tail(44)", new() { Method = Method.Simulation, Precision = 0.05 });
        Assert.StartsWith("exponential tilting", answer.How);
        Assert.InRange(answer.HalfWidth, 0, 0.05 * answer.Value);
    }

    private static Answer Rare(QueueModel model, Figure figure, AnalysisOptions options) =>
        RareEventMethods.Run(new Setting(new Question(model, options)), [figure], new Budget(TimeSpan.MaxValue, default))[figure];

    private void AssertCoverage(string figure, double truth, int seeds, Func<int, Answer> run)
    {
        int covered = Enumerable.Range(1, seeds).Select(run).Count(answer => answer.Low <= truth && truth <= answer.High);
        output.WriteLine($"{figure}: {covered} of {seeds}");

        // Three standard deviations of a binomial count below 95%. Intervals that always cover are too wide.
        Assert.InRange(covered, 0.95 * seeds - 3 * Math.Sqrt(seeds * 0.95 * 0.05), seeds >= 200 ? seeds - 1 : seeds);
    }
}
