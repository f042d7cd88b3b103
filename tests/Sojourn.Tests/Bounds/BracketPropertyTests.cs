using System.Globalization;
using CsCheck;

namespace Sojourn.Tests.Bounds;

public class BracketPropertyTests
{
    // Coxian laws of two phases, from nearly Erlang to very variable.
    private static readonly Gen<Law> PhaseType = Gen.Select(Gen.Int[1, 10], Gen.Int[2, 30], Gen.Int[5, 10], (onward, second, start) =>
        Law.PhaseType([start / 10.0, 1 - start / 10.0], [[-1, onward / 10.0], [0, -second / 10.0]]));

    // A seed fixes only the first sample, so all the models are drawn as one.
    [Theory]
    [InlineData(1, 0.2, 8)]
    [InlineData(2, 0.5, 2)]
    [InlineData(3, 0.5, 2)]
    public void BracketsContainTheExactAnswerOfPhaseTypeQueues(int servers, double precision, int models) =>
        Gen.Select(PhaseType, PhaseType, Gen.Int[30, servers == 1 ? 85 : 60], Gen.Int[-6, 6]).Array[models].Sample(
            drawn => Assert.All(drawn, each =>
            {
                var (gaps, service, percent, decade) = each;
                var model = new QueueModel(Arrivals.Renewal(gaps), service.Scaled(Math.Pow(10, decade))) { Servers = servers }.WithLoad(percent / 100.0);
                string x = (2 * model.Service.Mean).ToString("R", CultureInfo.InvariantCulture);
                string[] figures = ["wait.mean", "wait.p99", $"wait.tail({x})", "sojourn.p90", .. servers == 1 ? new[] { "virtual-wait.p99", "jobs.tail(2)" } : []];
                Brackets.AssertHold(model, Brackets.Exact(model, figures), Brackets.To(precision));
            }),
            seed: "0000000000b2",
            iter: 1,
            threads: 1);

    [Theory]
    [InlineData("weibull(shape=2,mean=1)", "lognormal(mean=0.7,cv=1)", 1)]
    [InlineData("discrete(values=[0,1,3],p=[0.2,0.5,0.3])", "uniform(min=0.5,max=1.5)", 1)]
    [InlineData("uniform(min=0,max=1.6)", "discrete(values=[0,1,2],p=[0.25,0.5,0.25])", 2)]
    [InlineData("poisson(3)", "lognormal(mean=1,cv=0.5)", 4)]
    public void BracketsMeetTheSimulator(string arrivals, string service, int servers)
    {
        var model = new QueueModel(Arrivals.Parse(arrivals), Law.Parse(service)) { Servers = servers };
        Figure[] figures = ["wait.mean", "sojourn.tail(3)", "jobs.mean", .. servers == 1 ? new Figure[] { "virtual-wait.tail(1)", "jobs.tail(2)", "waiting.tail(0)" } : []];
        var (bounds, simulated) = (model.Analyze(figures, Brackets.To(servers == 1 ? 0.02 : 0.3)), model.Analyze(figures, new AnalysisOptions { Method = Method.Simulation, Jobs = 500_000 }));
        Assert.All(figures, figure => Close.WithinNoise(Math.Clamp(simulated[figure].Value, bounds[figure].Low, bounds[figure].High), simulated[figure], figure.Name));
    }
}
