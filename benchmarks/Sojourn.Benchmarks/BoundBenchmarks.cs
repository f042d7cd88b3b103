using BenchmarkDotNet.Attributes;

namespace Sojourn.Benchmarks;

/// <summary>Guaranteed brackets, and the exact methods for discrete laws. One server should reach 1% in under 2 s at load 0.9.</summary>
public class BoundBenchmarks
{
    private static readonly Figure[] Figures = ["wait.mean", "sojourn.p99"];
    private static readonly AnalysisOptions Bound = new() { Method = Method.Bound };

    private readonly QueueModel lognormal = Smooth(Law.LogNormal(1, 1), 1, 0.9);
    private readonly QueueModel pareto = Smooth(Law.Pareto(2.5, 1), 1, 0.9);
    private readonly QueueModel twoServers = Smooth(Law.Uniform(0, 2), 2, 0.6);
    private readonly QueueModel discrete = new(Arrivals.Parse("discrete(values=[2,6],p=[0.5,0.5])"), Law.Parse("discrete(values=[1,3,9],p=[0.3,0.5,0.2])"));
    private readonly QueueModel empirical = new QueueModel(Arrivals.Renewal(Samples(Law.Weibull(0.8, 1))), Samples(Law.LogNormal(1, 1))).WithLoad(0.9);

    [Benchmark]
    public Analysis OneServerLogNormal() => lognormal.Analyze(Figures, Bound);

    [Benchmark]
    public Analysis OneServerPareto() => pareto.Analyze(Figures, Bound);

    [Benchmark]
    public Analysis OneServerEmpirical() => empirical.Analyze(Figures, Bound);

    [Benchmark]
    public Analysis TwoServersToTenPercent() => twoServers.Analyze(Figures, Bound with { Precision = 0.1 });

    [Benchmark]
    public Analysis LatticeSteadyState() => discrete.Analyze(Figures);

    [Benchmark]
    public Analysis FiveHundredthJob() => discrete.Analyze(Figures, new AnalysisOptions { Method = Method.Exact, AtJob = 500 });

    private static QueueModel Smooth(Law service, int servers, double load) => new QueueModel(Arrivals.Renewal(Law.Erlang(2, 1)), service) { Servers = servers }.WithLoad(load);

    private static Law Samples(Law law) => Law.Empirical(Enumerable.Range(0, 100_000).Select(i => law.Quantile((i + 0.5) / 100_000)));
}
