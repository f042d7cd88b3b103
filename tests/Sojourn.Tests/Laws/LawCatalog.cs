namespace Sojourn.Tests.Laws;

/// <summary>Every family, at ordinary and at awkward parameters. A new law adds a line here and joins the conformance suite.</summary>
public static class LawCatalog
{
    public static TheoryData<string> Specs =>
    [
        "exp(mean=2)", "exp(mean=3ns)", "det(1.5)", "det(0)", "uniform(min=0,max=2)", "uniform(min=0.9,max=1.1)",
        "erlang(k=3,mean=1)", "erlang(k=100,rate=1e4)", "gamma(shape=0.1,mean=1)", "gamma(shape=0.01,mean=1)", "gamma(shape=5000.5,mean=2d)",
        "hyperexp(mean=1,scv=20)", "hyperexp(p=[0.999,0.001],means=[0.5,500])",
        "lognormal(mean=1,cv=2)", "lognormal(mean=1,cv=0.01)", "lognormal(mu=0,sigma=3)", "lognormal(median=12ms,p99=90ms)",
        "weibull(shape=0.3,mean=1)", "weibull(shape=1,mean=2)", "weibull(shape=2,scale=1)", "weibull(shape=50,mean=1)",
        "pareto(shape=1.1,mean=1)", "pareto(shape=5,mean=1)", "pareto(shape=0.8,min=1)", "pareto(shape=1.5,mean=1,max=1000)", "pareto(shape=1,min=1,max=4)",
        "lomax(shape=2.5,mean=1)", "lomax(shape=40,scale=3)", "invgauss(mean=1,shape=0.2)", "invgauss(mean=2,shape=500)", "invgauss(mean=1,shape=0.001)",
        "ph(alpha=[0.3,0.7,0],T=[[-3,1,1],[0.5,-2,1],[0,0.2,-0.6]])", "ph(alpha=[1,0,0],T=[[-2,2,0],[0,-2,2],[0,0,-2]])",
        "discrete(values=[0,1,2.5,10],p=[0.1,0.2,0.6,0.1])",
        "mix(p=[0.2,0.3,0.5],laws=[det(1),uniform(min=2,max=3),exp(mean=1)])", "mix(p=[0.5,0.5],laws=[det(0),lognormal(mean=5,cv=0.05)])",
        "empirical(samples.csv,column=ms)",
    ];

    public static Law Parse(string spec) => Law.Parse(spec, (_, _) => [0.4, 0.1, 0.1, 3, 0, 0.7, 0.4]);
}
