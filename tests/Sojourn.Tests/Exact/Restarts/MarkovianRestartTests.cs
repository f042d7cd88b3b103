using Sojourn.Exact.Restarts;
using Sojourn.Numerics;
using static Sojourn.Tests.Exact.Restarts.Queues;

namespace Sojourn.Tests.Exact.Restarts;

public class MarkovianRestartTests
{
    // Its rates differ by a part in 1e10, so it is Poisson for every purpose but the choice of solver.
    private const string NearlyPoisson = "mmpp(rates=[1,1.0000000001],Q=[[-1,1],[2,-2]])";

    [Theory]
    [InlineData(Identical, "gamma(shape=0.7,mean=1)", "1", null)]
    [InlineData(Identical, "uniform(min=0,max=2)", "geometric(mean=2)", 3.0)]
    [InlineData(Different, "pareto(shape=1.5,mean=1)", "discrete(values=[1,3],p=[0.6,0.4])", null)]
    [InlineData(Different, "discrete(values=[0,2],p=[0.3,0.7])", "2", 0.5)]
    public void TheMatrixMethodReducesToThePoissonOne(string rule, string service, string batch, double? size)
    {
        void Compare(double load, params string[] figures) => Assert.All(figures, figure =>
            Close.Relative(Of(rule, Poisson, service, load, batch).Exact(figure, size), Of(rule, NearlyPoisson, service, load, batch).Exact(figure, size), 1e-8, figure));
        Compare(0.35, "critical-load", "sojourn.mean", "wait.mean", "busy.mean", "jobs.mean", "utilization", "wasted");
        Compare(2, "finish", "wasted");
    }

    [Fact]
    public void ManyEqualPhasesKeepTheirQuietSpells()
    {
        // Far past the point where e^(D0·x) spans more than a double, its corner is still the Poisson term.
        var span = new TrySpans(Arrivals.Renewal(Law.Erlang(40, 40)).AsMarkovian!).Of(1e6);
        Close.Relative(GammaFunctions.LogPoissonTerm(39, 1e6), span.LogScale + Math.Log(span.Quiet[0, 39]), 1e-13);
    }

    [Fact]
    public void TooManyPhasesAreRefusedWithTheReason() => Assert.Contains(
        "too many", Assert.Throws<InputException>(() => Of(Different, "erlang(k=150,mean=1)", "det(1)", 0.3).Exact("sojourn.mean")).Message, StringComparison.Ordinal);
}
