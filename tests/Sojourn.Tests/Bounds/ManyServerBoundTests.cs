using Sojourn.Bounds;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Tests.Bounds;

public class ManyServerBoundTests
{
    private static readonly QueueModel MM2 = new(Arrivals.Poisson(1), Law.Exponential(1)) { Servers = 2 };

    [Fact]
    public void TheTwoServerChainHoldsErlangC()
    {
        Dictionary<string, double> figures = new() { ["wait.mean"] = 1.0 / 3, ["wait.p99"] = Math.Log(100.0 / 3), ["wait.tail(1)"] = Math.Exp(-1) / 3, ["sojourn.tail(2)"] = Math.Exp(-2) * 5 / 3, ["jobs.mean"] = 4.0 / 3 };
        var analysis = Brackets.AssertHold(MM2, figures, Brackets.To(0.35));
        Assert.Contains("Kiefer-Wolfowitz", analysis["wait.mean"].How);
    }

    [Fact]
    public void WorkThatLeavesASmallSquareErrsOutward()
    {
        var cyclic = CyclicBound.Of(new Question(MM2, new AnalysisOptions()))!.LargestWorkload(5);
        foreach (var side in new[] { Side.Lower, Side.Upper })
        {
            var start = new TailCurve(0.04, [.. Enumerable.Range(0, 128).Select(k => side == Side.Upper ? cyclic.At(k * 0.04) : 0)], side);
            var chain = TwoServerChain.Start(MM2.Arrivals.Gaps!, MM2.Service, start, default);
            for (int step = 0; step < 30; step++, chain.Advance())
            {
                Assert.All([0, 1, 4, 9], (int x) => Assert.True((int)side * (chain.Wait(chain.Lost).At(x) - Math.Exp(-x) / 3) >= 0));
            }
        }
    }

    [Theory]
    [InlineData(2, 0.7)]
    [InlineData(3, 0.3)]
    [InlineData(8, 0.8)]
    public void DealingJobsInTurnBoundsTheMeanAndTheTail(int servers, double load)
    {
        var model = (MM2 with { Servers = servers }).WithLoad(load);
        var question = new Question(model, new AnalysisOptions());
        var cyclic = CyclicBound.Of(question)!;
        foreach (var (figure, exact) in Brackets.Exact(model, "wait.mean", "wait.p99", "wait.tail(0)", "wait.tail(5)", "sojourn.p99.99"))
        {
            Assert.InRange(new FigureBound(question, figure).From(cyclic, default), exact, double.MaxValue);
        }
    }

    [Fact]
    public void ASolvableQueueIsItsOwnBound()
    {
        var model = (MM2 with { Servers = 10 }).WithLoad(0.9);
        Brackets.AssertHold(model, Brackets.Exact(model, "wait.mean", "wait.p99", "sojourn.tail(3)"), Brackets.To(1e-4));
    }

    [Theory]
    [InlineData("gamma(shape=2.5,mean=1)")]
    [InlineData("gamma(shape=0.5,mean=1)")]
    [InlineData("hyperexp(mean=1,scv=4)")]
    [InlineData("ph(alpha=[1,0],T=[[-3,2],[0.5,-1]])")]
    [InlineData("lognormal(mean=1,cv=1)")]
    [InlineData("lognormal(mean=1,cv=30)")]
    [InlineData("pareto(shape=2.5,mean=1)")]
    [InlineData("lomax(shape=3,mean=1)")]
    [InlineData("invgauss(mean=1,shape=0.5)")]
    [InlineData("uniform(min=0,max=2)")]
    [InlineData("mix(p=[0.5,0.5],laws=[lomax(shape=3,mean=1),erlang(k=2,mean=3)])")]
    public void BoundingLawsLieOnTheirSide(string spec)
    {
        var law = Law.Parse(spec);
        var bounds = new[] { Side.Lower, Side.Upper }.SelectMany(side => BoundingLaws.Of(law, side).Skip(1).Select(other => (side, other))).ToList();
        Assert.NotEmpty(bounds);
        foreach (var (side, other) in bounds)
        {
            for (double x = 1e-9; x < 500; x *= 1.1)
            {
                Assert.True((int)side * (other.Survival(x) - law.Survival(x)) >= -1e-14 * law.Survival(x), $"{other} at {x}");
            }
        }
    }

    [Fact]
    public void AWideBracketSaysWhy()
    {
        var model = new QueueModel(Arrivals.Poisson(1), Law.LogNormal(1, 1)) { Servers = 4 }.WithLoad(0.8);
        var analysis = model.Analyze(["wait.mean", "sojourn.p99"], Brackets.To(0.01));
        Assert.All(analysis.Answers.Values, answer => Assert.True(answer.Low > 0 && answer.Low < answer.High && double.IsFinite(answer.High)));
        Assert.Contains(analysis.Warnings, warning => warning.Code == "not-converged" && warning.Message.Contains("more than two servers"));
    }
}
