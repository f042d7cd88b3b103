using Sojourn.Fitting;

namespace Sojourn.Tests.Fitting;

public class TraceChecksTests
{
    private static string[] Codes(double[] gaps, double[]? durations = null) =>
        [.. TraceChecks.Of(Trace.FromGaps(gaps, durations)).Warnings(withDurations: true, fitted: false).Select(warning => warning.Code)];

    [Fact]
    public void IndependentDataSeldomRaiseAnAlarm()
    {
        string[] laws = ["exp(mean=1)", "pareto(shape=0.6,min=1)", "discrete(values=[0,1],p=[0.98,0.02])", "discrete(values=[1,2,3],p=[0.2,0.5,0.3])", "det(1)"];
        int[] sizes = [1, 25, 70, 300, 1000, 5000];
        int alarms = Enumerable.Range(0, 1500).Count(trial =>
            Codes(Draw.From(laws[trial % 5], sizes[trial % 6], 2 * trial), Draw.From(laws[trial / 30 % 5], sizes[trial % 6], 2 * trial + 1)).Length > 0);

        // A dozen tests at four standard errors each make about one alarm in these trials.
        Assert.InRange(alarms, 0, 4);
    }

    [Fact]
    public void ALongIndependentTraceRaisesNone() => Assert.Empty(Codes(Draw.From("lognormal(mean=1,cv=3)", 400_000)));

    [Fact]
    public void BurstsAreCorrelatedButSteady() => Assert.Equal(["correlated"], Codes(Draw.Modulated(20_000, slow: 2, fast: 10, flipRate: 0.5)));

    [Fact]
    public void DurationsThatFollowTheirGapsAreCorrelated()
    {
        double[] gaps = Draw.From("exp(mean=1)", 1000), noise = Draw.From("exp(mean=2)", 1000, seed: 2);
        Assert.Equal(["correlated"], Codes(gaps, [.. gaps.Zip(noise, (gap, extra) => gap + extra)]));
    }

    [Theory]
    [InlineData(2000, 0.5)]
    [InlineData(2000, 2)]
    [InlineData(20_000, 6)]
    [InlineData(300_000, 20)]
    public void ARateThatRisesAndFallsIsNotSteady(int jobs, double cycles) => Assert.Contains(
        "non-stationary", Codes([.. Draw.From("exp(mean=1)", jobs).Select((gap, i) => gap / (1 + 0.5 * Math.Cos(2 * Math.PI * cycles * i / jobs)))]));

    [Fact]
    public void BurstsWithOneLongLullAreNotSteady() => Assert.Contains(
        "non-stationary", Codes([.. Draw.From("exp(mean=1)", 4000).Select((gap, i) => i == 2000 ? 1e4 : i / 20 % 2 == 0 ? gap : 4 * gap)]));

    [Fact]
    public void EveryMethodButReplayWarnsOfWhatItUses()
    {
        var trace = Trace.FromGaps(Draw.From("exp(mean=1)", 1000), Draw.From("exp(mean=0.1)", 1000, seed: 2).Select((size, i) => i < 500 ? size : 4 * size));
        string[] Warned(QueueModel model, Method method) =>
            [.. model.Analyze(["load"], new AnalysisOptions { Method = method }, TestContext.Current.CancellationToken).Warnings.Select(warning => warning.Code)];
        Assert.Equal(["correlated", "non-stationary"], Warned(new QueueModel(trace), Method.Simulation));
        Assert.Equal(["correlated", "non-stationary"], Warned(new QueueModel(trace).WithLoad(0.5), Method.Bound));
        Assert.Empty(Warned(new QueueModel(trace), Method.Auto));
        Assert.Empty(Warned(new QueueModel(trace.Arrivals, Law.Exponential(0.1)), Method.Simulation));
    }
}
