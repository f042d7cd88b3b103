using Sojourn.Exact.Restarts;
using Sojourn.Models;
using Sojourn.Numerics;
using static Sojourn.Tests.Exact.Restarts.Queues;

namespace Sojourn.Tests.Exact.Restarts;

public class PoissonRestartTests
{
    [Theory]
    [InlineData(Identical, "exp(mean=1)", 0.4, "sojourn.mean", 5)]
    [InlineData(Identical, "exp(mean=1)", 0.4, "jobs.mean", 2)]
    [InlineData(Identical, "exp(mean=1)", 0.4, "wasted", 0.4)]
    [InlineData(Identical, "exp(mean=1)", 0.4, "utilization", 2.0 / 3)]
    [InlineData(Identical, "exp(mean=1)", 0.4, "sojourn.index", 2.5)]
    [InlineData(Identical, "exp(mean=1)", 0.4, "sojourn.decay", 0)]
    [InlineData(Identical, "exp(mean=1)", 0.4, "slowdown.var", double.PositiveInfinity)]
    [InlineData(Identical, "gamma(shape=0.5,mean=1)", 0.3, "sojourn.var", double.PositiveInfinity)]
    [InlineData(Identical, "uniform(min=0,max=2)", 0.4, "sojourn.var", 32.28748391591)]
    [InlineData(Identical, "exp(mean=1)", 0.501, "finish", 0.9997030132081)]
    [InlineData(Identical, "exp(mean=1)", 0.5, "finish", 1)]
    [InlineData(Identical, "exp(mean=1)", 0.5, "wasted", 0.5)]
    [InlineData(Identical, "exp(mean=1)", 0.8, "sojourn.p99", double.PositiveInfinity)]
    [InlineData(Different, "det(1)", 1, "finish", 0.5819767068693)] // 1/(e − 1).
    [InlineData(Different, "exp(mean=1)", 0.5, "sojourn.var", 12)]
    [InlineData(Different, "exp(mean=1)", 0.5, "slowdown.mean", double.PositiveInfinity)]
    [InlineData(Different, "exp(mean=1)", 0.25, "sojourn.decay", 0.25)] // (1 − √ρ)², as for any M/M/1 busy period.
    public void FiguresMatchClosedForms(string rule, string service, double load, string figure, double expected) =>
        Of(rule, Poisson, service, load).ExactAnswer(figure).Holds(expected, 1e-12);

    [Theory]
    [InlineData(0.5, 0.1)]
    [InlineData(0.5, 7)]
    [InlineData(0.5, 600)]
    [InlineData(0.95, 300)]
    [InlineData(1.5, 4)]
    public void RedrawnExponentialJobsHaveTheBusyPeriodOfMM1(double load, double t) =>
        Of(Different, Poisson, "exp(mean=1)", load).ExactAnswer($"sojourn.tail({t})").Holds(BusyTail(load, t), 1e-11);

    [Theory]
    [InlineData(Identical, 0.4)]
    [InlineData(Different, 0.4)]
    [InlineData(Identical, 0.9)]
    public void FixedServiceHasItsAtomAndKinks(string rule, double load)
    {
        // Up to time 3 a job is either undisturbed, or interrupted once by a job that is.
        var model = Of(rule, Poisson, "det(1)", load);
        foreach (double t in new[] { 0.999, 1, 1.5, 2, 2.00001, 2.4, 2.9999, 3 })
        {
            double done = t < 1 ? 0 : Math.Exp(-load) + Math.Exp(-2 * load) * (1 - Math.Exp(-load * Math.Max(0, t - 2)));
            model.ExactAnswer($"sojourn.tail({t})").Holds(1 - done);
        }

        Assert.Equal(1, model.Exact("sojourn.p30"));
    }

