using Sojourn.Exact.Restarts;
using static Sojourn.Tests.Exact.Restarts.Queues;

namespace Sojourn.Tests.Exact.Restarts;

public class CriticalLoadTests
{
    // Half a unit in the last digit of the tables below.
    private const double SixDigits = 5e-7, FourDigits = 5e-5;

    [Theory]
    [InlineData(Identical, "exp(mean=1)", "1", 0.5)]
    [InlineData(Identical, "det(3ms)", "1", 0.6931471805599453)]
    [InlineData(Identical, "exp(mean=1)", "3", 0.75)]
    [InlineData(Identical, "lognormal(mean=1,cv=0.1)", "1", 0)]
    [InlineData(Identical, "invgauss(mean=1,shape=0.5)", "1", 0.25)] // E e^(λS) is still below 2 at its abscissa.
    [InlineData(Different, "gamma(shape=0.5,mean=1)", "1", 1.5)]
    [InlineData(Different, "det(1)", "geometric(mean=2)", 0.8109302162163288)]
    [InlineData(Different, "discrete(values=[0,1],p=[0.5,0.5])", "1", double.PositiveInfinity)]
    public void PoissonThresholdsMatchClosedForms(string rule, string service, string batch, double expected) =>
        Of(rule, Poisson, service, 0.1, batch).ExactAnswer("critical-load").Holds(expected);

    [Fact]
    public void SimulationStillReportsTheCriticalLoad()
    {
        var model = new QueueModel(Arrivals.Poisson(0.1), Law.Exponential(1)) { Discipline = Discipline.LcfsRepeatIdentical };
        model.Analyze("critical-load", new AnalysisOptions { Method = Method.Simulation }).Holds(0.5);
    }

    // Asmussen and Glynn's Example 3, recomputed: the weight of the slow phase, then for f = 0.1, 0.3, …, 0.9 the queue and the recursion.
    [Theory]
    [InlineData(0.125, new[] { 0.576642, 0.652109, 0.715760, 0.780586, 0.850967 }, new[] { 0.4360, 0.3137, 0.2110, 0.1205, 0.0385 })]
    [InlineData(0.375, new[] { 0.534101, 0.581810, 0.622988, 0.663202, 0.705078 }, new[] { 0.4874, 0.4338, 0.3572, 0.2545, 0.1079 })]
    [InlineData(0.625, new[] { 0.514679, 0.539101, 0.561175, 0.582492, 0.604099 }, new[] { 0.4977, 0.4849, 0.4627, 0.4284, 0.3712 })]
    [InlineData(0.875, new[] { 0.503796, 0.510796, 0.517380, 0.523736, 0.530068 }, new[] { 0.4999, 0.4989, 0.4972, 0.4948, 0.4917 })]
    public void HyperexponentialTable(double weight, double[] queue, double[] recursion)
    {
        for (int i = 0; i < queue.Length; i++)
        {
            // These means give the squared coefficient of variation 1 + f(2/weight − 2).
            double root = Math.Sqrt(0.1 + 0.2 * i);
            AssertThresholds(Law.HyperExponential([weight, 1 - weight], [1 + root * (1 - weight) / weight, 1 - root]), queue[i], recursion[i], FourDigits);
        }
    }

    [Theory]
    [InlineData(2, 0.406619, 0.438716)]
    [InlineData(3, 1.0 / 3, 1.0 / 3)]
    [InlineData(4, 0.25, 0.25)]
    [InlineData(12, 1.0 / 12, 1.0 / 12)]
    public void ErlangTable(int phases, double queue, double recursion) => AssertThresholds(Law.Erlang(phases, 1), queue, recursion, SixDigits);

