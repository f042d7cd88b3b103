using Sojourn.Exact.Buffers;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Tests.Laws;
using static Sojourn.Tests.Exact.Buffers.BufferModels;

namespace Sojourn.Tests.Exact.Buffers;

public class PeakTests
{
    // What the methods promise.
    private const double Promised = 1e-9;

    [Theory]
    [InlineData(0.5, 900)]
    [InlineData(0.9999, 100_000)]
    [InlineData(1, 100_000)]
    [InlineData(1.3, 3000)]
    [InlineData(1e-9, 30)]
    public void ExponentialJobsGiveTheGamblersRuin(double load, int level)
    {
        double expected = load == 1 ? 1.0 / (level + 1) : (1 / load - 1) / Elementary.ExpM1(-(level + 1) * Math.Log(load));
        expected = load > 1 ? (1 - 1 / load) / (1 - Math.Pow(load, -level - 1)) : expected;
        foreach (string discipline in (string[])["fcfs", "ps", "fb", "lcfs-resume", "prd"])
        {
            Close.Relative(expected, Queue(load, "exp(mean=1)", discipline).Exactly($"peak.tail({level})"), Promised, discipline);
        }

        // The general method without preemption, which does not know that the law is exponential.
        Close.Relative(expected, new PeakRecursion(new RunToEndTheory(Queue(load, "exp(mean=1)"), default))[level], Promised);
    }

    // From the recursions in decimal arithmetic of 40 digits or more.
    [Theory]
    [InlineData(0.9999, "gamma(shape=2,mean=1)", "lcfs-resume", 1_000_000, 4.934760285922209e-48)]
    [InlineData(0.5, "gamma(shape=2,mean=1)", "lcfs-resume", 600, 1.363556411258e-181)]
    [InlineData(0.5, "det(1)", "random", 150, 2.350705141382e-82)]
    public void DeepLevelsKeepTheirDigits(double rate, string service, string discipline, int level, double expected)
    {
        var answer = Queue(rate, service, discipline).Analyze($"peak.tail({level})");
        Close.Relative(expected, answer.Value, Promised);
        Assert.InRange(expected, answer.Low, answer.High);
    }

    [Theory]
    [MemberData(nameof(LawCatalog.Specs), MemberType = typeof(LawCatalog))]
    public void InterruptionsMatchTheLawsOwnIntegrals(string spec)
    {
        var law = LawCatalog.Parse(spec);
        double rate = 0.7 / (law.Mean is > 0 and < double.PositiveInfinity ? law.Mean : 1);
        var (resuming, repeating) = (Interruptions.Resuming(law, rate, default), Interruptions.RepeatingIdentical(law, rate, default));
        foreach (double t in (double[])[1, 0.03, 1e-7, 1e-40, 1e-250])
        {
            double[] step = [-Math.Log(t) / rate, (20 - Math.Log(t)) / rate];
            Close.Relative(law.TransformComplement(rate * t), resuming.AnyOverflows(t), 1e-11, $"resume at {t}");
            Close.Relative(law.Expect(x => 1 / (1 + 1 / (Elementary.ExpM1(rate * x) * t)), hints: step).Value, repeating.AnyOverflows(t), 1e-11, $"repeat at {t}");
        }
    }

    [Theory]
    [MemberData(nameof(LawCatalog.Specs), MemberType = typeof(LawCatalog))]
    public void ArrivalsDuringAServiceMatchTheLawsOwnIntegrals(string spec)
    {
        var law = LawCatalog.Parse(spec);
        double rate = 0.7 / (law.Mean is > 0 and < double.PositiveInfinity ? law.Mean : 1);
        var arrivals = new ServiceArrivals(law, rate, Batch.One, 128, default);
        Close.Relative(law.Transform(rate), arrivals.None, 1e-11);
        foreach (int count in (int[])[0, 3, 40, 127])
        {
            double expected = law.Expect(x => GammaFunctions.Lower(count + 1, rate * x), hints: [(count + 1) / rate, (count + 1) / (2 * rate)]).Value;
            Close.Relative(expected, arrivals.MoreThan.ElementAtOrDefault(count), 1e-10, $"more than {count}");
        }
    }

