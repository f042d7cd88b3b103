using Sojourn.Exact.Fcfs;
using Sojourn.Numerics;

namespace Sojourn.Tests.Exact.Fcfs;

public class PhaseQueueTests
{
    private const string Modulated = "mmpp(rates=[1.5,0.3],Q=[[-0.2,0.2],[0.1,-0.1]])", TwoMeans = "hyperexp(p=[0.8,0.2],means=[0.5,3])";
    private const string Saturating = "mmpp(rates=[3.9996,0.9999],Q=[[-0.2,0.2],[0.1,-0.1]])", Slow = "mmpp(rates=[3,0],Q=[[-2e-6,2e-6],[1e-6,-1e-6]])";
    private const string Stiff = "hyperexp(p=[0.999999,0.000001],means=[0.000001,999999.000001])";

    // The references are from BuTools (one server) and most-queue, printed to 13 digits.
    [Theory]
    [InlineData(Modulated, "erlang(k=3,mean=1)", 1, "sojourn.mean", 6.317419925222)]
    [InlineData(Modulated, "erlang(k=3,mean=1)", 1, "sojourn.tail(50)", 0.000490828748261)]
    [InlineData(Modulated, "erlang(k=3,mean=1)", 1, "jobs.tail(1)", 0.5478657905519)]
    [InlineData("erlang(k=10,rate=9)", TwoMeans, 1, "sojourn.tail(10)", 0.4808189560381)]
    [InlineData("poisson(2.4)", TwoMeans, 3, "wait.mean", 2.072805938385)]
    [InlineData("poisson(2.4)", TwoMeans, 3, "jobs.tail(0)", 0.9399154435288)]
    [InlineData("erlang(k=3,rate=9.6)", "exp(mean=1)", 4, "jobs.tail(0)", 0.9865587347193)]
    public void AgreesWithOtherTools(string arrivals, string service, int servers, string figure, double truth) =>
        Queues.Of(arrivals, service, servers).Solver(PhaseQueue.For).Gives(figure, truth, 1e-11);

    // The references are in 70-digit arithmetic: logarithmic reduction on the whole chain, or the two roots of M/H2/1.
    [Theory]
    [InlineData(Saturating, "hyperexp(p=[0.9,0.1],means=[0.1,9.1])", 2, "waiting.mean", 116203.66382783989)]
    [InlineData(Saturating, "hyperexp(p=[0.9,0.1],means=[0.1,9.1])", 2, "jobs.tail(10)", 0.99976297456198149)]
    [InlineData(Saturating, "hyperexp(p=[0.9,0.1],means=[0.1,9.1])", 2, "jobs.tail(1000000)", 0.00018331276758368716)]
    [InlineData(Slow, "hyperexp(p=[0.5,0.5],means=[0.00001,1.99999])", 3, "waiting.mean", 576.58784116870083)]
    [InlineData(Slow, "hyperexp(p=[0.5,0.5],means=[0.00001,1.99999])", 3, "jobs.tail(100000)", 2.8106942606944488e-26)]
    [InlineData("poisson(0.9999)", Stiff, 1, "wait.decay", 1.0000019999009998e-10)]
    [InlineData("poisson(0.9999)", Stiff, 1, "wait.tail(1)", 0.99989999980001976)]
    [InlineData("poisson(0.9999)", Stiff, 1, "wait.tail(1e12)", 3.7189601384645537e-44)]
    public void ErrorEstimatesHoldNearSaturationAndWithStiffLaws(string arrivals, string service, int servers, string figure, double truth) =>
        Queues.Of(arrivals, service, servers).Solver(PhaseQueue.For).Gives(figure, truth);

    // Under renewal arrivals a MAP of many kinds is the same process, solved with larger matrices.
    [Fact]
    public void RenewalArrivalsGiveTheSameAsTheirMarkovianForm()
    {
        var model = Queues.Of("mix(p=[0.5,0.5],laws=[erlang(k=3,mean=0.2),exp(mean=0.6)])", "erlang(k=3,mean=1)", 3);
        var (renewal, markovian) = (model.Solver(PhaseQueue.For), (model with { Arrivals = model.Arrivals.AsMarkovian! }).Solver(PhaseQueue.For));
        foreach (string figure in new[] { "wait.p99", "sojourn.var", "seen.var", "jobs.tail(40)", "virtual-wait.mean", "waiting.decay" })
        {
            renewal.Gives(figure, markovian.Value(figure), 1e-10);
        }
    }

    // The wait's decay c solves E e^(cS/k) · E e^(−cT) = 1.
    [Theory]
    [InlineData("erlang(k=20,mean=1.1)", "erlang(k=20,mean=1)", 1)]
    [InlineData("erlang(k=20,mean=20)", "erlang(k=20,mean=1)", 1)]
    [InlineData("hyperexp(mean=0.3,scv=4)", "erlang(k=3,mean=1)", 4)]
    public void TheWaitDecaysAtLundbergsRate(string gaps, string service, int servers)
    {
        var (gap, size) = (Law.Parse(gaps), Law.Parse(service));
        double decay = Roots.IncreasingFrom(c => Math.Log(size.Transform(-c / servers) * gap.Transform(c)), 0.5);
        var queue = Queues.Of(gaps, service, servers).Solver(PhaseQueue.For);
        queue.Gives("wait.decay", decay, 1e-13);
        queue.Gives("seen.decay", -Math.Log(gap.Transform(decay)), 1e-13);
    }

    [Theory]
    [InlineData("erlang(k=10,mean=1)", 50)]
    [InlineData("hyperexp(mean=1,scv=4)", 1_000_000)]
    public void TooManyPhasesAreRefused(string service, int servers) =>
        Assert.Throws<AccuracyException>(() => Queues.Of("poisson(1)", service, servers).Solver(PhaseQueue.For).Solve("wait.mean"));
}