    [Theory]
    [InlineData(Identical, "uniform(min=0,max=2)", "1", "sojourn", null)]
    [InlineData(Identical, "erlang(k=8,mean=1)", "1", "wait", null)]
    [InlineData(Identical, "erlang(k=8,mean=1)", "2", "sojourn", 1.5)]
    [InlineData(Different, "gamma(shape=2.5,mean=1)", "geometric(mean=1.5)", "busy", null)]
    [InlineData(Different, "discrete(values=[0,0.5,1.5],p=[0.2,0.2,0.6])", "discrete(values=[1,3],p=[0.6,0.4])", "wait", 0.5)]
    public void TheTailIntegratesToTheMoments(string rule, string service, string batch, string quantity, double? size)
    {
        // Between the multiples of 0.5 the tail is smooth, so two Gauss points on each eighth are good to 1e-4.
        var model = Of(rule, Poisson, service, 0.1, batch);
        double[] points = [.. Enumerable.Range(0, 320).SelectMany(i => new[] { -1, 1 }.Select(side => (i + 0.5 + side / Math.Sqrt(12)) / 8))];
        var time = new RestartTime(RestartTree.Of(model), Quantities.Find(quantity)!.Value, size);
        var tail = new InvertedTail(time, () => 0, default);
        double[] tails = [.. points.Select(t => tail.At(t).Value / 16)];
        double mean = tails.Sum(), second = points.Zip(tails, (t, share) => 2 * t * share).Sum();
        Close.Relative(model.Exact($"{quantity}.mean", size), mean, 1e-4);
        Close.Relative(model.Exact($"{quantity}.var", size), second - mean * mean, 1e-3);
    }

    [Fact]
    public void AMomentOnTheAbscissaOfAnInverseGaussianLawIsFinite()
    {
        // Just below that load the variance falls short by a multiple of the square root of the distance.
        double At(double distance) => Of(Identical, Poisson, "invgauss(mean=1,shape=1)", 0.25 * (1 - distance)).Exact("sojourn.var");
        Close.Relative(2 * At(1e-8) - At(4e-8), At(0), 1e-6);
    }

    [Fact]
    public void TheDecayRateIsTheSlopeOfTheTail()
    {
        // Beside the exponential the tail falls as t^(−3/2), with corrections of order 1/t.
        var model = Of(Identical, Poisson, "uniform(min=0,max=2)", 0.3);
        double slope = (Math.Log(model.Exact("sojourn.tail(600)") / model.Exact("sojourn.tail(800)")) - 1.5 * Math.Log(800.0 / 600)) / 200;
        Close.Relative(slope, model.Exact("sojourn.decay"), 2e-3);
    }

    [Fact]
    public void TheDefectiveTailFallsToTheJobsThatNeverFinish()
    {
        var model = Of(Identical, Poisson, "uniform(min=0,max=2)", 1.2, "2");
        model.ExactAnswer("sojourn.tail(5000)").Holds(1 - model.Exact("finish"), 1e-10);
    }

    [Fact]
    public void SpeedAndUnitsOnlyRescaleTime()
    {
        var plain = Of(Identical, Poisson, "uniform(min=0,max=2)", 0.4);
        var fast = (plain with { Speed = 1e9 }).WithLoad(0.4);
        Close.Relative(plain.Exact("sojourn.var", 1.5) * 1e-18, fast.Exact("sojourn.var", 1.5), 1e-11);
        Close.Relative(plain.Exact("sojourn.p99") * 1e-9, fast.Exact("sojourn.p99"), 2e-6);
    }

    [Fact]
    public void AJobOfSizeZeroLeavesAtOnceEvenInAnUnstableQueue() => Assert.Equal(0, Of(Identical, Poisson, "exp(mean=1)", 0.8).Exact("sojourn.mean", 0));

    // The density is Σ Catalan(n)·λ^n·t^(2n)·e^(−(1+λ)t)/(2n)!, and each term integrates to a Poisson sum.
    private static double BusyTail(double load, double t)
    {
        double total = 1 + load, weight = 1 / total, sum = Math.Max(0, 1 - 1 / load);
        for (int n = 0; n < 4_000_000 && weight > 1e-60; weight *= load / (total * total) * (4.0 * n + 2) / (n + 2), n++)
        {
            sum += weight * (2 * n > 3 * total * t + 100 ? 1 : GammaFunctions.Upper(2 * n + 1, total * t));
        }

        return sum;
    }
}
