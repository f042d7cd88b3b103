namespace Sojourn.Tests.Simulation;

public class ReplayTests
{
    // Scaling decimals to ticks and back costs a few ulps, and sharing a few more.
    private const double Rounding = 1e-11;

    private static readonly QueueModel Small = new(Trace.FromArrivals([0, 1, 1.25, 5], [1.5, 0.25, 2, 0.5]));

    public static TheoryData<Discipline> Deterministic => [.. Disciplines.All.Except([Discipline.Random, Discipline.LcfsRepeatDifferent])];

    [Theory, MemberData(nameof(Deterministic))]
    public void EveryFigureOfADecimalTraceIsThePlainSimulators(Discipline discipline)
    {
        var random = new Random(3);
        for (int trial = 0; trial < 60; trial++)
        {
            // In tenths of a second at an epoch-sized clock, and three times too long at speed 3: no tie survives plain doubles.
            var (shape, drawn) = SchedulerTests.RandomTrace(random, discipline);
            List<PlainJob> jobs = [.. drawn.Select(job => new PlainJob(job.Arrival, job.Size, shape.Patience is null ? null : (Fraction)2))];
            var trace = Trace.FromArrivals(jobs.Select(job => (17_000_000_000 + Math.Round(job.Arrival.Value)) / 10), jobs.Select(job => Math.Round(job.Size.Value) * 3 / 10));
            var model = shape with { Arrivals = trace.Arrivals, Service = trace.Service!, Speed = 3, Patience = shape.Patience?.Scaled(0.1) };
            var plain = new PlainSimulator(discipline, model.Servers, model.Capacity, () => 0);
            plain.Run(jobs);

            double[] sojourns = [.. jobs.Where(job => job.Served).Select(job => (job.Left!.Value - job.Arrival).Value / 10).Order()];
            double elapsed = plain.Occupancy.Sum(each => each.Duration.Value);
            double OverTime(Func<int, double> of) => plain.Occupancy.Sum(each => of(each.Count) * each.Duration.Value) / elapsed;
            var expected = new Dictionary<Figure, double>
            {
                ["sojourn.mean"] = sojourns.Average(),
                ["sojourn.p50"] = sojourns[(sojourns.Length - 1) / 2],
                ["sojourn.max"] = sojourns[^1],
                ["sojourn.tail(0.3)"] = sojourns.Count(sojourn => sojourn > 0.3000001) / (double)sojourns.Length,
                ["wait.tail(0)"] = jobs.Count(job => job.Served && job.Left - job.Arrival != job.Size) / (double)sojourns.Length,
                ["slowdown.mean"] = jobs.Where(job => job.Served && job.Size > 0).Select(job => ((job.Left!.Value - job.Arrival) / job.Size).Value).DefaultIfEmpty(double.NaN).Average(),
                ["seen.mean"] = jobs.Average(job => job.Seen),
                ["loss"] = jobs.Count(job => job.Left is null) / (double)jobs.Count,
                ["abandon"] = jobs.Count(job => job.Left is not null && !job.Served) / (double)jobs.Count,
                ["busy.mean"] = plain.BusyPeriods.Average(period => period.Length.Value / 10),
                ["peak.mean"] = plain.BusyPeriods.Average(period => period.Peak),
                ["jobs.mean"] = OverTime(count => count),
                ["waiting.tail(1)"] = OverTime(count => count > model.Servers + 1 ? 1 : 0),
                ["utilization"] = OverTime(count => Math.Min(count, model.Servers)) / model.Servers,
                ["wasted"] = plain.Wasted.Value / (OverTime(count => Math.Min(count, model.Servers)) * elapsed),
            };
            var replay = model.Analyze(expected.Keys);
            Assert.Null(replay.Stable);
            foreach (var (figure, value) in expected.Where(each => !double.IsNaN(each.Value)))
            {
                Assert.Equal((Method.Replay, replay[figure].Value), (replay[figure].Method, replay[figure].High));
                Close.Relative(value, replay[figure].Value, Rounding, $"trial {trial}, {figure}");
            }
        }
    }

    [Theory]
    [InlineData("sojourn.p7", 7), InlineData("sojourn.p29", 29), InlineData("sojourn.p99", 99), InlineData("sojourn.p99.01", 100), InlineData("sojourn.var", 833.25)]
    public void PercentilesAreTheNearestRankAndTheVarianceDividesByN(string figure, double expected)
    {
        var trace = Trace.FromGaps(Enumerable.Repeat(200.0, 100), Enumerable.Range(0, 100).Select(i => i * 37 % 100 + 1.0));
        Assert.Equal(expected, new QueueModel(trace).Analyze(figure).Value);
    }

    [Fact]
    public void TheVirtualWaitFallsBetweenArrivals()
    {
        // The work falls from 1.5 to 0.5, from 0.75 to 0.5, from 2.5 to 0, and from 0.5 to 0, over 5.5 seconds.
        var replay = Small.Analyze(["virtual-wait.mean", "virtual-wait.tail(1)", "virtual-wait.max", "virtual-wait.p90"]);
        Assert.Equal([(1 + 0.15625 + 3.125 + 0.125) / 5.5, 2 / 5.5, 2.5, 1.95], replay.Answers.Values.Select(answer => answer.Value), (a, b) => Math.Abs(a - b) < Rounding);
    }

    [Fact]
    public void ConditionsPickJobsAndMoments()
    {
        Assert.Equal(0.75, Small.Analyze("sojourn.mean", new() { Size = 0.25 }).Value);
        Assert.Equal(Method.Unknown, Small.Analyze("sojourn.mean", new() { Size = 7 }).Method);
        Assert.Equal([0.5, 2, 0], Small.Analyze(["wait.mean", "seen.mean", "loss"], new() { AtJob = 3 }).Answers.Values.Select(answer => answer.Value));
        Assert.Equal([2, 2.25], Small.Analyze(["jobs.mean", "virtual-wait.mean"], new() { AtTime = 1.5 }).Answers.Values.Select(answer => answer.Value));
        Assert.Throws<InputException>(() => Small.Analyze("wait.mean", new() { AtJob = 5 }));
    }

    [Fact]
    public void LoadStretchesTheArrivals()
    {
        var stretched = Small.WithLoad(0.001).Analyze(["load", "wait.max"]);
        Close.Relative(0.001, stretched["load"].Value, Rounding);
        Assert.Equal(0, stretched["wait.max"].Value);
    }

    [Fact]
    public void RestartsRedrawFromTheTracesOwnDurationsBySeed()
    {
        var model = new QueueModel(Trace.FromArrivals([0, 1], [4, 2])) { Discipline = Discipline.LcfsRepeatDifferent };
        double Longest(int seed) => model.Analyze("sojourn.max", new() { Seed = seed }).Value;
        Assert.Equal([5, 7], Enumerable.Range(1, 30).Select(Longest).Distinct().Order());
        Assert.Equal(Longest(4), Longest(4));
    }

    [Fact]
    public void TinyJobsKeepTheirDigitsLateInALongTrace()
    {
        var trace = Trace.FromGaps([0, 3e7, 1e-9], [1, 3e-9, 2e-9]);
        Close.Relative(2e-9, new QueueModel(trace).Analyze("wait.max").Value, Rounding);
    }
}