    [Fact]
    public void FixedServiceMeetsProposition32()
    {
        // For phase-type gaps the condition is α(I − e^(Tℓ))⁻¹1 = 2.
        double load = Of(Identical, "map(D0=[[-0.4,0],[0,-2]],D1=[[0.1,0.3],[0.5,1.5]])", "det(1)", 0.1).Exact("critical-load");
        Close.Relative(2, 0.25 / (1 - Math.Exp(-0.4 * load)) + 0.75 / (1 - Math.Exp(-2 * load)), 1e-9);
    }

    [Theory]
    [InlineData("uniform(min=0,max=2)", "det(1)", 2.0 / 3)]
    [InlineData("uniform(min=0.9,max=1.1)", "det(1)", 0.9)] // Any faster, and the walk can step up but never down.
    [InlineData("det(1)", "det(1)", 1)]
    [InlineData("det(1)", "uniform(min=0,max=2)", 0.7213475204444817)] // The renewal function is e^(t/2).
    [InlineData("det(1)", "erlang(k=2,mean=2)", 0.8010868844602)] // 2T + e^(−2T) = 5.
    [InlineData("det(1)", "discrete(values=[1,3],p=[0.5,0.5])", 2.0 / 3)] // 3/4 of a job is done by 2, and 11/8 by 3.
    [InlineData("lognormal(mean=1,cv=2)", "exp(mean=1)", 1)]
    public void RenewalThresholdsMatchClosedForms(string gaps, string service, double expected) =>
        Of(Different, gaps, service, 0.1).ExactAnswer("critical-load").Holds(expected, 1e-12);

    [Theory]
    [InlineData("gamma(shape=0.3,mean=1)")]
    [InlineData("uniform(min=0.5,max=2)")]
    [InlineData("discrete(values=[0,0.3,2.1415],p=[0.2,0.4,0.4])")]
    [InlineData("mix(p=[0.2,0.3,0.5],laws=[det(0),det(1),exp(mean=1)])")]
    public void RenewalFunctionAgreesWithTheTransformAtExponentialGaps(string spec)
    {
        var (gaps, service) = (Law.Exponential(1.3), Law.Parse(spec));
        double expected = service.Transform(2 / 1.3) / service.TransformComplement(2 / 1.3);
        var count = new RenewalCount(gaps, service, default).At(2);
        var (low, high) = new RenewalBracket(gaps, service).At(2);
        Assert.InRange(expected, count.Value - count.Error, count.Value + count.Error);
        Assert.InRange(count.RelativeError, 0, 1e-6);
        Assert.InRange(expected, low, high);
        Assert.InRange(high / low, 1, 1.01);
    }

    [Fact]
    public void ManyServiceValuesGiveABracket()
    {
        // Midpoints of 1000 cells: within 1e-3 of the uniform law.
        var service = Law.Empirical(Enumerable.Range(0, 1000).Select(i => (i + 0.5) / 500));
        var answer = (Of(Different, "det(1)", "det(1)", 0.1) with { Service = service }).Analyze("critical-load");
        Assert.Equal(Method.Bound, answer.Method);
        answer.Holds(0.5 / Math.Log(2), 1e-3);
        Assert.InRange(answer.High / answer.Low, 1, 1.01);
    }

    [Fact]
    public void MonotoneFailureRatesGiveOneSidedBounds()
    {
        // Shapes next to 2 and 1 must bound the thresholds of those phase-type neighbours.
        var rising = Of(Identical, "gamma(shape=2.000001,mean=1)", "exp(mean=1)", 0.45);
        var atMost = rising.Analyze("critical-load");
        Assert.Equal((Method.Bound, 0, false), (atMost.Method, atMost.Low, rising.Stability().Stable));
        Assert.Equal(atMost, rising.Analyze("critical-load", new AnalysisOptions { Method = Method.Bound }));
        Assert.Equal(0.438716, atMost.High, 2 * SixDigits);
        Assert.Null(rising.WithLoad(0.4).Stability().Stable);

        var falling = Of(Identical, "gamma(shape=0.999999,mean=1)", "exp(mean=1)", 0.45);
        var atLeast = falling.Analyze("critical-load");
        Assert.Equal((Method.Bound, double.PositiveInfinity, true), (atLeast.Method, atLeast.High, falling.Stability().Stable));
        Assert.Equal(0.5, atLeast.Low, 2 * SixDigits);
        Assert.Null(falling.WithLoad(0.6).Stability().Stable);
    }

