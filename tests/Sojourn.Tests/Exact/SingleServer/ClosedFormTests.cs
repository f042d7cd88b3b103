using Sojourn.Numerics;

namespace Sojourn.Tests.Exact.SingleServer;

public class ClosedFormTests
{
    private const string TwoPhases = "hyperexp(p=[0.8,0.2],means=[0.5,3])";

    // Computed outside this library, by other methods, to the digits given.
    [Theory]
    [InlineData("det(1)", "fcfs", "wait.tail(30)", 2.110293903173e-06)]
    [InlineData("pareto(shape=2.5,mean=1)", "fcfs", "wait.tail(50)", 0.002729203154211)]
    [InlineData("gamma(shape=0.3,mean=1)", "fcfs", "sojourn.tail(30)", 0.05934633760328)]
    [InlineData("exp(mean=1)", "lcfs-resume", "busy.tail(1500)", 2.603366873894e-11)]
    [InlineData("exp(mean=1)", "ps", "sojourn.tail(1)", 0.7102194655758)]
    [InlineData("exp(mean=1)", "ps", "sojourn.tail(100)", 0.000204484780924)]
    [InlineData("exp(mean=1)", "fb", "sojourn.tail(100)", 0.003613395201307)]
    [InlineData("exp(mean=1)", "srpt", "sojourn.tail(5)", 0.09829862300562)]
    [InlineData(TwoPhases, "fb", "sojourn.tail(5)", 0.123759636742)]
    [InlineData(TwoPhases, "srpt", "sojourn.tail(100)", 0.00142921884027)]
    [InlineData("weibull(shape=0.5,mean=1)", "fb", "sojourn.mean", 3.953095684939)]
    [InlineData("weibull(shape=0.5,mean=1)", "srpt", "sojourn.mean", 2.218294069229)]
    [InlineData("weibull(shape=0.5,mean=1)", "sjf", "sojourn.mean", 4.649253698828)]
    [InlineData("det(1)", "fcfs", "sojourn.decay", 0.4308422097843)]
    [InlineData("det(1)", "ps", "sojourn.decay", 0.2331277099281)]
    [InlineData("gamma(shape=0.5,mean=1)", "fb", "sojourn.decay", 0.00733918598087)]
    public void MatchesReferenceValuesAtLoadFourFifths(string service, string discipline, string figure, double expected) =>
        Mg1.Brackets(expected, new Mg1(service, 0.8, discipline)[figure]);

    [Theory]
    [InlineData(1e-6, 1e-9), InlineData(0.3, 1), InlineData(0.9999, 86400)]
    public void ExponentialServiceUnderFcfsHoldsAtEveryDepthAndScale(double load, double mean)
    {
        var queue = new Mg1(FormattableString.Invariant($"exp(mean={mean})"), load);
        foreach (double depth in new[] { 1e-6, 0.5, 4, 40, 600 })
        {
            double t = depth * mean / (1 - load), known = 1e-15 * (1 + depth) / (1 - load);
            Mg1.Brackets(Math.Exp(-depth), queue.Tail("sojourn", t), known);
            Mg1.Brackets(load * Math.Exp(-depth), queue.Tail("virtual-wait", t), known);
        }

        Mg1.Brackets(Math.Log(1e12) * mean / (1 - load), queue["sojourn.p99.9999999999"]);
        Assert.Equal(0, queue.Tail("sojourn", 1e30).Value);
    }

    [Theory, InlineData(0.01), InlineData(0.8), InlineData(0.999)]
    public void MeansAndVariancesOfExponentialService(double load)
    {
        double spare = 1 - load;
        foreach (string discipline in new[] { "fcfs", "lcfs", "random", "ps", "fb", "lcfs-resume" })
        {
            Mg1.Brackets(1 / spare, new Mg1("exp(mean=1)", load, discipline)["sojourn.mean"], what: discipline);
        }

        Mg1.Brackets(1 / (spare * spare), new Mg1("exp(mean=1)", load)["sojourn.var"]);
        Mg1.Brackets((1 + load) / Math.Pow(spare, 3), new Mg1("exp(mean=1)", load, "lcfs-resume")["sojourn.var"]);
        Mg1.Brackets((2 + load) / (2 - load) / (spare * spare), new Mg1("exp(mean=1)", load, "ps")["sojourn.var"]);
        Mg1.Brackets(2 * load * 3 / Math.Pow(spare, 3) + 2 * load * Elementary.ExpM1(-3 * spare) / Math.Pow(spare, 4), new Mg1("exp(mean=1)", load, "ps", 3)["wait.var"]);
    }

