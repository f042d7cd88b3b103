namespace Sojourn.Cli.Tests.Input;

public sealed class DefaultFiguresTests
{
    private const string Usual = "sojourn.mean sojourn.p50 sojourn.p99 jobs.mean utilization";

    private static readonly QueueModel Plain = new(Arrivals.Poisson(0.5), Law.Exponential(1));
    private static readonly QueueModel Recorded = new(Trace.FromGaps([1, 2], [1, 1]));

    [Fact]
    public void EachFeatureOfAModelBringsItsFigure()
    {
        Assert.Equal(Usual, For(new(), Plain));
        Assert.Equal(Usual + " loss abandon", For(new(), Plain with { Capacity = 5, Patience = Law.Deterministic(1) }));
        Assert.Equal(Usual, For(new(), Plain, Plain with { Discipline = Discipline.Ps }));
        Assert.Equal(Usual + " loss wasted", For(new(), Plain with { Discipline = Discipline.LcfsRepeatDifferent, Capacity = 5 }));
        Assert.Equal(Usual + " wasted critical-load", For(new(), Plain with { Discipline = Discipline.LcfsRepeatDifferent }));
    }

    [Fact]
    public void OnlyAReplayHasMaximaAndItHasNoCriticalLoad()
    {
        Assert.Equal("sojourn.mean sojourn.p50 sojourn.p99 sojourn.max jobs.mean jobs.max utilization", For(new(), Recorded, Recorded with { Discipline = Discipline.Ps }));
        Assert.Equal(Usual, For(new() { Method = Method.Simulation }, Recorded));
    }

    [Fact]
    public void AConditionBringsOnlyFiguresThatHaveAMeaningUnderIt()
    {
        Assert.Equal("jobs.mean jobs.p99 waiting.mean virtual-wait.mean", For(new() { AtTime = 1 }, Plain));
        Assert.Equal("jobs.mean jobs.p99 waiting.mean", For(new() { AtTime = 1 }, Plain, Plain with { Discipline = Discipline.Ps }));
        Assert.Equal("sojourn.mean sojourn.p99 wait.mean seen.mean", For(new() { AtJob = 3 }, Plain));
        Assert.Equal("sojourn.mean sojourn.p99 wait.mean", For(new() { AtJob = 3, Size = 1 }, Plain));
        Assert.Equal("sojourn.mean sojourn.p50 sojourn.p99 wait.mean slowdown.mean", For(new() { Size = 1 }, Plain with { Capacity = 5 }));
    }

    private static string For(AnalysisOptions options, params QueueModel[] models) => string.Join(' ', DefaultFigures.For(models, options));
}
