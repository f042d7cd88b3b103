using Sojourn.Exact.Fcfs;
using Sojourn.Solving;

namespace Sojourn.Tests.Exact.Fcfs;

/// <summary>Every figure that a solver gives for a model lies within the noise of the simulator's estimate.</summary>
public class SimulationAgreementTests
{
    private const string Bursty = "mmpp(rates=[1.5,0.3],Q=[[-0.5,0.5],[0.25,-0.25]])", Clumped = "discrete(values=[0,1,3],p=[0.4,0.4,0.2])";

    private static readonly Figure[] Figures =
    [
        .. from quantity in new[] { "wait", "sojourn", "slowdown", "virtual-wait", "waiting", "jobs", "seen", "peak" }
           from statistic in new[] { "mean", "var", "tail(0)", "tail(1.5)" }
           select Figure.Parse($"{quantity}.{statistic}"),
        "sojourn.p90", "busy.mean", "utilization", "loss", "abandon",
    ];

    [Theory]
    [InlineData("poisson(1)", "exp(mean=1)", 3, 0.7)]
    [InlineData("poisson(1)", "exp(mean=1)", 2, 1.1, "fcfs", 5)]
    [InlineData("poisson(1)", "exp(mean=1)", 2, 1.1, "fcfs", null, "exp(mean=2)")]
    [InlineData("poisson(1)", "exp(mean=1)", 2, 1.1, "fcfs", 4, "exp(mean=2)")]
    [InlineData("poisson(1)", "exp(mean=1)", 2, 1.1, "lcfs", 6, "exp(mean=2)")]
    [InlineData("poisson(1)", "exp(mean=1)", 2, 0.7, "lcfs-resume", null, "exp(mean=2)")]
    [InlineData("poisson(1)", "exp(mean=1)", 2, 0.9, "lcfs-repeat-different", 5)]
    [InlineData("poisson(1)", "uniform(min=0.5,max=4)", 3, 0.9, "fcfs", 3)]
    [InlineData("poisson(1)", "uniform(min=0.5,max=2)", 3, 0.9, "ps", 7)]
    [InlineData("poisson(1)", "uniform(min=0.5,max=2)", 1, 0.9, "lcfs-resume", 4)]
    [InlineData("poisson(1)", "det(1)", 3, 0.8)]
    [InlineData("lognormal(mean=1,cv=1.5)", "exp(mean=1)", 4, 0.7)]
    [InlineData("det(1)", "exp(mean=1)", 3, 0.7, "fb")]
    [InlineData(Clumped, "exp(mean=1)", 4, 0.7)]
    [InlineData(Clumped, "exp(mean=1)", 2, 0.7, "lcfs")]
    [InlineData("erlang(k=3,mean=1)", "hyperexp(mean=1,scv=3)", 1, 0.6)]
    [InlineData(Bursty, "erlang(k=5,mean=1)", 3, 0.6)]
    [InlineData(Bursty, "hyperexp(mean=1,scv=3)", 2, 0.6, "random")]
    public void TheSimulatorAgrees(string arrivals, string service, int servers, double load, string discipline = "fcfs", int? capacity = null, string? patience = null)
    {
        var model = Queues.Of(arrivals, service, servers, capacity, patience).WithLoad(load) with { Discipline = Disciplines.Parse(discipline) };
        var question = new Question(model, new AnalysisOptions());
        var solver = MarkovianSolvers.All.Select(factory => factory(question)).First(found => found is not null)!;
        var exact = Figures.Where(figure => Conditions.WhyUndefined(question, figure) is null)
            .Select(figure => (Figure: figure, Answer: solver.Solve(figure))).Where(pair => pair.Answer is not null).ToList();
        Assert.True(exact.Count >= 13);

        var simulated = model.Analyze(exact.Select(pair => pair.Figure), new AnalysisOptions { Method = Method.Simulation, Jobs = 200_000, Threads = 1 });
        Assert.All(exact, pair => Close.WithinNoise(pair.Answer!.Value, simulated[pair.Figure], pair.Figure.Name));
    }
}
