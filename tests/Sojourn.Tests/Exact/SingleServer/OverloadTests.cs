namespace Sojourn.Tests.Exact.SingleServer;

public class OverloadTests
{
    private const string TwoSizes = "discrete(values=[1,3],p=[0.5,0.5])";

    [Theory]
    [InlineData("exp(mean=1)", "lcfs", 0.5), InlineData("exp(mean=1)", "lcfs-resume", 0.5), InlineData("exp(mean=1)", "fb", 0.5)]
    [InlineData("uniform(min=0,max=2)", "srpt", 0.7071067811865476), InlineData("uniform(min=0,max=2)", "sjf", 0.7071067811865476)]
    public void SomeJobsFinishAtTwiceTheCriticalLoad(string service, string discipline, double finish) =>
        Mg1.Brackets(finish, new Mg1(service, 2, discipline)["finish"]);

    [Fact]
    public void TheDefectiveBusyPeriodIsThatOfTheQueueWithItsRatesExchanged()
    {
        // Given that it ends, a busy period of M/M/1 at rates 2 and 1 is one at rates 1 and 2.
        var (overloaded, stable) = (new Mg1("exp(mean=1)", 2, "lcfs-resume"), new Mg1("exp(mean=0.5)", 0.5));
        Close.Relative(0.5 + 0.5 * stable["busy.tail(3)"].Value, overloaded["sojourn.tail(3)"].Value, 1e-6);
        Close.Relative(stable["busy.p80"].Value, overloaded["sojourn.p40"].Value, 2e-6);
        Assert.Equal(double.PositiveInfinity, overloaded["sojourn.p50"].Value);
        Assert.Equal(double.PositiveInfinity, overloaded["busy.p60"].Value);
    }

    [Theory, InlineData("sjf"), InlineData("srpt")]
    public void SmallJobsSeeOnlyAsManyLargeOnesAsAreServed(string discipline)
    {
        // Small jobs load the server by 0.4 in both; the large ones get the rest, however many come.
        var (overloaded, barely) = (new Mg1(TwoSizes, 1.6, discipline, 1), new Mg1("discrete(values=[1,3],p=[0.6666666666666666,0.3333333333333334])", 1 - 1e-5, discipline, 1));
        Close.Relative(barely["wait.mean"].Value, overloaded["wait.mean"].Value, 1e-4);
        Close.Relative(barely["wait.var"].Value, overloaded["wait.var"].Value, 1e-4);
        Assert.Equal(double.PositiveInfinity, new Mg1(TwoSizes, 1.6, discipline, 3)["sojourn.p50"].Value);
    }

    [Fact]
    public void SmallJobsUnderFbIgnoreTheOverload()
    {
        var (overloaded, capped) = (new Mg1(TwoSizes, 1.6, "fb", 1), new Mg1("det(1)", 0.8, "fb"));
        Mg1.Brackets(15, overloaded["sojourn.mean"]);
        Close.Relative(capped["sojourn.p99"].Value, overloaded["sojourn.p99"].Value, 2e-4);
    }

    [Fact]
    public void InfiniteMeanServiceStillLetsSmallJobsThrough()
    {
        // λ·E min(S, x) = 0.2·(2√x − 1) reaches 1 at x = 9.
        var model = new QueueModel(Arrivals.Poisson(0.2), Law.Pareto(0.5, 1)) { Discipline = Discipline.Fb };
        Mg1.Brackets(2.0 / 3, model.Analyze("finish"));
        Assert.InRange(model.Analyze("sojourn.p90", new AnalysisOptions { Size = 2 }).Value, 2, 20);
    }
}