    [Fact]
    public void ManySamplesAreCondensedWithoutLosingDigits()
    {
        var random = new Random(3);
        var law = Law.Empirical(Enumerable.Range(0, 40_000).Select(_ => 0.5 + random.NextDouble()));
        Assert.InRange(new Exposure(law, 0.8, 10, _ => 4, default).Points.Count, 1000, 4000);
        double tail = 1;
        for (int level = 0; level < 60; level++)
        {
            tail = law.TransformComplement(0.8 * tail);
        }

        Close.Relative(tail, new QueueModel(Arrivals.Poisson(0.8), law) { Discipline = Discipline.LcfsResume }.Exactly("peak.tail(60)"), 1e-12);
    }

    [Theory]
    [InlineData("lognormal(mean=1,cv=2)")]
    [InlineData("pareto(shape=1.5,mean=1)")]
    public void InterpolationMatchesAFreshIntegralAtEveryLevel(string spec)
    {
        var model = Queue(0.99, spec, "lcfs-resume");
        double tail = 1;
        for (int level = 0; level < 4000; level++)
        {
            tail = model.Service.TransformComplement(0.99 * tail);
        }

        Close.Relative(tail, model.Exactly("peak.tail(4000)"), Promised);
    }

    [Theory]
    [InlineData("1", 1)]
    [InlineData("3", 2)]
    [InlineData("discrete(values=[1,4,40],p=[0.7,0.29,0.01])", 37)]
    [InlineData("geometric(mean=2.5)", 5)]
    public void BatchesAndStartingJobsMatchTheMarkovChain(string batch, int jobs)
    {
        const int level = 60;
        foreach (var (service, discipline) in ((string, string)[])[("hyperexp(mean=1,scv=4)", "lcfs"), ("erlang(k=3,mean=1)", "fcfs"), ("exp(mean=1)", "lcfs-resume")])
        {
            var model = Queue(1, service, discipline, batch).WithLoad(0.8);
            double[] overflows = new PhaseChain(model, level).Overflows();
            double fromBatch = model.Batch.Survival(level) + Enumerable.Range(1, level).Sum(size => model.Batch.Probability(size) * overflows[size]);
            Close.Relative(fromBatch, model.Exactly($"peak.tail({level})"), Promised, service);
            Close.Relative(overflows[jobs], PeakLaw.Of(model, level, jobs).Tails[level], Promised, service);
        }
    }

    [Fact]
    public void MomentsOfExponentialJobsMatchTheirSeries()
    {
        double[] tails = [.. Enumerable.Range(0, 1000).Select(b => (1 / 0.9 - 1) / (Math.Pow(0.9, -b - 1) - 1))];
        var model = Queue(0.9, "exp(mean=1)");
        Close.Relative(tails.Sum(), model.Exactly("peak.mean"), Promised);
        Close.Relative(tails.Select((tail, b) => (2 * b + 1) * tail).Sum() - Math.Pow(tails.Sum(), 2), model.Exactly("peak.var"), Promised);
        Assert.Equal(Array.FindIndex(tails, tail => tail <= 0.001), model.Exactly("peak.p99.9"));
        Close.Relative(tails[..7].Sum(), (model with { Capacity = 7 }).Exactly("peak.mean"), Promised);
        Assert.Equal(0, (model with { Capacity = 7 }).Exactly("peak.tail(7)"));
    }

    // With a capacity the moments are plain sums, and at these capacities what is cut off is below 1e-11.
    [Theory]
    [InlineData("pareto(shape=6,mean=1)", "1", 0.8, 3000)]
    [InlineData("lognormal(mean=1,cv=0.7)", "discrete(values=[2,5],p=[0.8,0.2])", 0.7, 3000)]
    [InlineData("weibull(shape=0.7,mean=1)", "geometric(mean=2)", 0.5, 1000)]
    [InlineData("det(1)", "1", 0.998, 10_000)]
    public void AcceleratedMomentsMatchPlainSums(string service, string batch, double load, int capacity)
    {
        var model = Queue(1, service, "fcfs", batch).WithLoad(load);
        foreach (string figure in (string[])["peak.mean", "peak.var"])
        {
            Close.Relative((model with { Capacity = capacity }).Exactly(figure), model.Exactly(figure), Promised, figure);
        }
    }

    [Fact]
    public void AHeavyTailPassesItsIndexToThePeakOnlyWithoutPreemption()
    {
        var model = Queue(0.6, "pareto(shape=1.5,mean=1)");
        var tails = PeakLaw.Of(model, 8000).Tails;

        // The rest of the sum falls like b^(−1/2), with corrections of b^(−1): two steps of Richardson's rule leave about 1e-6.
        double Once(int b) => tails.Take(4 * b).Sum() * 2 - tails.Take(b).Sum();
        Close.Relative((4 * Once(2000) - Once(500)) / 3, model.Exactly("peak.mean"), 1e-5);
        Assert.Equal([0, 1.5, double.PositiveInfinity], ((string[])["peak.decay", "peak.index", "peak.var"]).Select(figure => model.Exactly(figure)));
        Close.Relative(-Math.Log(0.6), (model with { Discipline = Discipline.LcfsResume }).Exactly("peak.decay"), 1e-13);
    }

