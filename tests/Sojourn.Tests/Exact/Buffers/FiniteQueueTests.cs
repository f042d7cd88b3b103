using Sojourn.Exact.Buffers;
using static Sojourn.Tests.Exact.Buffers.BufferModels;

namespace Sojourn.Tests.Exact.Buffers;

public class FiniteQueueTests
{
    private const double Promised = 1e-9;

    [Theory]
    [InlineData("erlang(k=3,mean=1)", "fcfs", "1")]
    [InlineData("hyperexp(mean=1,scv=6)", "random", "discrete(values=[1,4,40],p=[0.7,0.29,0.01])")]
    [InlineData("erlang(k=2,mean=1)", "lcfs", "geometric(mean=3)")]
    [InlineData("erlang(k=2,mean=1)", "fcfs", "3")]
    [InlineData("exp(mean=1)", "fb", "geometric(mean=3)")]
    [InlineData("exp(mean=1)", "ps", "discrete(values=[2,5],p=[0.5,0.5])")]
    public void EveryFigureMatchesTheMarkovChain(string service, string discipline, string batch)
    {
        foreach (var (load, capacity) in ((double, int)[])[(1e-6, 12), (0.7, 1), (0.7, 2), (0.7, 30), (1, 25), (1.6, 25), (300, 30)])
        {
            var model = Queue(1, service, discipline, batch, capacity).WithLoad(load);
            double[] present = new PhaseChain(model, capacity).Present();
            double Over(Func<int, double> f) => present.Select((share, n) => share * f(n)).Sum();
            double BeyondRoom(int room) => Enumerable.Range(Math.Max(0, room), 400).Sum(place => model.Batch.Survival(place)) / model.Batch.Mean;
            double mean = Over(n => n), busy = Over(n => Math.Min(n, 1)), throughput = busy / model.Service.Mean;
            (string Figure, double Value)[] expected =
            [
                ("loss", Over(n => BeyondRoom(capacity - n))), ("utilization", busy), ("jobs.mean", mean), ("jobs.var", Over(n => (n - mean) * (n - mean))),
                ($"jobs.tail({capacity - 1})", present[^1]), ("waiting.tail(0)", Over(n => n > 1 ? 1 : 0)), ($"seen.tail({capacity / 2})", Over(n => BeyondRoom(capacity / 2 + 1 - n))),
                ("sojourn.mean", mean / throughput), ("wait.mean", Over(n => Math.Max(0, n - 1)) / throughput), ("busy.mean", busy / (model.Arrivals.Rate * present[0])),
            ];
            var analysis = model.Analyze(expected.Select(each => Figure.Parse(each.Figure)), new AnalysisOptions { Method = Method.Exact });
            Assert.All(expected, each => Close.Relative(each.Value, analysis[each.Figure].Value, Promised, $"{each.Figure} at load {load}, capacity {capacity}:"));
        }
    }

    [Theory]
    [InlineData(0.5, 900)]
    [InlineData(1, 50_000)]
    [InlineData(3, 5000)]
    public void SmallLossesAndLargeCapacitiesKeepTheirDigits(double load, int capacity)
    {
        double expected = load == 1 ? 1.0 / (capacity + 1) : (1 / load - 1) / (Math.Pow(load, -capacity - 1) - 1);
        Close.Relative(expected, new FiniteQueue(new RunToEndTheory(Queue(load, "exp(mean=1)"), default), capacity).Loss.Value, Promised);
        Close.Relative(expected, Queue(load, "pareto(shape=1.2,mean=1)", "lcfs-resume", capacity: capacity).Exactly("loss"), Promised);
        Close.Relative(expected, Queue(load, "lognormal(mean=1,cv=5)", "ps", capacity: capacity).Exactly("loss"), Promised);
    }

    // Loss comes from the far tail of the service law and utilization from the chance of an empty queue.
    [Theory]
    [InlineData("pareto(shape=1.1,mean=1)", "1", 0.9)]
    [InlineData("lognormal(mean=1,cv=4)", "geometric(mean=3)", 1)]
    [InlineData("mix(p=[0.5,0.5],laws=[det(0),lomax(shape=2,mean=2)])", "discrete(values=[1,7],p=[0.9,0.1])", 1.5)]
    [InlineData("discrete(values=[0.5,5000],p=[0.9999,0.0001])", "2", 0.8)]
    public void TheServerDoesExactlyTheWorkThatIsAdmitted(string service, string batch, double load)
    {
        var model = Queue(1, service, "fcfs", batch, capacity: 200).WithLoad(load);
        Close.Relative(load * (1 - model.Exactly("loss")), model.Exactly("utilization"), 1e-12);
    }

    [Fact]
    public void ACapacityThatIsNeverReachedGivesPollaczekKhinchine()
    {
        var model = Queue(0.9, "det(1)", capacity: 1_000_000_000);
        Close.Relative(5.5, model.Exactly("sojourn.mean"), Promised);
        Close.Relative(6.5, model.Analyze("sojourn.mean", new AnalysisOptions { Size = 2 }).Value, Promised);
        Assert.Equal(0, model.Exactly("loss"));
    }

    [Fact]
    public void ExtremeOverloadKeepsTheQueueFull()
    {
        var model = Queue(2000, "det(1)", capacity: 50);
        Close.Relative(1 - 1 / 2000.0, model.Exactly("loss"), Promised);
        Close.Relative(50 - 1 / 2000.0, model.Exactly("jobs.mean"), Promised);
        Assert.Equal(1, Queue(1, "pareto(shape=0.8,min=1)", capacity: 5).Exactly("loss"));
    }

    [Fact]
    public void UnderRepeatIdenticalAHeavyTailLeavesOnePlaceInUse()
    {
        var model = Queue(0.25, "lognormal(mean=1,cv=1)", "pri", capacity: 6);
        Close.Relative(0.25 / 1.25, model.Exactly("loss"), Promised);
        Assert.Equal(double.PositiveInfinity, model.Exactly("busy.mean"));
    }

    [Fact]
    public void ACapacityPastTheLimitIsRefusedByTheExactMethod() =>
        Assert.Contains("100,000", Assert.Throws<InputException>(() => Queue(0.9, "lognormal(mean=1,cv=1)", capacity: 200_000).Exactly("loss")).Message);
}
