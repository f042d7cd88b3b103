using Sojourn.Exact.Fcfs;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Tests.Exact.Fcfs;

public class BirthDeathQueueTests
{
    // Octave's queueing package printed 13 digits.
    private const double Printed = 1e-12;

    [Fact]
    public void OneServerHasItsTextbookLaws()
    {
        var queue = Solver(0.8, 1);
        queue.Gives("sojourn.mean", 5);
        queue.Gives("sojourn.var", 25);
        queue.Gives("sojourn.p99.9", 5 * Math.Log(1000));
        queue.Gives("sojourn.tail(500)", Math.Exp(-100));
        queue.Gives("sojourn.decay", 0.2);
        queue.Gives("wait.p10", 0);
        queue.Gives("jobs.var", 20);
        queue.Gives("jobs.p50", 3);
        queue.Gives("waiting.tail(2)", Math.Pow(0.8, 4));
        queue.Gives("busy.mean", 5);
        queue.Gives("peak.tail(100)", 0.25 / (Math.Pow(1.25, 101) - 1));
        queue.Gives("peak.decay", Math.Log(1.25));
        queue.Gives("peak.mean", Enumerable.Range(0, 300).Sum(b => 0.25 / (Math.Pow(1.25, b + 1) - 1)), 1e-14);
        Solver(0.9999, 1).Gives("sojourn.tail(5000000)", Math.Exp(-500));
    }

    [Fact]
    public void AgreesWithOctavesQueueingPackage()
    {
        Solver(7.2, 8).Gives("sojourn.mean", 1.876916237683, Printed);
        Solver(7.2, 8).Gives("wait.tail(0)", 0.7015329901463, Printed);
        Solver(4.5, 5, 12).Gives("sojourn.mean", 1.448625720072, Printed);
        Solver(4.5, 5, 12).Gives("loss", 0.05428900319763, Printed);
        Solver(4.5, 5, 12).Gives("utilization", 0.8511398971221, Printed);
        Solver(99_500, 100_000).Gives("wait.tail(0)", 0.07090619935511, Printed);
        Queues.Of("poisson(950)", "lognormal(mean=1,cv=3)", 1000, 1000).Solver(BirthDeathQueue.For).Gives("loss", 0.003649293688942, Printed);
    }

    [Theory]
    [InlineData(970_000)]
    [InlineData(999_900)]
    [InlineData(3_000_000)]
    public void AMillionServersLoseWhatErlangsRecursionSays(double offered)
    {
        double inverse = 1;
        for (int k = 1; k <= 1_000_000; k++)
        {
            inverse = 1 + inverse * k / offered;
        }

        Solver(offered, 1_000_000, 1_000_000).Gives("loss", 1 / inverse, 1e-12);
    }

    // At load 1 the tail is 1 ÷ (b + 1), so with room for three the peak is 1, 2 or 3 with chances 1/2, 1/6 and 1/3.
    [Fact]
    public void ThePeakStopsAtTheCapacity()
    {
        Solver(1, 1, 3).Gives("peak.mean", 11 / 6.0);
        Solver(1, 1, 3).Gives("peak.var", 29 / 36.0);
        Solver(1, 1, 3).Gives("peak.p99", 3);
    }

    [Fact]
    public void TheSojournHasNoGapWhereWaitAndServiceDecayAlike() => Solver(1, 2).Gives("sojourn.tail(3)", Math.Exp(-3) * (1 + 3 / 3.0));

    [Fact]
    public void ABillionPlacesAreSolvedAtAnyLoad()
    {
        const int Places = 1_000_000_000;
        Solver(0.5, 1, Places).Gives("sojourn.tail(200)", Math.Exp(-100));
        Solver(1, 1, Places).Gives("loss", 1 / (Places + 1.0));
        Solver(1, 1, Places).Gives("jobs.var", Places * (Places + 2.0) / 12);
        Solver(1, 1, Places).Gives("sojourn.p50", Places / 2.0);
        Solver(2, 1, Places).Gives("loss", 0.5);
        Solver(2, 1, Places).Gives("sojourn.var", Places - 1 + 2);
    }

