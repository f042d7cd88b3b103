using BenchmarkDotNet.Attributes;

namespace Sojourn.Benchmarks;

/// <summary>Critical loads under repeat-identical with exponential service. The targets are 50 ms for two phases and 2 s for ten.</summary>
public class RestartBenchmarks
{
    private readonly QueueModel hyperexponential = Queue(Arrivals.Parse("hyperexp(p=[0.125,0.875],means=[7.640783086353597,0.051316701949486225])"));
    private readonly QueueModel twoPhases = Queue(Arrivals.Parse("mmpp(rates=[2.4,0.3],Q=[[-0.2,0.2],[0.1,-0.1]])"));

    // Every phase has its own rate and leads to every other, so no structure can be exploited.
    private readonly QueueModel tenPhases = Queue(Arrivals.Modulated(
        [.. Enumerable.Range(1, 10).Select(rate => (double)rate)],
        [.. Enumerable.Range(0, 10).Select(i => Enumerable.Range(0, 10).Select(j => i == j ? -0.9 : 0.1).ToArray())]));

    [Benchmark]
    public Answer TwoPhaseRenewalCriticalLoad() => hyperexponential.Analyze("critical-load");

    [Benchmark]
    public Answer TwoPhaseModulatedCriticalLoad() => twoPhases.Analyze("critical-load");

    [Benchmark]
    public Answer TenPhaseModulatedCriticalLoad() => tenPhases.Analyze("critical-load");

    private static QueueModel Queue(Arrivals arrivals) => new QueueModel(arrivals, Law.Exponential(1)) { Discipline = Discipline.LcfsRepeatIdentical }.WithLoad(0.1);
}
