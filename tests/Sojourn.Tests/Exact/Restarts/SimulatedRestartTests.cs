using static Sojourn.Tests.Exact.Restarts.Queues;

namespace Sojourn.Tests.Exact.Restarts;

public class SimulatedRestartTests
{
    private const string Alternating = "map(D0=[[-1,0],[0,-5]],D1=[[0,1],[5,0]])", Mixed = "discrete(values=[1,3],p=[0.6,0.4])";

    [Theory]
    [InlineData(Identical, Bursty, "uniform(min=0,max=2)", "1", null)]
    [InlineData(Different, Bursty, "lognormal(mean=1,cv=2)", "1", null)]
    [InlineData(Identical, "erlang(k=3,mean=1)", "erlang(k=6,mean=1)", Mixed, null)]
    [InlineData(Different, "erlang(k=3,mean=1)", "uniform(min=0,max=2)", "geometric(mean=2)", 1.5)]
    [InlineData(Identical, Alternating, "det(1)", "2", null)]
    [InlineData(Identical, Alternating, "uniform(min=0,max=2)", "1", 1.5)]
    [InlineData(Different, Alternating, "discrete(values=[0,0.5,2],p=[0.2,0.4,0.4])", Mixed, null)]
    public void MarkovianMeansAgreeWithTheSimulator(string rule, string arrivals, string service, string batch, double? size) =>
        Compare(Of(rule, arrivals, service, 0.3, batch), size, "sojourn.mean", "wait.mean", "busy.mean", "jobs.mean", "utilization", "wasted");

    [Theory]
    [InlineData(Identical, "uniform(min=0.2,max=2)", Mixed, null)]
    [InlineData(Different, "uniform(min=0.2,max=2)", "1", 1.5)]
    [InlineData(Different, "discrete(values=[0,0.5,2],p=[0.2,0.4,0.4])", Mixed, null)]
    public void PoissonFiguresAgreeWithTheSimulator(string rule, string service, string batch, double? size) => Compare(
        Of(rule, Poisson, service, 0.25, batch), size, "sojourn.var", "sojourn.tail(2)", "wait.tail(0)", "slowdown.mean", "busy.mean", "jobs.tail(2)", "seen.mean", "wasted");

    [Fact]
    public void RedrawnExponentialJobsOnSeveralServersAreTheOrdinaryQueue() =>
        Compare((Of(Different, Poisson, "exp(mean=1)", 1) with { Servers = 4 }).WithLoad(0.7), null, "sojourn.mean", "jobs.tail(5)", "utilization");

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Simulation)]
    public void NoMethodGivesAFiniteMeanForAnUnstableQueue(Method method) => Assert.Equal(
        double.PositiveInfinity, Of(Identical, Bursty, "lognormal(mean=1,cv=0.2)", 0.05).Analyze("sojourn.mean", new AnalysisOptions { Method = method }).Value);

    private static void Compare(QueueModel model, double? size, params string[] names)
    {
        Figure[] figures = [.. names.Select(Figure.Parse)];
        var exact = model.Analyze(figures, new AnalysisOptions { Method = Method.Exact, Size = size });
        var simulated = model.Analyze(figures, new AnalysisOptions { Method = Method.Simulation, Size = size, Jobs = 300_000 });
        Assert.All(figures, figure => Close.WithinNoise(exact[figure].Value, simulated[figure], figure.Name));
    }
}