    [Theory]
    [InlineData("det(1)", "uniform(min=0,max=2)", 0.5)]
    [InlineData("uniform(min=0,max=2)", "exp(mean=1)", 0)]
    [InlineData("weibull(shape=2,mean=1)", "weibull(shape=1.9,mean=1)", 0)]
    public void JobsThatOutlastTheGapsSettleTheThreshold(string gaps, string service, double expected) =>
        Of(Identical, gaps, service, 0.1).ExactAnswer("critical-load").Holds(expected);

    [Theory]
    [InlineData(Identical, Poisson, "exp(mean=1)", 1, 0.499, true)]
    [InlineData(Identical, Poisson, "exp(mean=1)", 1, 0.5, false)]
    [InlineData(Identical, Bursty, "exp(mean=1)", 1, 0.625, true)]
    [InlineData(Identical, Bursty, "exp(mean=1)", 1, 0.626, false)]
    [InlineData(Identical, "erlang(k=4,mean=1)", "exp(mean=1)", 1, 0.25, false)]
    [InlineData(Identical, "det(1)", "det(1)", 1, 1, true)]
    [InlineData(Identical, "discrete(values=[0.5,2.5],p=[0.5,0.5])", "det(1)", 1, 0.65, false)] // No drift.
    [InlineData(Identical, "lognormal(mean=1,cv=1)", "exp(mean=1)", 1, 0.3, null)]
    [InlineData(Different, Poisson, "gamma(shape=0.5,mean=1)", 1, 1.4, true)]
    [InlineData(Different, "det(1)", "uniform(min=0,max=2)", 1, 0.72134, true)]
    [InlineData(Different, "det(1)", "uniform(min=0,max=2)", 1, 0.72135, false)]
    [InlineData(Different, Bursty, "exp(mean=1)", 8, 0.99, true)]
    [InlineData(Different, Poisson, "uniform(min=0,max=2)", 8, 1.2, null)]
    [InlineData(Identical, Poisson, "exp(mean=1)", 8, 0.3, null)]
    [InlineData(Identical, Poisson, "exp(mean=1)", 8, 1, false)]
    [InlineData(Identical, Poisson, "pareto(shape=3,mean=1)", 8, 0.01, false)]
    [InlineData(Identical, "det(1)", "uniform(min=0,max=2)", 8, 0.5, true)]
    public void StabilityIsDecidedOnlyWhereATheoremDoes(string rule, string arrivals, string service, int servers, double load, bool? expected)
    {
        var analysis = (Of(rule, arrivals, service, 1) with { Servers = servers }).WithLoad(load).Stability();
        Assert.Equal(expected, analysis.Stable);
        Assert.Equal(expected == true, analysis.StabilityNote is null);
    }

    [Fact]
    public void TheNoteNamesTheCriticalLoad() =>
        Assert.Contains("critical load is 0.5,", Of(Identical, Poisson, "exp(mean=1)", 0.8).Stability().StabilityNote, StringComparison.Ordinal);

    private static void AssertThresholds(Law gaps, double queue, double recursion, double recursionTolerance)
    {
        var model = new QueueModel(Arrivals.Renewal(gaps), Law.Exponential(1)) { Discipline = Discipline.LcfsRepeatIdentical }.WithLoad(0.01);
        Assert.Equal(queue, model.Exact("critical-load"), SixDigits);
        Assert.Equal(recursion, new IdealizedRestartRecursion(gaps, model.Service, model.Discipline).CriticalLoad().Value, recursionTolerance);
    }
}
