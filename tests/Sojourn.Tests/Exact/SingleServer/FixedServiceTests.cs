using Sojourn.Numerics;

namespace Sojourn.Tests.Exact.SingleServer;

/// <summary>M/D/1 has an atom or a kink at every whole number, and finite sums for its laws: the hardest test of the error estimates.</summary>
public class FixedServiceTests
{
    public static TheoryData<double> Loads => [0.05, 0.5, 0.9];

    [Theory, MemberData(nameof(Loads))]
    public void FcfsWaitFollowsErlangsSum(double load)
    {
        var queue = new Mg1("det(1)", load);
        foreach (double t in Times(load < 0.1 ? 2 : 6))
        {
            double cdf = (1 - load) * Enumerable.Range(0, (int)t + 1).Sum(k => Math.Pow(load * (k - t), k) * Math.Exp(load * (t - k)) / MathNet.Numerics.SpecialFunctions.Factorial(k));

            // The sum alternates, and 1 − cdf cancels.
            Mg1.Brackets(1 - cdf, queue.Tail("wait", t), 1e-9, $"at {t}");
        }
    }

    [Theory, MemberData(nameof(Loads))]
    public void BusyPeriodFollowsBorelsLaw(double load)
    {
        var queue = new Mg1("det(1)", load, "lcfs-resume");
        foreach (double t in Times(load < 0.1 ? 12 : 80))
        {
            double tail = Enumerable.Range((int)t, 8000).Sum(n => Arrivals(load, 1, n));
            Mg1.Brackets(tail, queue.Tail("busy", t), what: $"at {t}");
            Mg1.Brackets(tail, queue.Tail("sojourn", t), what: $"at {t}");
        }
    }

    [Theory, MemberData(nameof(Loads))]
    public void LcfsWaitIsABusyPeriodStartedByAUniformRest(double load)
    {
        var queue = new Mg1("det(1)", load, "lcfs");
        foreach (double t in Times(load < 0.1 ? 3 : 25))
        {
            Mg1.Brackets(LcfsTail(load, t), queue.Tail("wait", t), 1e-11, $"at {t}");
        }
    }

    [Theory, MemberData(nameof(Loads))]
    public void FbSojournFollowsFromKendallsIdentity(double load)
    {
        var queue = new Mg1("det(1)", load, "fb");
        foreach (double t in Times(load < 0.1 ? 4 : 40))
        {
            Mg1.Brackets(FbTail(load, t), queue.Tail("sojourn", t), 1e-10, $"at {t}");
        }
    }

    [Fact]
    public void FbHoldsWhereItsKinksAreTooSlightToResolve() =>
        Assert.All([150.01, 400.5, 1600], t => Mg1.Brackets(FbTail(0.95, t), new Mg1("det(1)", 0.95, "fb").Tail("sojourn", t), 1e-7));

    [Fact]
    public void PercentilesLandExactlyOnAtoms()
    {
        var queue = new Mg1("det(0.1)", 0.8);
        Close.Relative(0.2, queue["busy.p50"].Value, 1e-15);
        Close.Relative(5, queue["busy.p99"].Value, 1e-14);
        Assert.Equal(0.1, queue["sojourn.p20"].Value);
        Assert.Equal(0, queue["wait.p20"].Value);
        Close.Relative(queue["busy.tail(0.35)"].Value, queue["busy.tail(0.3)"].Value, 1e-6);
    }

    [Fact]
    public void PercentileNextToAKinkIsBracketed()
    {
        // Below 1 the wait has the distribution function (1 − ρ)e^(ρt).
        Mg1.Brackets(Math.Log(0.445 / 0.2) / 0.8, new Mg1("det(1)", 0.8)["wait.p44.5"]);
    }

    [Theory, InlineData(0.8), InlineData(0.95)]
    public void PercentileAmongDistantKinksIsBracketed(double load)
    {
        var percentile = new Mg1("det(1)", load, "lcfs")["wait.p99.9"];
        Assert.InRange(0.001, LcfsTail(load, percentile.High), LcfsTail(load, percentile.Low));
    }

    // The transform (1 − ρ)(z/s)e^(−zx) is −(1 − ρ)/s times the derivative in x of that of the time to clear x.
    private static double FbTail(double load, double t) =>
        1 - (1 - load) * Enumerable.Range(0, (int)t).Sum(n => Arrivals(load, 1, n) * (1 - (1 + (n - 1.0) / (n + 1) - load) * (t - 1 - n)));

    private static double LcfsTail(double load, double t) =>
        load * (1 - Enumerable.Range(0, (int)t + 1).Sum(n => Quadrature.Integrate(work => Arrivals(load, work, n), [0, Math.Min(1, t - n)]).Value));

    // The probability that n jobs arrive while some work, and theirs, is cleared.
    private static double Arrivals(double load, double work, int n) => work / (work + n) * Math.Exp(GammaFunctions.LogPoissonTerm(n, load * (work + n)));

    private static IEnumerable<double> Times(int last)
    {
        var random = new Random(last);
        return [0.3, 1, 2, last, 0.99, 1.01, .. Enumerable.Range(0, 12).Select(_ => Math.Round(0.05 + (last - 0.05) * random.NextDouble(), 2))];
    }
}
