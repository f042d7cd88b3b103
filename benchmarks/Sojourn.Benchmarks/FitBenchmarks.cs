using BenchmarkDotNet.Attributes;

namespace Sojourn.Benchmarks;

/// <summary>Fits to 50,000 jobs whose rate alternates, on one thread.</summary>
public class FitBenchmarks
{
    private const int Jobs = 50_000;

    private readonly Trace trace;

    public FitBenchmarks()
    {
        var (random, service) = (new Random(1), Law.LogNormal(mean: 0.02, cv: 1.5));
        double[] gaps = [.. Enumerable.Range(0, Jobs).Select(job => -Math.Log(1 - random.NextDouble()) / (job / 70 % 2 == 0 ? 5 : 50))];
        trace = Trace.FromGaps(gaps, gaps.Select(_ => service.Quantile(random.NextDouble())));
    }

    [Benchmark]
    public TraceFit EveryFamily() => TraceFit.Of(trace, new FitOptions { Threads = 1 });

    [Benchmark]
    public TraceFit FivePhases() => TraceFit.Of(trace, new FitOptions { Family = "ph", Phases = 5, Threads = 1 });
}
