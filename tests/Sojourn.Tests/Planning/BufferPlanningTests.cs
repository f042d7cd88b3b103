using Sojourn.Tests.Exact.Buffers;
using static Sojourn.Tests.Exact.Buffers.BufferModels;

namespace Sojourn.Tests.Planning;

public class BufferPlanningTests
{
    [Theory]
    [InlineData("pareto(shape=2,mean=1)", "lcfs-resume", "1")]
    [InlineData("det(1)", "fcfs", "geometric(mean=3)")]
    [InlineData("lognormal(mean=1,cv=0.5)", "random", "4")]
    [InlineData("uniform(min=0,max=2)", "pri", "1")]
    public void TheCapacityIsTheSmallestThatMeetsBothTargets(string service, string discipline, string batch)
    {
        var model = Queue(1, service, discipline, batch).WithLoad(0.5);
        var sizing = model.SizeBuffer(overflow: 1e-9, loss: 1e-7);
        var (forOverflow, forLoss) = ((int)sizing.ForOverflow!.Value, (int)sizing.ForLoss!.Value);
        Assert.InRange(1e-9, model.Exactly($"peak.tail({forOverflow})"), model.Exactly($"peak.tail({forOverflow - 1})"));
        Assert.InRange(1e-7, (model with { Capacity = forLoss }).Exactly("loss"), (model with { Capacity = forLoss - 1 }).Exactly("loss"));
        Assert.Equal((Math.Max(forOverflow, forLoss), Method.Exact), ((int)sizing.Capacity.Value, sizing.Capacity.Method));
        Assert.Equal(sizing.Capacity.Low, sizing.Capacity.High);
    }

    [Fact]
    public void TheTableMatchesMM1K()
    {
        var table = Queue(8, "exp(mean=0.1)", capacity: 3).SizeBuffer(overflow: 1e-4).Table;
        Assert.Equal([27, 31, 34, 35, 39, 43], table.Select(row => row.Capacity));
        Assert.All(table, row =>
        {
            double empty = 0.2 / (1 - Math.Pow(0.8, row.Capacity + 1)), full = empty * Math.Pow(0.8, row.Capacity);
            Close.Relative(full, row.Overflow.Value, 1e-12);
            Close.Relative(full, row.Loss.Value, 1e-12);
            Close.Relative(1 / (8 * empty * full), row.TimeBetweenOverflows.Value, 1e-12);
        });
    }

    [Fact]
    public void SeveralServersAreSizedExactlyWhereAFormulaExists()
    {
        // M/M/2/K at load 1/2 loses 2^(1 − K)/(3 − 2^(1 − K)), which first falls below 1e-6 at K = 20.
        var capacity = (Queue(1, "exp(mean=1)") with { Servers = 2 }).SizeBuffer(loss: 1e-6).Capacity;
        Assert.Equal((20, Method.Exact), (capacity.Value, capacity.Method));
    }

    [Fact]
    public void ATargetThatIsMetExactlyIsMet()
    {
        var sizing = Queue(1, "exp(mean=1)").SizeBuffer(overflow: 0.01, loss: 0.001);
        Assert.Equal((99, 999), (sizing.ForOverflow!.Value, sizing.ForLoss!.Value));
    }

    [Theory]
    [InlineData(1.25, "fcfs", 1, null, 0.2, "0.2 of all jobs")]
    [InlineData(2.5, "srpt", 2, null, 0.1, "0.2 of all jobs")]
    [InlineData(1.25, "lcfs-resume", 1, 0.3, null, "0.3714 of all busy periods")]
    [InlineData(1.25, "ps", 1, 0.3, null, "0.3714 of all busy periods")]
    [InlineData(2.5, "fcfs", 2, 1e-6, null, "the load is 1.25")]
    [InlineData(0.9, "prd", 1, null, 0.2, "restarts")]
    public void OverloadPutsAFloorUnderTheTargets(double rate, string discipline, int servers, double? overflow, double? loss, string reason)
    {
        var model = Queue(rate, "det(1)", discipline) with { Servers = servers };
        Assert.Contains(reason, Assert.Throws<UnreachableTargetException>(() => model.SizeBuffer(overflow, loss)).Message);
    }

    [Fact]
    public void AnOverloadedQueueMeetsTargetsAboveItsFloor()
    {
        // M/M/1/K at load 2 loses 1/(2 − 2^−K), and its busy periods overflow as often.
        var sizing = Queue(2, "exp(mean=1)").SizeBuffer(overflow: 0.51, loss: 0.501);
        Assert.Equal((5, 8), (sizing.ForOverflow!.Value, sizing.ForLoss!.Value));
    }