    // A served job that finds j waiting passes through j + 1 exponential stages, which makes its times of phase type.
    [Theory]
    [InlineData(4.5, 5, 12, 0)]
    [InlineData(5, 5, 30, 0)]
    [InlineData(30, 1, 9, 0)]
    [InlineData(3, 2, 3, 0.7)]
    [InlineData(11, 10, 40, 0.5)]
    [InlineData(50, 3, 12, 0.01)]
    [InlineData(2, 4, 20, 30)]
    public void WaitsAgreeWithTheChainOfOneJob(double rate, int servers, int capacity, double giveUpRate)
    {
        double[] weights = [1, .. new double[capacity]];
        for (int n = 1; n <= capacity; n++)
        {
            weights[n] = weights[n - 1] * rate / (Math.Min(n, servers) + Math.Max(0, n - servers) * giveUpRate);
        }

        int stages = capacity - servers + 1;
        double[] start = [weights[..servers].Sum(), .. Enumerable.Range(1, stages - 1).Select(j => weights[servers + j - 1] * servers / (servers + j * giveUpRate))];
        var rates = Matrix.Create(stages, stages, (i, j) => (i == j ? -1 : j == i - 1 ? 1 : 0) * (i == 0 ? 1 : servers + i * giveUpRate));
        var sojourn = Sojourn.Laws.PhaseTypeLaw.Of([.. start.Select(weight => weight / start.Sum())], rates);

        var queue = Solver(rate, servers, capacity, giveUpRate);
        queue.Gives("sojourn.mean", sojourn.Mean, 1e-13);
        queue.Gives("sojourn.var", sojourn.Variance, 1e-12);
        queue.Gives("sojourn.p99", sojourn.UpperQuantile(0.01), 1e-12);
        queue.Gives("sojourn.tail(200)", sojourn.Survival(200), 1e-10);
        queue.Gives("wait.mean", sojourn.Mean - 1, 1e-11);
        queue.Gives("loss", weights[^1] / weights.Sum(), 1e-14);
        queue.Gives("abandon", (weights[..^1].Sum() - start.Sum()) / weights.Sum() * Math.Sign(giveUpRate), 1e-12);
    }

    [Theory]
    [InlineData(12, 10)]
    [InlineData(1_010_000, 1_000_000)]
    public void PatienceLikeServiceMakesTheNumberPresentPoisson(double rate, int servers)
    {
        var queue = Solver(rate, servers, giveUpRate: 1);
        queue.Gives("jobs.mean", rate);
        queue.Gives("jobs.var", rate);
        queue.Gives("virtual-wait.tail(0)", GammaFunctions.Lower(servers, rate), 1e-12);

        // A server is free by time t once fewer than k of the jobs now present are left.
        queue.Gives("virtual-wait.tail(0.03)", GammaFunctions.Lower(servers, rate * Math.Exp(-0.03)), 1e-10);
    }

    [Fact]
    public void ProcessorSharingIsInsensitive()
    {
        var model = Queues.Of("poisson(4.5)", "pareto(shape=1.5,mean=1)", 5, 12) with { Discipline = Discipline.Ps };
        model.Solver(BirthDeathQueue.For).Gives("loss", 0.05428900319763, Printed);
        model.Solver(BirthDeathQueue.For, size: 3).Gives("sojourn.mean", 3 * 1.448625720072, Printed);
        Assert.Null(model.Solver(BirthDeathQueue.For).Solve("sojourn.p99"));
    }

    [Fact]
    public void ALossSystemPassesItsServiceLawOn()
    {
        var queue = (Queues.Of("poisson(1)", "uniform(min=0,max=2)", 2, 2) with { Discipline = Discipline.Srpt }).Solver(BirthDeathQueue.For);
        queue.Gives("sojourn.p75", 1.5);
        queue.Gives("wait.p99", 0);
        queue.Gives("slowdown.mean", 1);

        // One job in five is lost, and each remaining time has the tail (1 − x/2)².
        queue.Gives("virtual-wait.tail(1)", 0.2 / 16);
        queue.Gives("virtual-wait.mean", 0.2 * 2 / 5);
    }

    [Fact]
    public void ASizeShiftsTheWait()
    {
        var queue = (Queues.Of("poisson(0.8)", "exp(mean=2)") with { Speed = 2 }).Solver(BirthDeathQueue.For, size: 6);
        queue.Gives("sojourn.mean", 7);
        queue.Gives("sojourn.p10", 3);
        queue.Gives("sojourn.tail(2.9)", 1);
        queue.Gives("sojourn.tail(8)", 0.8 / Math.E);
        queue.Gives("slowdown.tail(2)", 0.8 * Math.Exp(-0.6));
        queue.Gives("slowdown.var", 24 / 9.0);
        queue.Gives("slowdown.decay", 0.6);
    }

    [Fact]
    public void TooLongAQueueIsRefused() => Assert.Throws<AccuracyException>(() => Solver(2, 1, giveUpRate: 1e-12).Solve("abandon"));

    private static ISolver Solver(double rate, int servers, int? capacity = null, double giveUpRate = 0) =>
        new QueueModel(Arrivals.Poisson(rate), Law.Exponential(1)) { Servers = servers, Capacity = capacity, Patience = giveUpRate > 0 ? Law.Exponential(1 / giveUpRate) : null }
            .Solver(BirthDeathQueue.For);
}
