using Sojourn.Exact.Fcfs;
using Sojourn.Solving;

namespace Sojourn.Tests.Exact.Fcfs;

/// <summary>Where several solvers take one model, their intervals must meet on every figure.</summary>
public class OverlapTests
{
    private static readonly string[] Figures =
    [
        .. from quantity in new[] { "wait", "sojourn", "virtual-wait", "waiting", "jobs", "seen" }
           from statistic in new[] { "mean", "var", "tail(0)", "tail(3)", "tail(200)", "p60", "p99.9999999999", "decay", "index" }
           select $"{quantity}.{statistic}",
    ];

    [Theory]
    [InlineData("poisson(1)", "exp(mean=1)", 1, 0.9999)]
    [InlineData("poisson(1)", "exp(mean=1)", 2, 0.5)]
    [InlineData("poisson(1)", "exp(mean=1)", 8, 0.0001)]
    [InlineData("poisson(1)", "exp(mean=3ns)", 200, 0.9999)]
    [InlineData("poisson(1)", "exp(mean=1)", 1000, 0.01)]
    [InlineData("poisson(1)", "exp(mean=1)", 10_000, 0.98)]
    [InlineData("erlang(k=3,mean=1)", "exp(mean=1e20)", 4, 0.8)]
    [InlineData("erlang(k=20,mean=1)", "exp(mean=1)", 4, 0.001)]
    [InlineData("erlang(k=5,mean=1)", "exp(mean=1)", 3000, 0.5)]
    [InlineData("hyperexp(mean=1,scv=10000)", "exp(mean=1)", 5, 0.7)]
    [InlineData("hyperexp(mean=1,scv=100)", "exp(mean=1)", 10, 0.9999)]
    [InlineData("hyperexp(p=[0.5,0.5],means=[1e-9,1])", "exp(mean=1)", 20, 0.9)]
    public void SolversAgree(string arrivals, string service, int servers, double load)
    {
        var question = new Question(Queues.Of(arrivals, service, servers).WithLoad(load), new AnalysisOptions());
        ISolver[] solvers = [.. MarkovianSolvers.All.Select(factory => factory(question)).OfType<ISolver>()];
        Assert.True(solvers.Length > 1);
        foreach (string figure in Figures)
        {
            Answer[] answers = [.. solvers.Select(solver => solver.Solve(figure)!)];
            Assert.True(answers.Max(answer => answer.Low) <= answers.Min(answer => answer.High) + 1e-300, $"{figure}: {string.Join(", ", answers.AsEnumerable())}");
        }
    }

    [Theory]
    [InlineData("poisson(1)", "exp(mean=1)")]
    [InlineData("poisson(2)", "det(1)")]
    [InlineData("det(0.5)", "exp(mean=1)")]
    [InlineData("erlang(k=2,mean=1)", "erlang(k=2,mean=1)")]
    public void NoSolverTakesAnUnstableQueue(string arrivals, string service) =>
        Assert.All(MarkovianSolvers.All, factory => Assert.Null(factory(new Question(Queues.Of(arrivals, service), new AnalysisOptions()))));
}
