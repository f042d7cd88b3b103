using BenchmarkDotNet.Attributes;

namespace Sojourn.Benchmarks;

/// <summary>The exact peak and loss. The loads are high enough that no tail underflows, so every level is computed.</summary>
public class BufferBenchmarks
{
    private readonly QueueModel gamma = new(Arrivals.Poisson(0.9999), Law.Gamma(shape: 2, mean: 1));
    private readonly QueueModel lognormal = new(Arrivals.Poisson(0.99), Law.LogNormal(mean: 1, cv: 2));

    [Benchmark]
    public PeakLaw MillionLevelsResumeGamma() => PeakLaw.Of(gamma with { Discipline = Discipline.LcfsResume }, 1_000_000);

    [Benchmark]
    public PeakLaw MillionLevelsRepeatIdenticalExponential() =>
        PeakLaw.Of(gamma with { Service = Law.Exponential(0.5), Discipline = Discipline.LcfsRepeatIdentical }, 1_000_000);

    [Benchmark]
    public PeakLaw TenThousandLevelsResumeLogNormal() => PeakLaw.Of(lognormal with { Discipline = Discipline.LcfsResume }, 10_000);

    [Benchmark]
    public PeakLaw TenThousandLevelsFcfsLogNormal() => PeakLaw.Of(lognormal, 10_000);

    [Benchmark]
    public PeakLaw TenThousandLevelsFcfsLogNormalBatches() => PeakLaw.Of((lognormal with { Batch = Batch.Geometric(2) }).WithLoad(0.99), 10_000);

    [Benchmark]
    public Answer LossAtTenThousandFcfsLogNormal() => (lognormal with { Capacity = 10_000 }).Analyze("loss");
}
