using Sojourn.Bounds;
using Sojourn.Exact.Lattice;
using Sojourn.Numerics;

namespace Sojourn.Tests.Bounds;

public class SingleServerBoundTests
{
    [Theory]
    [InlineData("uniform(min=0,max=3)")]
    [InlineData("det(1.6)")]
    [InlineData("exp(mean=1.25)")]
    [InlineData("lomax(shape=1.5,mean=4)")]
    [InlineData("discrete(values=[0,7.3],p=[0.5,0.5])")]
    [InlineData("gamma(shape=0.5,mean=1000)")]
    public void HoldsTheClosedFormsOfGiM1(string gaps)
    {
        var queue = new GiM1(Law.Parse(gaps));
        Brackets.AssertHold(queue.Model, queue.Figures, Brackets.To(0.05));
    }

    [Fact]
    public void ReachesOnePercentAtLoadNineTenths()
    {
        var queue = new GiM1(Law.Uniform(0.5 / 0.9, 1.5 / 0.9));
        Brackets.AssertHold(queue.Model, new() { ["wait.mean"] = queue.Figures["wait.mean"], ["wait.p99"] = queue.Figures["wait.p99"] }, Brackets.To(0.01));
    }

    [Fact]
    public void HoldsFarOutInALightTail() =>
        Brackets.AssertHold(new(Arrivals.Poisson(0.5), Law.Exponential(1)), new() { ["sojourn.p99.9999999999"] = 2 * Math.Log(1e12), ["wait.tail(60)"] = 0.5 * Math.Exp(-30) }, Brackets.To(0.05));

    [Fact]
    public void HoldsAtALoadTooHighForALattice()
    {
        var queue = new GiM1(Law.Erlang(2, 1 / 0.9999));
        Brackets.AssertHold(queue.Model, new() { ["wait.mean"] = queue.Figures["wait.mean"], ["wait.p99"] = queue.Figures["wait.p99"] }, Brackets.To(0.01));
    }

    // Poisson arrivals have a shortcut, which here is the reference for the general walk. Its table is far too short for these tails.
    [Theory]
    [InlineData("pareto(shape=1.5,mean=1)")]
    [InlineData("lomax(shape=2.5,mean=1)")]
    [InlineData("lognormal(mean=1,cv=3)")]
    [InlineData("weibull(shape=0.4,mean=1)")]
    public void NoHeavyTailIsCutOff(string spec)
    {
        var (gaps, service) = (Law.Exponential(2), Law.Parse(spec));
        foreach (var side in new[] { Side.Lower, Side.Upper })
        {
            var walked = new LadderBound(Ladder.Of(new LatticeWalk(gaps, new LatticeLaw(service, 0.02, 1000, side, default), 18, default)), 4096, default);
            var known = new LadderBound(Ladder.OfPoisson(2, service, 0.002, side.Opposite()), 4096, default);
            Assert.True(double.IsInfinity(service.Variance) ? double.IsInfinity(walked.Mean) : (int)side * (walked.Mean - service.Moment(2) / 2) >= 0);
            foreach (double x in new[] { 1, 10, 19, 21, 100, 2000 })
            {
                double ratio = walked.Tail(x).At(x) / known.Tail(x).At(x);
                Assert.InRange(side == Side.Upper ? ratio : 1 / ratio, 1, 2);
            }
        }
    }

    [Fact]
    public void HoldsPollaczekKhinchineForRawSamples()
    {
        var random = new Random(7);
        var service = Law.Empirical(Enumerable.Range(0, 5000).Select(_ => 0.01 * Math.Pow(random.NextDouble(), -0.6)));
        var model = new QueueModel(Arrivals.Poisson(1), service).WithLoad(0.9);
        Brackets.AssertHold(model, new() { ["wait.mean"] = model.Arrivals.Rate * service.Moment(2) / 0.2, ["wait.tail(0)"] = 0.9 }, Brackets.To(0.01));
    }

    [Fact]
    public void SizeAndSpeedShiftTheWait()
    {
        var model = new QueueModel(Arrivals.Poisson(1), Law.Exponential(1)) { Speed = 2 };
        Dictionary<string, double> figures = new() { ["sojourn.mean"] = 2, ["sojourn.tail(1)"] = 1, ["sojourn.tail(1.5)"] = 0.5, ["sojourn.p25"] = 1.5, ["sojourn.p99"] = 1.5 + Math.Log(50) };
        Brackets.AssertHold(model, figures, Brackets.To(0.01) with { Size = 3 });
    }

    [Fact]
    public void AtomsOnALatticeAreNotRounded()
    {
        var model = new QueueModel(Arrivals.Parse("discrete(values=[0.2,0.6],p=[0.5,0.5])"), Law.Parse("discrete(values=[0.1,0.3,0.7],p=[0.3,0.6,0.1])"));
        Brackets.AssertHold(model, Brackets.Exact(model, "wait.mean", "wait.p90", "wait.tail(0.3)", "sojourn.tail(0.3)", "virtual-wait.tail(0.25)", "jobs.tail(2)"), Brackets.To(0.005));
    }

    [Theory]
    [InlineData("det(1)", "det(1)", 1)]
    [InlineData("uniform(min=2,max=3)", "uniform(min=0,max=2)", 1)]
    [InlineData("det(1)", "uniform(min=1,max=3)", 2)]
    public void AQueueThatNeverFormsHasNoWait(string gaps, string service, double median) =>
        Brackets.AssertHold(new(Arrivals.Parse(gaps), Law.Parse(service)) { Servers = median > 1 ? 3 : 1 }, new() { ["sojourn.mean"] = median, ["sojourn.p50"] = median }, Brackets.To(0.01));

    [Fact]
    public void RunningOutOfTimeLeavesAWideBracketAndAWarning()
    {
        var queue = new GiM1(Law.Uniform(0, 2.5));
        var analysis = Brackets.AssertHold(queue.Model, queue.Figures, Brackets.To(1e-5) with { TimeLimit = TimeSpan.FromTicks(1) }, mayBeWide: true);
        Assert.True(double.IsFinite(analysis["wait.p99"].High));
        Assert.Contains(analysis.Warnings, warning => warning.Code == "not-converged" && warning.Message.Contains("time limit"));
    }

    [Fact]
    public void OtherQueuesAreRefused()
    {
        var model = new QueueModel(Arrivals.Poisson(0.5), Law.Exponential(1));
        Assert.All(
            [model with { Discipline = Discipline.Ps }, model with { Capacity = 5 }, model with { Patience = Law.Exponential(1) }],
            other => Assert.Throws<InputException>(() => other.Analyze("wait.mean", Brackets.To(0.01))));
    }
}
