namespace Sojourn.Tests.Orders;

/// <summary>Each expectation gives wait, sojourn, seen, jobs, waiting, virtual-wait and peak: the smaller system, = for equal, - for no theorem.</summary>
public class OrderingTests
{
    private static readonly string[] Quantities = ["wait", "sojourn", "seen", "jobs", "waiting", "virtual-wait", "peak"];
    private static readonly QueueModel Basic = Queue("uniform(min=0,max=2)", "gamma(shape=2,mean=0.8)");
    private static readonly QueueModel Rarer = Queue("uniform(min=0,max=3)", "gamma(shape=2,mean=0.8)");

    [Theory]
    [InlineData("uniform(min=0,max=2)", "gamma(shape=2,mean=1.5)", "uniform(min=0,max=2)", "gamma(shape=2,mean=1.2)", 2, "bbbbbb-", "bbbbbb-")]
    [InlineData("det(2)", "exp(mean=1)", "det(2)", "exp(mean=0.9)", 1, "bbbbbb-", "bbbbbb-")]
    [InlineData("poisson(1)", "det(1.5)", "exp(mean=1.25)", "det(1.4)", 2, "bbbbbb-", "bbbbbb-")]
    [InlineData("erlang(k=2,mean=1)", "det(0.5)", "erlang(k=2,mean=2)", "det(0.4)", 1, "bbbbbb-", "bbb----")]
    [InlineData("erlang(k=2,mean=1)", "det(0.5)", "erlang(k=2,mean=2)", "det(0.5)", 2, "bbb----", "bbb----")]
    [InlineData("erlang(k=2,mean=1)", "exp(mean=1)", "erlang(k=2,mean=2)", "exp(mean=1)", 2, "bbb-bb-", "bbb----")]
    [InlineData("erlang(k=2,mean=1)", "exp(mean=1)", "erlang(k=2,mean=2)", "uniform(min=0,max=1)", 2, "bbb-bb-", "bbb----")]
    [InlineData("erlang(k=2,mean=1)", "det(1.5)", "erlang(k=2,mean=2)", "det(1.5)", 1, "bbb----", "bbb----")]
    [InlineData("det(2)", "exp(mean=1)", "uniform(min=2,max=3)", "exp(mean=1)", 1, "bbb----", "bbb----")]
    [InlineData("discrete(values=[2,6],p=[0.5,0.5])", "det(3)", "discrete(values=[2,8],p=[0.5,0.5])", "det(3)", 1, "bbb----", "bbb----")]
    [InlineData("poisson(0.5)", "det(1)", "poisson(0.4)", "det(1.1)", 1, "-------", "-------")]
    [InlineData("poisson(0.5)", "exp(mean=1)", "poisson(0.5)", "det(1)", 1, "-------", "-------")]
    [InlineData("poisson(0.5)", "exp(mean=1)", "poisson(0.5)", "lognormal(mean=0.1,cv=0.5)", 1, "-------", "-------")]
    [InlineData("poisson(0.5)", "exp(mean=1)", "gamma(shape=1,mean=2)", "weibull(shape=1,mean=1)", 1, "=======", "=======")]
    [InlineData("mmpp(rates=[0.1,1],Q=[[-1,1],[1,-1]])", "det(1)", "poisson(0.05)", "det(1)", 1, "-------", "-------")]
    public void Fcfs(string gapsA, string serviceA, string gapsB, string serviceB, int servers, string inSteadyState, string atATime)
    {
        QueueModel a = Queue(gapsA, serviceA) with { Servers = servers }, b = Queue(gapsB, serviceB) with { Servers = servers };
        AssertOrderings(inSteadyState, a, b);
        AssertOrderings(atATime, a, b, new() { AtTime = 10.5 });
    }

    [Theory]
    [InlineData(Discipline.LcfsResume, "det(1)", "uniform(min=0,max=2)", 0.4, 'b')]
    [InlineData(Discipline.LcfsResume, "discrete(values=[1,3],p=[0.75,0.25])", "discrete(values=[0,2],p=[0.25,0.75])", 0.4, 'b')]
    [InlineData(Discipline.LcfsResume, "det(1)", "det(1.5)", 0.2, 'b')]
    [InlineData(Discipline.LcfsResume, "det(1)", "exp(mean=1.1)", 0.4, '-')]
    [InlineData(Discipline.LcfsResume, "det(3)", "det(1)", 0.4, '-')]
    [InlineData(Discipline.LcfsRepeatDifferent, "det(1)", "uniform(min=0,max=2)", 0.4, 'b')]
    [InlineData(Discipline.LcfsRepeatDifferent, "det(1)", "exp(mean=1.1)", 0.4, 'b')]
    [InlineData(Discipline.LcfsRepeatDifferent, "det(1)", "exp(mean=1.3)", 0.4, 'a')]
    [InlineData(Discipline.LcfsRepeatIdentical, "det(1)", "uniform(min=0,max=2)", 0.4, '-')]
    [InlineData(Discipline.LcfsRepeatIdentical, "exp(mean=1)", "exp(mean=0.5)", 0.4, 'b')]
    [InlineData(Discipline.LcfsRepeatIdentical, "lognormal(mean=1,cv=1)", "lognormal(mean=0.5,cv=1)", 0.4, '-')]
    [InlineData(Discipline.Fcfs, "det(1)", "uniform(min=0,max=2)", 0.4, '-')]
    [InlineData(Discipline.Fb, "det(1)", "uniform(min=0,max=2)", 0.4, '-')]
    public void Peak(Discipline discipline, string serviceA, string serviceB, double rateB, char expected) =>
        AssertOrderings($"------{expected}", Queue("poisson(0.4)", serviceA) with { Discipline = discipline }, Queue($"poisson({rateB})", serviceB) with { Discipline = discipline });

