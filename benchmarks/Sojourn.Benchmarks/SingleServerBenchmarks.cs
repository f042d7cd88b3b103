using BenchmarkDotNet.Attributes;

namespace Sojourn.Benchmarks;

/// <summary>Exact figures of M/G/1 at load 0.8, each from a freshly parsed law.</summary>
public class SingleServerBenchmarks
{
    private readonly AnalysisOptions exact = new() { Method = Method.Exact };

    [Params("lognormal(mean=1,cv=2)", "gamma(shape=0.5,mean=1)", "pareto(shape=2.5,mean=1)", "det(1)")]
    public string Service { get; set; } = "";

    [Params(Discipline.Fcfs, Discipline.Lcfs, Discipline.LcfsResume, Discipline.Sjf, Discipline.Srpt, Discipline.Fb)]
    public Discipline Discipline { get; set; }

    [Benchmark]
    public Answer P99() => Model().Analyze("sojourn.p99", exact);

    [Benchmark]
    public Answer Mean() => Model().Analyze("sojourn.mean", exact);

    private QueueModel Model() => new(Arrivals.Poisson(0.8), Law.Parse(Service)) { Discipline = Discipline };
}