    [Theory]
    [InlineData("uniform(min=0,max=2)", "fcfs", "1")]
    [InlineData("erlang(k=2,mean=1)", "lcfs", "geometric(mean=2)")]
    [InlineData("lognormal(mean=1,cv=1)", "lcfs-resume", "discrete(values=[1,3],p=[0.6,0.4])")]
    [InlineData("pareto(shape=3,mean=1)", "prd", "geometric(mean=2)")]
    [InlineData("uniform(min=0,max=2)", "pri", "2")]
    public void TheDecayIsTheSlopeOfTheDeepTail(string service, string discipline, string batch)
    {
        var model = Queue(1, service, discipline, batch).WithLoad(0.45);
        var tails = PeakLaw.Of(model, 301).Tails;
        Close.Relative(Math.Log(tails[300] / tails[301]), model.Exactly("peak.decay"), Promised);
    }

    [Theory]
    [InlineData(1.2, "det(1)", "fcfs", "1")]
    [InlineData(0.6, "lognormal(mean=1,cv=1)", "random", "2")]
    [InlineData(0.6, "uniform(min=0,max=2)", "lcfs-resume", "geometric(mean=2)")]
    [InlineData(0.8, "det(1)", "prd", "1")]
    [InlineData(0.2, "pareto(shape=2,mean=1)", "pri", "1")]
    [InlineData(0.3, "pareto(shape=0.8,min=1)", "lcfs-resume", "1")]
    public void PastTheCriticalLoadTheTailFallsToTheMassAtInfinity(double rate, string service, string discipline, string batch)
    {
        var model = Queue(rate, service, discipline, batch);
        foreach (int? jobs in (int?[])[null, 3])
        {
            var law = PeakLaw.Of(model, 1000, jobs);
            Assert.InRange(law.MassAtInfinity, 1e-4, 0.99);
            Close.Relative(law.MassAtInfinity, law.Tails[^1], Promised);
        }

        Assert.Equal(double.PositiveInfinity, model.Exactly("peak.p99.999"));
        Assert.Equal(double.PositiveInfinity, model.Exactly("peak.mean"));
        Assert.Contains("defective", model.Analyze("peak.tail(5)").How);
    }

    [Fact]
    public void JobsOfSizeZeroPeakAtTheirBatch()
    {
        foreach (string discipline in (string[])["fcfs", "lcfs-resume", "pri", "prd"])
        {
            var model = Queue(5, "det(0)", discipline, "geometric(mean=4)");
            Close.Relative(Math.Pow(0.75, 10), model.Exactly("peak.tail(10)"), Promised, discipline);
            Close.Relative(12, model.Exactly("peak.var"), Promised, discipline);
            Assert.Equal(3, (model with { Batch = Batch.Deterministic(3) }).Exactly("peak.mean"));
        }
    }

    [Fact]
    public void OnlyTheProductOfRateAndServiceTimeMatters()
    {
        double expected = Queue(0.7, "weibull(shape=0.5,mean=1)").Exactly("peak.tail(50)");
        Close.Relative(expected, (Queue(0.7e9, "weibull(shape=0.5,mean=4ns)") with { Speed = 4 }).Exactly("peak.tail(50)"), Promised);
    }

    [Fact]
    public void RequestsPastTheLimitsAreRefused()
    {
        Assert.Contains("4,000,000", Assert.Throws<InputException>(() => Queue(0.9, "det(1)", "lcfs-resume").Analyze("peak.tail(1e12)")).Message);
        Assert.Contains("100,000", Assert.Throws<InputException>(() => PeakLaw.Of(Queue(0.9, "lognormal(mean=1,cv=1)"), 100_001)).Message);
        Assert.Contains("one server", Assert.Throws<InputException>(() => PeakLaw.Of(Queue(0.9, "det(1)", "ps"), 10)).Message);
        Assert.Throws<OperationCanceledException>(() => PeakLaw.Of(Queue(0.9, "det(1)"), 10, cancellationToken: new CancellationToken(canceled: true)));
    }
}