    [Theory]
    [InlineData("lognormal(mean=1,cv=3)"), InlineData("uniform(min=0.5,max=1.5)"), InlineData("gamma(shape=0.01,mean=1)"), InlineData("pareto(shape=2.05,mean=1)")]
    [InlineData("mix(p=[0.2,0.3,0.5],laws=[det(1),uniform(min=2,max=3),exp(mean=1)])"), InlineData("discrete(values=[0,1,2.5,10],p=[0.1,0.2,0.6,0.1])")]
    public void SjfObeysKleinrocksConservationLaw(string service)
    {
        var queue = new Mg1(service, 0.95, "sjf");
        var (rate, law) = (queue.Model.Arrivals.Rate, queue.Model.Service);
        var weighted = new Sojourn.Exact.SingleServer.SizeAverages(rate, law, default).Mean(state => rate * state.Size * state.UntilStart(rate * law.Moment(2), 0).Mean);
        Mg1.Brackets(0.95 * new Mg1(service, 0.95)["wait.mean"].Value, Answer.Exact(weighted, "conservation"));
    }

    [Fact]
    public void MeanSlowdownCountsTheTiniestJobs()
    {
        // For a gamma law of mean 1, E[1/S] is shape/(shape − 1); at this shape a tenth of it comes from sizes below 1e-100.
        var queue = new Mg1("gamma(shape=1.01,mean=1)", 0.5);
        Mg1.Brackets(1 + 101 * queue["wait.mean"].Value, queue["slowdown.mean"]);
    }

    [Theory, InlineData("sjf"), InlineData("lcfs-resume")]
    public void TheTailOfOneSizeIntegratesToItsMean(string discipline)
    {
        var queue = new Mg1("exp(mean=1)", 0.3, discipline, 0.5);
        double[] ends = [0, 0.5, 1, 1.5, 2, 4, 10, 30, 90];
        double mean = ends.Zip(ends[1..]).Sum(piece => GaussLegendre.Nodes.Zip(GaussLegendre.Weights).Sum(node =>
            (piece.Second - piece.First) / 2 * node.Second * queue.Tail("wait", (piece.First + piece.Second + node.First * (piece.Second - piece.First)) / 2).Value));

        // The rule crosses small kinks beyond 2.
        Close.Relative(queue["wait.mean"].Value, mean, 1e-6);
    }

    [Theory, InlineData("1"), InlineData("geometric(mean=3)"), InlineData("discrete(values=[1,4],p=[0.5,0.5])")]
    public void TheLawsOfTheCountsSumToTheirMoments(string batch)
    {
        var queue = new Mg1("uniform(min=0,max=2)", 0.6, batch: batch);
        foreach (string quantity in new[] { "jobs", "waiting", "seen" })
        {
            double[] tails = [.. Enumerable.Range(0, 250).Select(n => queue.Tail(quantity, n).Value)];
            Close.Relative(queue[$"{quantity}.mean"].Value, tails.Sum(), 1e-9);
            Close.Relative(queue[$"{quantity}.var"].Value, tails.Select((tail, n) => (2 * n + 1) * tail).Sum() - Math.Pow(tails.Sum(), 2), 1e-9);
            Close.Relative(queue[$"{quantity}.decay"].Value, Math.Log(tails[^2] / tails[^1]), 1e-7);
        }

        Close.Relative(0.6 * queue["sojourn.mean"].Value, queue["jobs.mean"].Value, 1e-13);
    }
}
