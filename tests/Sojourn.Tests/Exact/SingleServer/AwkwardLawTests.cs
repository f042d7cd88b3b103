namespace Sojourn.Tests.Exact.SingleServer;

/// <summary>Everyday laws that each strain one part of the inversion.</summary>
public class AwkwardLawTests
{
    private const string BoundedPareto = "pareto(shape=1.2,min=0.3,max=100)";

    [Theory]
    [InlineData(BoundedPareto, 0.1, "fb", null, "sojourn.tail(14)")]
    [InlineData(BoundedPareto, 0.5, "sjf", null, "sojourn.tail(30)")]
    [InlineData("invgauss(mean=1,shape=0.5)", 0.1, "sjf", null, "sojourn.tail(8)")]
    [InlineData("gamma(shape=0.4,mean=1)", 0.6, "fb", 2.0, "sojourn.tail(6)")]
    [InlineData("weibull(shape=0.7,mean=1)", 0.6, "fb", 0.5, "wait.tail(0.5)")]
    public void TailIsExactAndAgreesWithTheSimulator(string service, double load, string discipline, double? size, string figure)
    {
        var queue = new Mg1(service, load, discipline, size);
        Close.WithinNoise(queue[figure].Value, queue.Model.Analyze(figure, new AnalysisOptions { Method = Method.Simulation, Jobs = 500_000, Size = size }), figure);
    }

    [Fact]
    public void LongBusyPeriodsOfBatchesFollowTheBorelTannerLaw()
    {
        // With unit jobs a busy period lasts n with probability P(n jobs arrive in a time of n)/(λn). Panjer's recursion gives that.
        var queue = new Mg1("det(1)", 0.8, batch: "geometric(mean=2)");
        const double rate = 0.4;
        double tail = 1;
        for (int n = 1; n <= 400; n++)
        {
            double[] jobs = new double[n + 1];
            jobs[0] = Math.Exp(-rate * n);
            for (int k = 1; k <= n; k++)
            {
                for (int batch = 1; batch <= k; batch++)
                {
                    jobs[k] += rate * n / k * Math.ScaleB(batch, -batch) * jobs[k - batch];
                }
            }

            tail -= jobs[n] / (rate * n);
        }

        Mg1.Brackets(tail, queue.Tail("busy", 400), 1e-10);
    }

    [Fact]
    public void ServiceTimesInWholeMillisecondsHaveAnExactWait()
    {
        const double step = 0.001, load = 0.7;
        var random = new Random(5);
        int[] ticks = [.. Enumerable.Range(0, 1000).Select(_ => 1 + (int)(-700 * Math.Log(1 - random.NextDouble())))];
        var model = new QueueModel(Arrivals.Poisson(1), Law.Empirical(ticks.Select(tick => tick * step))).WithLoad(load);

        // The integral equation of the wait's distribution function by the trapezoid rule, which errs by about 1e-7 here.
        double[] survival = [.. Enumerable.Range(0, 6001).Select(i => ticks.Count(tick => tick > i) / 1000.0)], cdf = new double[6001];
        double weight = model.Arrivals.Rate * step / 2;
        cdf[0] = 1 - load;
        for (int i = 1; i < cdf.Length; i++)
        {
            double sum = 0;
            for (int j = 0; j < i; j++)
            {
                sum += survival[j] * (cdf[i - j] + cdf[i - j - 1]);
            }

            cdf[i] = (1 - load + weight * sum) / (1 - weight);
        }

        var analysis = model.Analyze(["wait.tail(6)", "sojourn.tail(6)", "sojourn.p99"], new AnalysisOptions { Method = Method.Exact });
        Mg1.Brackets(1 - cdf[^1], analysis["wait.tail(6)"], 2e-7);
        Mg1.Brackets(1 - ticks.Average(tick => tick <= 6000 ? cdf[6000 - tick] : 0), analysis["sojourn.tail(6)"], 2e-7);
    }
}
