using BenchmarkDotNet.Attributes;

namespace Sojourn.Benchmarks;

/// <summary>Exact answers under FCFS beyond M/G/1, each from a fresh model.</summary>
public class ManyServerBenchmarks
{
    private readonly AnalysisOptions exact = new() { Method = Method.Exact };

    [Benchmark(Description = "E20/E20/1, mean and five tail points")]
    public Analysis Erlang20() =>
        new QueueModel(Arrivals.Renewal(Law.Erlang(20, 1 / 0.9)), Law.Erlang(20, 1))
            .Analyze(["sojourn.mean", "sojourn.tail(1)", "sojourn.tail(2)", "sojourn.tail(3)", "sojourn.tail(5)", "sojourn.tail(10)"], exact);

    [Benchmark(Description = "M/M/8 p99")]
    public Answer ErlangC() => Percentile(Poisson(Law.Exponential(1), 8));

    [Benchmark(Description = "M/M/1000000 p99")]
    public Answer MillionServers() => Percentile(Poisson(Law.Exponential(1), 1_000_000).WithLoad(0.999));

    [Benchmark(Description = "M/M/8/100 p99")]
    public Answer Capacity() => Percentile(Poisson(Law.Exponential(1), 8) with { Capacity = 100 });

    [Benchmark(Description = "Erlang A, 100 servers, p99")]
    public Answer ErlangA() => Percentile(Poisson(Law.Exponential(1), 100) with { Patience = Law.Exponential(2) });

    [Benchmark(Description = "M/D/8 p99")]
    public Answer FixedService() => Percentile(Poisson(Law.Deterministic(1), 8));

    [Benchmark(Description = "lognormal/M/8 p99")]
    public Answer Renewal() => Percentile(new QueueModel(Arrivals.Renewal(Law.LogNormal(1 / 7.2, 2)), Law.Exponential(1)) { Servers = 8 });

    [Benchmark(Description = "M/H2/8 p99")]
    public Answer PhaseType() => Percentile(Poisson(Law.HyperExponential(1, 4), 8));

    private static QueueModel Poisson(Law service, int servers) => new(Arrivals.Poisson(0.9 * servers), service) { Servers = servers };

    private Answer Percentile(QueueModel model) => model.Analyze("sojourn.p99", exact);
}