    [Fact]
    public void ThePeakTheoremsCheckEveryCondition()
    {
        var a = Queue("poisson(0.2)", "det(1)") with { Discipline = Discipline.LcfsResume, Batch = Batch.Geometric(2) };
        var b = a with { Service = Law.Exponential(1) };
        AssertOrderings("------b", a, b);
        AssertOrderings("------b", a, b with { Discipline = Discipline.LcfsRepeatDifferent });
        AssertOrderings("-------", a, b with { Discipline = Discipline.LcfsRepeatIdentical });
        AssertOrderings("-------", a, b with { Batch = Batch.Deterministic(2) });
        AssertOrderings("-------", a with { Servers = 2 }, b with { Servers = 2 });
        AssertOrderings("-------", a with { Capacity = 9 }, b with { Capacity = 9 });
        AssertOrderings("-------", a with { Arrivals = Arrivals.Parse("det(5)") }, b with { Arrivals = Arrivals.Parse("det(5)") });
    }

    [Fact]
    public void AFailedConditionIsNamed()
    {
        (string Word, Func<QueueModel, QueueModel> Change)[] obstacles =
        [
            ("batches", model => model with { Batch = Batch.Deterministic(2) }), ("capacity", model => model with { Capacity = 5 }),
            ("give up", model => model with { Patience = Law.Exponential(1) }), ("fcfs", model => model with { Discipline = Discipline.Sjf }),
            ("servers", model => model with { Servers = (int)model.Speed }),
        ];
        foreach (var (word, change) in obstacles)
        {
            QueueModel a = change(Basic), b = change(Basic with { Speed = 2 });
            AssertOrderings("-------", a, b);
            Assert.Contains(word, Compare(a, b).Unordered["wait"]);
        }
    }

    [Fact]
    public void SpeedIsPartOfTheServiceLaw()
    {
        AssertOrderings("bbbbbb-", Basic, Basic with { Speed = 1.001 });
        AssertOrderings("=======", Basic, Basic with { Speed = 3, Service = Basic.Service.Scaled(3) });
    }

    [Fact]
    public void AJobOfOneSizeTakesLongerAtALowerSpeed()
    {
        AssertOrderings("bbbbbb-", Basic, Basic with { Speed = 2 }, new() { Size = 5 });
        AssertOrderings("b-bbbb-", Basic, Basic with { Speed = 0.5, Service = Basic.Service.Scaled(0.25) }, new() { Size = 5 });
        AssertOrderings("=b=====", Basic, Basic with { Speed = 3, Service = Basic.Service.Scaled(3) }, new() { Size = 5 });
    }

    [Fact]
    public void BlindOrdersShareTheNumberPresent()
    {
        AssertOrderings("--===-=", Basic, Basic with { Discipline = Discipline.Random });
        AssertOrderings("--bbb--", Basic, Rarer with { Discipline = Discipline.Lcfs });
        AssertOrderings("-------", Basic with { Patience = Law.Deterministic(1) }, Basic with { Patience = Law.Deterministic(1), Discipline = Discipline.Lcfs });
    }

    [Fact]
    public void AReplayIsOrderedOnlyByWhatHoldsOnItsPath()
    {
        var a = new QueueModel(Trace.FromGaps([1, 0.5, 2, 0], [1, 2, 3, 1]));
        AssertOrderings("bbb----", a, a with { Speed = 2 });
        AssertOrderings("bbb----", a, a.WithLoad(0.5));
        AssertOrderings("bbb----", a, a with { Service = Law.Uniform(0, 1) });
        AssertOrderings("bbb----", a with { Service = Law.Exponential(2) }, a with { Service = Law.Exponential(1) });
        AssertOrderings("-------", a, a with { Service = Law.Empirical([1, 2, 2, 1]) });
        AssertOrderings("-------", a, a with { Service = Law.Empirical([1, 2, 3, 1]) });
        AssertOrderings("-------", a, a with { Discipline = Discipline.Lcfs });
        AssertOrderings("-------", a, a with { Arrivals = Arrivals.Parse("det(9)") });
        AssertOrderings("bbbbbb-", a, a with { Service = Law.Empirical([1, 2, 2, 1]) }, new() { Method = Method.Simulation });
    }

    internal static QueueModel Queue(string arrivals, string service) => new(Arrivals.Parse(arrivals), Law.Parse(service));

    private static QueueComparison Compare(QueueModel a, QueueModel b, AnalysisOptions? options = null) => QueueComparison.Of(a, b, [], options, TestContext.Current.CancellationToken);

    private static void AssertOrderings(string expected, QueueModel a, QueueModel b, AnalysisOptions? options = null)
    {
        static string Spell(QueueComparison comparison, char first, char second) => string.Concat(Quantities.Select(name =>
            comparison.Orderings.GetValueOrDefault(name)?.Smaller switch { Smaller.A => first, Smaller.B => second, Smaller.Equal => '=', _ => comparison.Unordered.ContainsKey(name) ? '-' : '?' }));
        Assert.Equal(expected, Spell(Compare(a, b, options), 'a', 'b'));
        Assert.Equal(expected, Spell(Compare(b, a, options), 'b', 'a'));
    }
}
