using static Sojourn.OrderVerdict;

namespace Sojourn.Tests.Orders;

public class LawComparisonTests
{
    /// <summary>The verdicts in the order st, cx, icx, icv, lt: &lt; and &gt; for a direction, = for equal, | for neither, ? for undecided.</summary>
    internal static string Verdicts(LawComparison comparison) =>
        string.Concat(Findings(comparison).Select(finding => finding.Holds switch { XSmaller => '<', YSmaller => '>', Equal => '=', Neither => '|', _ => '?' }));

    internal static OrderFinding[] Findings(LawComparison comparison) =>
        [comparison.Usual, comparison.Convex, comparison.IncreasingConvex, comparison.IncreasingConcave, comparison.Laplace];

    internal static LawComparison Compare(string x, string y) => LawComparison.Of(Law.Parse(x), Law.Parse(y), TestContext.Current.CancellationToken);

    [Theory]
    [InlineData("det(1)", "exp(mean=1)", "|<<>>")]
    [InlineData("exp(mean=1)", "exp(mean=2)", "<|<<<")]
    [InlineData("exp(mean=1)", "exp(mean=1.00000000001)", "<|<<<")]
    [InlineData("det(1)", "exp(mean=1.00000000001)", "||<||")]
    [InlineData("det(1.00000000001)", "exp(mean=1)", "|||>>")]
    [InlineData("det(0)", "exp(mean=1)", "<|<<<")]
    [InlineData("gamma(shape=2,scale=1)", "gamma(shape=3,scale=1)", "<|<<<")]
    [InlineData("gamma(shape=2.000001,mean=1)", "gamma(shape=2,mean=1)", "|<<>>")]
    [InlineData("uniform(min=0,max=1)", "exp(mean=1)", "<|<<<")]
    [InlineData("exp(mean=1)", "lomax(shape=2,scale=2)", "<|<<<")]
    [InlineData("lomax(shape=2,scale=1)", "pareto(shape=2,min=1)", "<|<<<")]
    [InlineData("erlang(k=2,mean=1)", "hyperexp(mean=1,scv=4)", "|<<>>")]
    [InlineData("pareto(shape=2,min=1,max=10)", "pareto(shape=2,min=1)", "<|<<<")]

    // The three convex-ordered families that Koole, Nuyens and Righter plot.
    [InlineData("uniform(min=0.9,max=1.1)", "uniform(min=0,max=2)", "|<<>>")]
    [InlineData("pareto(shape=10,mean=1)", "pareto(shape=1.5,mean=1)", "|<<>>")]
    [InlineData("hyperexp(p=[0.875,0.125],means=[0.5714285714285714,4])", "hyperexp(p=[0.9990234375,0.0009765625],means=[0.5004887585532747,512])", "|<<>>")]

    // One law in two spellings.
    [InlineData("gamma(shape=1,mean=2)", "exp(rate=0.5)", "=====")]
    [InlineData("erlang(k=3,rate=2)", "ph(alpha=[1,0,0],T=[[-2,2,0],[0,-2,2],[0,0,-2]])", "=====")]
    [InlineData("ph(alpha=[1,0],T=[[-1,1],[0,-3]])", "ph(alpha=[1,0],T=[[-3,3],[0,-1]])", "=====")]
    [InlineData("hyperexp(p=[0.25,0.75],means=[1,0.5])", "ph(alpha=[1,0],T=[[-2,0.25],[0,-1]])", "=====")]
    [InlineData("uniform(min=0,max=2)", "mix(p=[0.5,0.5],laws=[uniform(min=0,max=1),uniform(min=1,max=2)])", "=====")]
    [InlineData("discrete(values=[1,1,2],p=[0.1,0.2,0.7])", "discrete(values=[1,2],p=[0.3,0.7])", "=====")]

    // Crossings that no plot shows: far out, close to 0, and in the empty stretch between two humps.
    [InlineData("exp(mean=1)", "lognormal(mean=0.1,cv=0.5)", "|||||")]
    [InlineData("exp(mean=0.01)", "lognormal(mean=1,cv=0.05)", "|||<<")]
    [InlineData("weibull(shape=0.999,mean=0.001)", "exp(mean=1)", "|||<<")]
    [InlineData("gamma(shape=2,mean=1)", "gamma(shape=1.999,mean=100)", "||<||")]
    [InlineData("pareto(shape=50,min=0.001)", "lognormal(mu=0,sigma=10)", "|||||")]
    [InlineData("mix(p=[0.5,0.5],laws=[lognormal(mean=1,cv=0.05),det(100)])", "mix(p=[0.5,0.5],laws=[erlang(k=400,mean=2),det(101)])", "|||||")]

