using MathNet.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Tests.Exact.SingleServer;

/// <summary>Laws whose sums keep a pattern that a short Fourier series would smooth over without a sign of doubt.</summary>
public class NearLatticeTests
{
    [Theory, InlineData(30), InlineData(400), InlineData(20_000)]
    public void BusyPeriodOfANarrowLawKeepsItsSteps(int phases)
    {
        const double load = 0.5;
        var queue = new Mg1($"erlang(k={phases},mean=1)", load);
        foreach (double t in Times(60, phases))
        {
            // By the ballot theorem, periods of n jobs have the density Poisson(n − 1; λt)/n times that of n services: a gamma density again.
            double tail = Enumerable.Range(1, 400).Sum(n => Math.Exp(
                (n - 1) * Math.Log(load) - SpecialFunctions.FactorialLn(n) + Enumerable.Range(0, n - 1).Sum(i => Math.Log((n * phases + i) / (phases + load)))
                - n * phases * Elementary.Log1P(load / phases) + GammaFunctions.LogUpper(n * phases + n - 1, (phases + load) * t)));
            Mg1.Brackets(tail, queue.Tail("busy", t), 1e-10, $"at {t}");
        }
    }

    [Theory, InlineData(2.5), InlineData(1.4142135623730951), InlineData(1.01)]
    public void FcfsWaitOfTwoSizesFollowsErlangsSum(double larger)
    {
        var queue = new Mg1(FormattableString.Invariant($"discrete(values=[1,{larger:R}],p=[0.5,0.5])"), 0.7);
        double rate = queue.Model.Arrivals.Rate;
        foreach (double t in Times(7, 1).Append(1 + larger))
        {
            double cdf = 0.3 * (from small in Enumerable.Range(0, 8)
                                from large in Enumerable.Range(0, 8)
                                let left = t - small - large * larger
                                where left >= 0
                                select Math.Pow(-rate * left / 2, small + large) * Math.Exp(rate * left) / SpecialFunctions.Factorial(small) / SpecialFunctions.Factorial(large)).Sum();
            Mg1.Brackets(1 - cdf, queue.Tail("wait", t), 1e-11, $"at {t}");
        }
    }

    private static IEnumerable<double> Times(double last, int seed)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, 10).Select(_ => Math.Round(0.05 + (last - 0.05) * random.NextDouble(), 2));
    }
}
