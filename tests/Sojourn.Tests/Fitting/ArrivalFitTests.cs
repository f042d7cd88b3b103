using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Tests.Fitting;

public class ArrivalFitTests
{
    private static TraceFit Fit(double[] gaps, string? family = null, int? phases = null) =>
        TraceFit.Of(Trace.FromGaps(gaps), new FitOptions { Family = family, Phases = phases, Threads = 1 }, TestContext.Current.CancellationToken);

    // The forward recursion, with a matrix exponential for every gap.
    private static double LogLikelihood(string spec, double[] gaps)
    {
        var process = (MarkovianArrivals)Arrivals.Parse(spec);
        var (phase, sum, chain) = (process.AfterArrival, 0.0, new SubGenerator(process.D0));
        foreach (double gap in gaps)
        {
            double[] next = phase * chain.Exp(gap) * process.D1;
            (phase, sum) = ([.. next.Select(flow => flow / next.Sum())], sum + Math.Log(next.Sum()));
        }

        return sum / gaps.Length;
    }

    [Theory]
    [InlineData("mmpp")]
    [InlineData("map")]
    public void AModulatedProcessIsFoundAgain(string family)
    {
        double[] gaps = Draw.Modulated(4000, slow: 2, fast: 30, flipRate: 0.2);
        var best = Fit(gaps, family, phases: 2).Gaps.Best;
        Assert.StartsWith(family, best.Spec);
        Assert.Equal(LogLikelihood(best.Spec, gaps), best.LogLikelihood, 1e-9);
        Assert.True(best.LogLikelihood >= LogLikelihood("mmpp(rates=[2,30],Q=[[-0.2,0.2],[0.2,-0.2]])", gaps));
        Close.Relative(1 / gaps.Average(), best.Arrivals!.Rate, 1e-5);
    }

    [Fact]
    public void CorrelatedGapsWithZerosPreferAProcess()
    {
        double[] gaps = Draw.Stamped(Draw.Modulated(1500, slow: 2, fast: 30, flipRate: 0.2), tick: 1e-3);
        Assert.Contains(0, gaps);
        Assert.IsType<MarkovianArrivals>(Fit(gaps, phases: 2).Gaps.Best.Arrivals);
    }

    [Fact]
    public void ARateThatStepsOnceKeepsBothRates()
    {
        var fit = Fit([.. Draw.From("exp(rate=5)", 1500), .. Draw.From("exp(rate=15)", 1500, seed: 2)], "mmpp", phases: 2);
        double[] rates = [.. ((MarkovianArrivals)fit.Gaps.Best.Arrivals!).D1.RowSums().Order()];

        // Four standard errors of a rate from 1500 gaps.
        Close.Relative(5, rates[0], 0.1);
        Close.Relative(15, rates[1], 0.1);
        Assert.Equal(3000, fit.Rates.Sum() * fit.RateWindow, 1e-6);
        Assert.True(fit.Rates.TakeLast(10).Average() > 2 * fit.Rates.Take(10).Average());
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(3)]
    public void ACoarseClockDoesNotChangeTheRate(double tick)
    {
        double[] gaps = Draw.Stamped(Draw.From("exp(mean=1)", 300), tick);
        Assert.All(Fit(gaps).Gaps.Candidates, each => Close.Relative(1 / gaps.Average(), each.Arrivals!.Rate, 1e-4, each.Spec));
    }

    [Fact]
    public void ZerosThatAClockExplainsAreNoAtom() =>
        Assert.StartsWith("poisson", Fit(Draw.Stamped(Draw.From("exp(rate=20)", 5000), tick: 1e-3), "exp").Gaps.Best.Spec);

    [Fact]
    public void TheDescriptionOfAlternatingGaps()
    {
        var gaps = Fit([.. Enumerable.Range(0, 100).Select(i => i % 2 == 0 ? 1.0 : 3)], "exp").Gaps;
        Assert.Equal((2, 0.5), (gaps.Mean, gaps.Cv));
        Assert.Equal([(1, -0.99), (2, 0.98), (5, -0.95), (10, 0.9)], gaps.Autocorrelations.Select(each => (each.Key, each.Value)));
    }

    [Fact]
    public void CancellingStopsTheFit() =>
        Assert.ThrowsAny<OperationCanceledException>(() => TraceFit.Of(Trace.FromGaps([1, 2, 3]), null, new CancellationToken(canceled: true)));
}