    // A part that both laws share cancels.
    [InlineData("mix(p=[0.5,0.5],laws=[det(1),pareto(shape=2,mean=1)])", "mix(p=[0.5,0.5],laws=[exp(mean=1),pareto(shape=2,mean=1)])", "|<<>>")]
    [InlineData("hyperexp(p=[0.5,0.5],means=[1,10])", "hyperexp(p=[0.5,0.5],means=[1.1,10])", "<|<<<")]

    // The integrated survival functions touch; the first two moments agree.
    [InlineData("discrete(values=[1,5],p=[0.5,0.5])", "discrete(values=[0,2,4,6],p=[0.25,0.25,0.25,0.25])", "|<<>>")]
    [InlineData("discrete(values=[1,3],p=[0.75,0.25])", "discrete(values=[0,2],p=[0.25,0.75])", "||||>")]
    [InlineData("lognormal(mean=1,cv=1)", "exp(mean=1)", "||||>")]
    [InlineData("uniform(min=0,max=0.3)", "discrete(values=[0.1,0.2,0.3],p=[0.3333333333333333,0.3333333333333333,0.3333333333333333])", "<|<<<")]

    // Infinite means.
    [InlineData("exp(mean=5)", "pareto(shape=0.9,min=1)", "||<||")]
    [InlineData("pareto(shape=0.9,min=1)", "pareto(shape=0.5,min=1)", "<?<<<")]
    [InlineData("pareto(shape=0.5,min=1)", "pareto(shape=0.9,min=2)", "|??||")]
    public void KnownPairs(string x, string y, string expected)
    {
        Assert.Equal(expected, Verdicts(Compare(x, y)));
        Assert.Equal(string.Concat(expected.Select(verdict => verdict switch { '<' => '>', '>' => '<', _ => verdict })), Verdicts(Compare(y, x)));
    }

    [Theory]
    [InlineData("gamma(shape=2,mean=1)", "gamma(shape=3,mean=1)", "closed form: ")]
    [InlineData("det(1)", "lognormal(mean=1,cv=1)", "exact finite check: ")]
    [InlineData("gamma(shape=2,mean=1)", "weibull(shape=3,mean=1)", "numerical, with the tails' asymptotics: ")]
    public void TheReasonNamesTheKindOfCheck(string x, string y, string start) => Assert.StartsWith(start, Compare(x, y).Convex.Because);

    [Fact]
    public void AWitnessBeyondUnderflowIsARealPoint()
    {
        var (x, y) = (Law.Exponential(1), Law.Weibull(0.9, 0.2));
        double far = LawComparison.Of(x, y, TestContext.Current.CancellationToken).Usual.Witnesses.Y!.Value;
        Assert.Equal(0, y.Survival(far));
        Assert.True(y.LogSurvival(far) > x.LogSurvival(far));
    }

    [Fact]
    public void ValuesThatAreEqualAsWrittenDoNotCross()
    {
        var comparison = LawComparison.Of(Law.Discrete([0.1 + 0.2, 1], [0.5, 0.5]), Law.Discrete([0.3, 2], [0.5, 0.5]), TestContext.Current.CancellationToken);
        Assert.Equal(XSmaller, comparison.Usual.Holds);
    }

    [Fact]
    public void ADifferenceAtTheLevelOfRoundingIsUndecided() =>
        Assert.Equal("?????", Verdicts(Compare("exp(mean=1)", "mix(p=[1,1e-20],laws=[exp(mean=1),pareto(shape=3,min=1)])")));

    [Fact]
    public void AVerdictOnSamplesSaysSo()
    {
        var random = new Random(1);
        double[] samples = [.. Enumerable.Range(0, 20_000).Select(_ => random.NextDouble())];
        var comparison = LawComparison.Of(Law.Empirical(samples), Law.Empirical(samples.Select(sample => sample + sample * sample)), TestContext.Current.CancellationToken);
        Assert.Equal("<|<<<", Verdicts(comparison));
        Assert.All(Findings(comparison), finding => Assert.Contains("about the samples", finding.Because));
    }

    [Fact]
    public void CancellingStopsTheCheck() =>
        Assert.Throws<OperationCanceledException>(() => LawComparison.Of(Law.Gamma(2, 1), Law.LogNormal(1, 1), new CancellationToken(canceled: true)));
}
