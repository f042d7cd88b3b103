using Sojourn.Exact.Fcfs;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Tests.Exact.Fcfs;

public class FixedServiceQueueTests
{
    // The references are Erlang's alternating sum in 600-digit arithmetic.
    [Theory]
    [InlineData(0.8, "wait.tail(0.5)", 0.70163506047174595)]
    [InlineData(0.8, "sojourn.tail(301)", 6.3679037216352867e-57)]
    [InlineData(0.9999, "wait.tail(100.25)", 0.98008366622084175)]
    [InlineData(0.001, "wait.tail(7.5)", 2.0505407079927182e-31)]
    public void OneServerAgreesWithErlang(double load, string figure, double truth) => Solver(load, 1).Gives(figure, truth);

    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.5)]
    [InlineData(0.9999)]
    public void OneServerAgreesWithPollaczekAndKhinchine(double load)
    {
        double mean = load / (2 * (1 - load));
        Solver(load, 1).Gives("wait.mean", mean);
        Solver(load, 1).Gives("wait.var", mean * mean + load / (3 * (1 - load)));
        Solver(load, 1).Gives("jobs.tail(0)", load);
    }

    [Theory]
    [InlineData(2, 1.5)]
    [InlineData(10, 9)]
    [InlineData(40, 10)]
    public void CountsAgreeWithCrommelinsChain(int servers, double offered)
    {
        const int States = 250;
        double[] law = Matrix.Create(States, States, (i, j) => j - Math.Max(0, i - servers) is >= 0 and var n ? Math.Exp(GammaFunctions.LogPoissonTerm(n, offered)) : 0).Stationary();
        double mean = law.Select((p, n) => p * n).Sum();
        var queue = Solver(offered, servers);
        queue.Gives("jobs.mean", mean, 1e-12);
        queue.Gives("jobs.var", law.Select((p, n) => p * (n - mean) * (n - mean)).Sum(), 1e-12);
        queue.Gives("jobs.tail(4)", law[5..].Sum(), 1e-12);
        queue.Gives("waiting.tail(30)", law[(servers + 31)..].Sum(), 1e-12);
        queue.Gives("wait.tail(0)", law[servers..].Sum(), 1e-12);
    }

    // Spitzer's identity: the mean number waiting is the sum over n of E (Poisson(na) − nk)⁺ ÷ n.
    [Theory]
    [InlineData(1000, 500)]
    [InlineData(40_000, 39_800)]
    public void ManyServersAgreeWithSpitzer(int servers, double offered)
    {
        double Excess(int n) => Enumerable.Range(1, 8000).Sum(j => j * Math.Exp(GammaFunctions.LogPoissonTerm(n * servers + j, n * offered)));
        Solver(offered, servers).Gives("waiting.mean", Enumerable.Range(1, 70).Sum(n => Excess(n) / n), 1e-12);
    }

    [Fact]
    public void TheTailOfTheWaitIntegratesToItsMean()
    {
        var queue = Solver(4, 5);
        double[] spans = [.. Enumerable.Range(0, 20).Select(n => (double)n)];
        queue.Gives("wait.mean", Quadrature.Integrate(x => queue.Solve(Figure.Tail(Sojourn.Models.Quantity.Wait, x))!.Value, spans).Value, 1e-12);
        queue.Gives("sojourn.p10", 1);
    }

    private static ISolver Solver(double offered, int servers) =>
        new QueueModel(Arrivals.Poisson(offered), Law.Deterministic(1)) { Servers = servers }.Solver(FixedServiceQueue.For);
}
