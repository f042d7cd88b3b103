namespace Sojourn.Tests.Exact.Lattice;

public class LatticeSolverTests
{
    private static readonly AnalysisOptions Exact = new() { Method = Method.Exact };

    // The wait goes up a step with chance p and down otherwise, so P(W ≥ k) = (p/q)^k.
    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.3)]
    [InlineData(0.495)]
    public void ASimpleWalkHasAGeometricWait(double up)
    {
        var model = new QueueModel(Arrivals.Parse("det(0.2)"), Law.Discrete([0.1, 0.3], [1 - up, up]));
        double ratio = up / (1 - up);
        var analysis = model.Analyze(["wait.mean", "wait.var", "wait.tail(2.3)", "wait.p99"], Exact);
        double[] expected = [0.1 * ratio / (1 - ratio), 0.01 * ratio / Math.Pow(1 - ratio, 2), Math.Pow(ratio, 24), 0.1 * Math.Ceiling(Math.Log(0.01) / Math.Log(ratio) - 1)];
        Assert.All(expected.Zip(analysis.Answers.Values), pair => Assert.InRange(pair.First, pair.Second.Low, pair.Second.High));
    }

    [Fact]
    public void IsTheLimitOfTheTransientFigures()
    {
        var model = new QueueModel(Arrivals.Parse("discrete(values=[2,3,7],p=[0.1,0.3,0.6])"), Law.Parse("discrete(values=[1,2,5],p=[0.5,0.3,0.2])"));
        Figure[] figures = ["wait.mean", "wait.var", "wait.tail(4)", "sojourn.tail(5)", "sojourn.p99", "sojourn.var", "seen.mean", "seen.var", "seen.p99"];
        var (steady, late) = (model.Analyze(figures, Exact), model.Analyze(figures, Exact with { AtJob = 80 }));

        // The distance from the steady state falls geometrically, to below 1e-10 by then.
        Assert.All(figures, figure => Close.Relative(late[figure].Value, steady[figure].Value, 1e-9, figure.Name));

        // Between two lattice points the count stands still and the work falls evenly, so the middle gives the time average.
        figures = ["jobs.mean", "jobs.var", "jobs.tail(2)", "waiting.mean", "waiting.tail(0)", "virtual-wait.mean", "virtual-wait.tail(3)"];
        (steady, late) = (model.Analyze(figures, Exact), model.Analyze(figures, Exact with { AtTime = 450.5 }));
        Assert.All(figures, figure => Close.Relative(late[figure].Value, steady[figure].Value, 1e-9, figure.Name));
    }

    [Fact]
    public void TakacsFormulasAgreeWithTheSimulator()
    {
        var model = new QueueModel(Arrivals.Parse("discrete(values=[0,0.4,1],p=[0.2,0.3,0.5])"), Law.Parse("discrete(values=[0,0.3,1.2],p=[0.1,0.7,0.2])"));
        Figure[] figures = ["virtual-wait.mean", "virtual-wait.var", "virtual-wait.tail(0.75)", "jobs.var", "jobs.tail(3)", "waiting.mean", "waiting.tail(0)"];
        var (exact, simulated) = (model.Analyze(figures, Exact), model.Analyze(figures, new AnalysisOptions { Method = Method.Simulation, Jobs = 500_000 }));
        Assert.All(figures, figure => Close.WithinNoise(exact[figure].Value, simulated[figure], figure.Name));
    }

    [Fact]
    public void WithoutQueueingTheServerHoldsOneResidualService()
    {
        var analysis = new QueueModel(Arrivals.Parse("det(4)"), Law.Deterministic(3)).Analyze(["wait.mean", "jobs.var", "virtual-wait.p50", "virtual-wait.var"], Exact);
        Assert.All(new[] { 0, 0.1875, 1, 0.984375 }.Zip(analysis.Answers.Values), pair => Close.Relative(pair.First, pair.Second.Value, 1e-9));
    }
}