    [Fact]
    public void ASizePastTheExactLimitIsALowerLimit()
    {
        var capacity = Queue(1, "exp(mean=1)").SizeBuffer(overflow: 1e-9).Capacity;
        Assert.Equal((Method.Unknown, 4_000_001), (capacity.Method, capacity.Low));
    }

    [Theory]
    [InlineData(0.5, "uniform(min=0,max=2)", "fcfs", "1")]
    [InlineData(0.8, "lognormal(mean=1,cv=1)", "lcfs-resume", "geometric(mean=2)")]
    public void TheSimulatedSearchBracketsTheExactSize(double load, string service, string discipline, string batch)
    {
        var model = Queue(1, service, discipline, batch).WithLoad(load);
        var (exact, simulated) = (model.SizeBuffer(0.01, 0.02), model.SizeBuffer(0.01, 0.02, new AnalysisOptions { Method = Method.Simulation, Jobs = 200_000, Threads = 1 }));
        foreach (var (truth, found) in ((Answer, Answer)[])[(exact.ForOverflow!, simulated.ForOverflow!), (exact.ForLoss!, simulated.ForLoss!)])
        {
            Assert.Equal(Method.Simulation, found.Method);
            Assert.InRange(truth.Value, found.Low, found.High);
            Assert.InRange(found.High - found.Low, 0, 4);
        }

        var row = simulated.Table.First(row => exact.Table.Any(other => other.Capacity == row.Capacity));
        Close.WithinNoise(exact.Table.Single(other => other.Capacity == row.Capacity).TimeBetweenOverflows.Value, row.TimeBetweenOverflows);
    }

    [Fact]
    public void ATargetRarerThanTheRunsCanShowGetsNoSize()
    {
        var model = Queue(0.5, "pareto(shape=1.5,mean=1)", "sjf");
        var capacity = model.SizeBuffer(1e-200, options: new AnalysisOptions { Jobs = 20_000, Threads = 1 }).Capacity;
        Assert.Equal(Method.Unknown, capacity.Method);
        Assert.InRange(capacity.Low, 3, double.MaxValue);
        Assert.Contains($"at least {capacity.Low:N0}", capacity.How);
    }

    [Fact]
    public void ATraceIsSizedOnItsOwnBusyPeriodsAndJobs()
    {
        // Four busy periods of unit jobs, whose bursts of 1, 2, 3 and 4 are their peaks.
        var model = new QueueModel(Trace.FromArrivals([0, 10, 10, 20, 20, 20, 30, 30, 30, 30], Enumerable.Repeat(1.0, 10)));
        var sizing = model.SizeBuffer(overflow: 0.25, loss: 0.3);
        Assert.Equal((3, 2, Method.Replay), (sizing.ForOverflow!.Value, sizing.ForLoss!.Value, sizing.Capacity.Method));
        var row = sizing.Table.Single(row => row.Capacity == 2);
        Assert.Equal((0.5, 0.3), (row.Overflow.Value, row.Loss.Value));
        Close.Relative(34 / 2.0, row.TimeBetweenOverflows.Value, 1e-14);

        var (tooFewPeriods, tooFewJobs) = (model.SizeBuffer(overflow: 0.2).Capacity, model.SizeBuffer(loss: 0.09).Capacity);
        Assert.Equal((Method.Unknown, 4, Method.Unknown), (tooFewPeriods.Method, tooFewPeriods.Low, tooFewJobs.Method));
        Assert.Contains("4 busy periods", tooFewPeriods.How);
        Assert.Contains("10 jobs", tooFewJobs.How);
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData(0.0, null)]
    [InlineData(null, 1.0)]
    [InlineData(double.NaN, 0.1)]
    public void ATargetMustBeAProbability(double? overflow, double? loss) => Assert.Throws<InputException>(() => Queue(0.5, "det(1)").SizeBuffer(overflow, loss));

    [Fact]
    public void CancellingGivesNoSizeAndAWarning()
    {
        var sizing = Queue(0.5, "det(1)").SizeBuffer(1e-9, cancellationToken: new CancellationToken(canceled: true));
        Assert.Equal((Method.Unknown, "not-converged"), (sizing.Capacity.Method, Assert.Single(sizing.Warnings).Code));
    }
}
