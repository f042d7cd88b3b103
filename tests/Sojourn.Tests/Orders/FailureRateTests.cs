using Sojourn.Orders;
using Sojourn.Tests.Laws;

namespace Sojourn.Tests.Orders;

public class FailureRateTests
{
    [Theory]
    [InlineData("exp(mean=2)", FailureRateClass.Constant)]
    [InlineData("weibull(shape=1,mean=2)", FailureRateClass.Constant)]
    [InlineData("hyperexp(p=[0.5,0.5],means=[2,2])", FailureRateClass.Constant)]
    [InlineData("ph(alpha=[0.5,0.5],T=[[-2,0],[1,-1]])", FailureRateClass.Constant)]
    [InlineData("det(1)", FailureRateClass.Increasing)]
    [InlineData("uniform(min=1,max=2)", FailureRateClass.Increasing)]
    [InlineData("gamma(shape=1.0001,mean=1)", FailureRateClass.Increasing)]
    [InlineData("pareto(shape=1,min=1,max=2)", FailureRateClass.Increasing)]
    [InlineData("ph(alpha=[1,0,0],T=[[-1,1,0],[0,-5,5],[0,0,-2]])", FailureRateClass.Increasing)]
    [InlineData("mix(p=[0.3,0.7],laws=[erlang(k=2,rate=1),erlang(k=3,rate=1)])", FailureRateClass.Increasing)]
    [InlineData("mix(p=[0.5,0.5],laws=[uniform(min=0,max=1),uniform(min=1,max=2)])", FailureRateClass.Increasing)]
    [InlineData("mix(p=[0.5,0.5],laws=[uniform(min=0,max=1),det(1)])", FailureRateClass.Increasing)]
    [InlineData("weibull(shape=0.5,mean=1)", FailureRateClass.Decreasing)]
    [InlineData("hyperexp(mean=1,scv=4)", FailureRateClass.Decreasing)]
    [InlineData("ph(alpha=[1,0],T=[[-3,1],[0,-0.5]])", FailureRateClass.Decreasing)]
    [InlineData("mix(p=[0.2,0.3,0.5],laws=[det(0),lomax(shape=2,scale=1),exp(mean=1)])", FailureRateClass.Decreasing)]
    [InlineData("lognormal(mean=1,cv=0.01)", FailureRateClass.Neither)]
    [InlineData("invgauss(mean=1,shape=100)", FailureRateClass.Neither)]
    [InlineData("pareto(shape=2,mean=1)", FailureRateClass.Neither)]
    [InlineData("pareto(shape=1,min=1,max=2.1)", FailureRateClass.Neither)]
    [InlineData("discrete(values=[0,2],p=[0.5,0.5])", FailureRateClass.Neither)]
    [InlineData("mix(p=[0.5,0.5],laws=[det(0),erlang(k=2,mean=1)])", FailureRateClass.Neither)]
    [InlineData("mix(p=[0.5,0.5],laws=[det(1),exp(mean=1)])", FailureRateClass.Neither)]
    [InlineData("mix(p=[0.5,0.5],laws=[uniform(min=0,max=1),uniform(min=2,max=3)])", FailureRateClass.Neither)]
    [InlineData("mix(p=[0.999999999,1e-9],laws=[erlang(k=2,mean=1),erlang(k=2,mean=2)])", FailureRateClass.Neither)]
    public void KnownClasses(string spec, FailureRateClass expected) => Assert.Equal(expected, FailureRate.Of(Law.Parse(spec)));

    [Theory]
    [MemberData(nameof(LawCatalog.Specs), MemberType = typeof(LawCatalog))]
    public void AMonotoneRateShowsInTheResidualLife(string spec)
    {
        var law = LawCatalog.Parse(spec);
        var kind = FailureRate.Of(law);
        Assert.NotEqual(FailureRateClass.Undecided, kind);
        double step = law.Quantile(0.5) / 4;
        double[] lasting = [.. Enumerable.Range(0, 40).Where(i => law.Survival(i * step) > 1e-200).Select(i => law.Survival((i + 1) * step) / law.Survival(i * step))];
        Assert.All(lasting.Zip(lasting.Skip(1)), pair =>
        {
            Assert.False(kind is FailureRateClass.Increasing or FailureRateClass.Constant && pair.Second > pair.First * (1 + LawParts.Noise));
            Assert.False(kind is FailureRateClass.Decreasing or FailureRateClass.Constant && pair.Second < pair.First * (1 - LawParts.Noise));
        });
    }
}
