using CsCheck;

namespace Sojourn.Tests.Exact.Transient;

public class TransientTests
{
    private static readonly AnalysisOptions Exact = new() { Method = Method.Exact };

    // Jacobs and Schach, section 4: longer gaps, and yet more work and more jobs at this one time.
    [Fact]
    public void LongerGapsCanMakeTheQueueBusierAtOneTime()
    {
        var (busier, quieter) = (Queue("discrete(values=[2,6],p=[0.5,0.5])", "det(3)"), Queue("discrete(values=[2,8],p=[0.5,0.5])", "det(3)"));
        Assert.Equal(0.75, AtTime(busier, "jobs.tail(0)", 10.5));
        Assert.Equal(0.875, AtTime(quieter, "jobs.tail(0)", 10.5));
        Assert.Equal(1.90625, AtTime(busier, "virtual-wait.mean", 10.5));
        Assert.Equal(1.96875, AtTime(quieter, "virtual-wait.mean", 10.5));
        foreach (string figure in new[] { "jobs.tail(0)", "jobs.tail(1)", "jobs.tail(2)" })
        {
            Assert.True(AtTime(busier, figure, 8.5) >= AtTime(quieter, figure, 8.5));
            Assert.Equal(AtTime(busier, figure, 9.5), AtTime(quieter, figure, 9.5));
            Assert.True(AtTime(busier, figure, 10.5) <= AtTime(quieter, figure, 10.5));
        }

        // The paper claims the reversed order at every x, but here the usual one holds.
        Assert.True(AtTime(busier, "virtual-wait.tail(4)", 10.5) > AtTime(quieter, "virtual-wait.tail(4)", 10.5));
    }

    [Theory]
    [InlineData("det(0.1)", "det(0.2)", 1, 0.3, 2)]
    [InlineData("det(0.1)", "det(0.2)", 1, 0.29999999999, 2)]
    [InlineData("det(0.1)", "det(0.2)", 1, 0.4, 3)]
    [InlineData("det(1)", "det(1)", 3, 4.0 / 3, 0)]
    [InlineData("det(0.123456789)", "det(0.3)", 3, 0.223456789, 0)]
    [InlineData("det(0.123456789)", "det(0.3)", 3, 0.223456788, 1)]
    [InlineData("det(1)", "det(0)", 1, 2, 0)]
    [InlineData("det(1)", "det(5)", 1, 0, 0)]
    public void TimesTieAsWritten(string gaps, string service, double speed, double time, double jobs) =>
        Assert.Equal(jobs, AtTime(Queue(gaps, service) with { Speed = speed }, "jobs.mean", time));

    [Fact]
    public void AgreesWithFollowingEveryPath()
    {
        static Gen<Law> Pair(int least) => Gen.Select(Gen.Int[least, 3], Gen.Int[1, 6], (a, more) => Law.Discrete([a, a + more], [0.25, 0.75]));
        Gen.Select(Pair(1), Pair(0), Gen.Int[1, 3], Gen.Int[-2, 2], Gen.Bool).Array[60].Sample(
            drawn => Assert.All(drawn, queue =>
            {
                var (gaps, service, servers, room, batched) = queue;
                var model = new QueueModel(Arrivals.Renewal(gaps), service) { Servers = servers, Capacity = room < 0 ? null : servers + room, Batch = batched ? Batch.Discrete([1, 2], [0.5, 0.5]) : Batch.One };
                var options = new[] { Exact with { AtJob = 5 }, Exact with { AtTime = (batched ? 3 : 5) * gaps.Minimum } };
                foreach (var each in options)
                {
                    var expected = EveryPath.Figures(model, each);
                    var analysis = model.Analyze(expected.Keys.Select(Figure.Parse), each);
                    Assert.All(expected, figure => Assert.Equal(figure.Value, analysis[figure.Key].Value, 1e-11));
                }
            }),
            seed: "0000000000a1",
            iter: 1,
            threads: 1);
    }

    [Fact]
    public void AGeometricBatchIsARunOfZeroGaps()
    {
        var batched = Queue("det(2)", "discrete(values=[1,2],p=[0.5,0.5])") with { Batch = Batch.Geometric(1.25), Servers = 2 };
        var spaced = Queue("discrete(values=[0,2],p=[0.2,0.8])", "discrete(values=[1,2],p=[0.5,0.5])") with { Servers = 2 };
        Close.Relative(spaced.Analyze("seen.mean", Exact with { AtJob = 12 }).Value, batched.Analyze("seen.mean", Exact with { AtJob = 12 }).Value, 1e-12);
        Close.Relative(1.25, AtTime(batched, "jobs.mean", 2), 1e-12);
        Close.Relative(0.25, AtTime(spaced, "jobs.mean", 0), 1e-12);
    }

    [Fact]
    public void ASizeFixesOnlyTheJobsOwnService()
    {
        var analysis = (Queue("det(1)", "det(4)") with { Speed = 2 }).Analyze(["wait.mean", "sojourn.p50", "slowdown.mean"], Exact with { AtJob = 4, Size = 1 });
        Assert.Equal([3, 3.5, 7], analysis.Answers.Values.Select(answer => answer.Value));
    }

    [Fact]
    public void PastTheLimitAnotherMethodIsNamed()
    {
        var model = Queue("discrete(values=[2,6],p=[0.5,0.5])", "det(3)");
        Assert.All(
            [Exact with { AtJob = 1_000_000_000 }, Exact with { AtTime = 1e12 }],
            options => Assert.Contains("limit", Assert.Throws<InputException>(() => model.Analyze(options.AtJob is null ? "jobs.mean" : "wait.mean", options)).Message));
    }

    private static QueueModel Queue(string gaps, string service) => new(Arrivals.Parse(gaps), Law.Parse(service));

    private static double AtTime(QueueModel model, string figure, double time) => model.Analyze(figure, Exact with { AtTime = time }).Value;
}
