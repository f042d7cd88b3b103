using BenchmarkDotNet.Attributes;
using Sojourn.Simulation.Sampling;

namespace Sojourn.Benchmarks;

/// <summary>Time per draw, the uniform included.</summary>
public class SamplerBenchmarks
{
    private const int BlockSize = 512;

    private readonly double[] block = new double[BlockSize];
    private Draws draws = null!;

    public static IEnumerable<string> Specs =>
    [
        "exp(mean=1)", "uniform(min=0,max=2)", "lognormal(mean=1,cv=2)", "gamma(shape=0.3,mean=1)", "weibull(shape=0.6,mean=1)", "pareto(shape=1.5,mean=1)",
        "invgauss(mean=1,shape=0.5)", "hyperexp(mean=1,scv=10)", "ph(alpha=[0.3,0.7],T=[[-3,1],[0.5,-2]])", "discrete(values=[1,3],p=[0.6,0.4])", "empirical(10000)",
    ];

    [ParamsSource(nameof(Specs))]
    public string Spec { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => draws = new Draws(Law.Parse(Spec, (count, _) => [.. Enumerable.Range(0, int.Parse(count, null)).Select(i => Math.Sqrt(i))]), new StreamKey(1, 0).Open(Use.Sizes));

    [Benchmark(OperationsPerInvoke = BlockSize)]
    public void Draw() => draws.Fill(block);
}
