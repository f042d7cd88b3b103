using Sojourn.Curves;
using Sojourn.Models;

namespace Sojourn.Tests.Curves;

public sealed class CurveTests
{
    // M/M/1 with service rate 1 at load 1/2.
    private static readonly QueueModel Markovian = new(Arrivals.Poisson(0.5), Law.Parse("exp(mean=1)"));

    private static QuickRuns Runs(Method method = Method.Auto) => new(new AnalysisOptions { Method = method }, TimeSpan.FromHours(1), default);

    [Fact]
    public void AnExactTailFollowsTheClosedFormDownToTheFloor()
    {
        var points = TailCurves.Of([Markovian], Quantity.Sojourn, Runs()).Curves[0].Points;
        Assert.All(points, point => Assert.Equal(Math.Exp(-point.X / 2), point.Y.Value, 1e-9));
        Assert.Equal(TailCurves.Rarest, points[^1].Y.Value, 1e-9);
    }

    [Fact]
    public void ASimulatedTailHasABandAroundTheClosedForm()
    {
        var points = TailCurves.Of([Markovian], Quantity.Sojourn, Runs(Method.Simulation)).Curves[0].Points.Where(point => point.Y.Value < 1).ToList();
        Assert.InRange(points.Count(point => point.Y.Value >= TailCurves.Rarest), 30, 48);
        Assert.All(points, point => Assert.Equal(Method.Simulation, point.Y.Method));

        // Twice the 95% margin, as there are dozens.
        Assert.All(points, point => Assert.Equal(Math.Exp(-point.X / 2), point.Y.Value, 2 * point.Y.HalfWidth));
    }

    [Fact]
    public void AnUnstableQueueHasNoTail() => Assert.Empty(TailCurves.Of([Markovian.WithLoad(2)], Quantity.Sojourn, Runs()).Curves[0].Points);

    [Fact]
    public void NothingIsKnownOnceTheAllowanceIsSpent() =>
        Assert.False(new QuickRuns(new(), TimeSpan.Zero, default).Ask(Markovian, ["sojourn.mean"], 1000)[0].IsKnown);

    [Theory]
    [InlineData(Method.Simulation, 0.1, 1, false)]
    [InlineData(Method.Simulation, 0.1, 0.6, true)]
    [InlineData(Method.Bound, 0, 1, false)]
    [InlineData(Method.Bound, 0.1, 1, true)]
    public void AnIntervalThatIsOpenAtTheTopIsNotDrawn(Method method, double low, double high, bool isDrawn) =>
        Assert.Equal(isDrawn, QuickRuns.IfSettled("sojourn.tail(1)", new Answer(0.5, low, high, method, "")).IsKnown);

    [Fact]
    public void SlowdownUnderFcfsIsOnePlusTheMeanWaitOverTheSize()
    {
        var points = SlowdownCurve.Of(Markovian, Runs()).Points;
        Assert.NotEmpty(points);
        Assert.All(points, point => Assert.Equal(1 + 1 / point.X, point.Y.Value, 1e-8));
    }

    [Fact]
    public void AComparisonSubtractsTheTails()
    {
        var difference = TailCurves.Compare(Markovian, Markovian with { Speed = 2 }, Quantity.Sojourn, Runs()).Difference;
        Assert.NotEmpty(difference.Points);
        Assert.All(difference.Points, point => Assert.Equal(Math.Exp(-1.5 * point.X) - Math.Exp(-0.5 * point.X), point.Y.Value, 1e-9));
        Assert.Empty(difference.Crossings());
    }

    [Fact]
    public void LawsCrossWhereTheirTailsAreEqual()
    {
        // 1 − t/2 = 1 − (t − 1/2) at t = 1, and both are straight there.
        Law x = Law.Parse("uniform(min=0.5,max=1.5)"), y = Law.Parse("uniform(min=0,max=2)");
        Assert.Equal(1, Assert.Single(new LawCurves([x, y], 1e-6).Difference(x, y).Crossings()), 1e-9);
    }

    [Fact]
    public void NoiseIsNoCrossing()
    {
        static CurvePoint At(double x, double value) => new(x, new Answer(value, value - 1, value + 1, Method.Simulation, ""));
        Assert.Empty(new Curve([At(0, 5), At(1, -1.5), At(2, 5)]).Crossings());
        Assert.Equal([1], new Curve([At(0, 5), At(1, -1.5), At(2, -5)]).Crossings());
    }

    [Fact]
    public void LossAndOverflowFollowTheBirthDeathFormulas()
    {
        var curves = CapacityCurves.Of(Markovian.SizeBuffer(overflow: 1e-9), Runs());
        Assert.Equal(1, curves.Loss.Points[0].X);
        Assert.All(curves.Loss.Points, point => Assert.Equal(1, point.Y.Value * (Math.Pow(2, point.X + 1) - 1), 1e-8));

        // The gambler's ruin, from one job to one more than the capacity.
        Assert.All(curves.Overflow.Points, point => Assert.Equal(1, point.Y.Value * (Math.Pow(2, point.X + 1) - 1), 1e-8));
    }

    [Fact]
    public void APlanForTheRateShowsTheAnswerAndTheEdge()
    {
        var curves = new PlanCurves([Markovian.Plan(PlanVariable.Rate, ["sojourn.mean<=4"])], Runs());
        Assert.Equal(1, curves.Unstable!.Value.From, 1e-12);
        Assert.True(curves.Span is { From: < 0.75, To: > 1 });
        Assert.All(curves[0, "sojourn.mean"].Points, point => Assert.Equal(Math.Max(0, 1 - point.X), 1 / point.Y.Value, 1e-9));
    }

    [Fact]
    public void ASmallTraceGivesTheCurvesWorkedOutOnPaper()
    {
        // Arrivals at 0, 1 and 3 leave at 2, 3 and 7.
        var profile = new TraceProfile(new QueueModel(Trace.FromArrivals([0, 1, 3], [2, 1, 4])), 1, default);
        static double[] Heights(Curve curve) => [.. curve.Points.Select(point => Math.Round(point.Y.Value, 9))];
        Assert.Equal(1, profile.Slot, 1e-12);
        Assert.Equal([2, 1, 4], Heights(profile.Load));
        Assert.Equal([1, 2, 1], Heights(profile.Present));
        Assert.Equal([2, 1, 1], Heights(profile.Slowdown));
        Assert.Equal([1, 0.333333333, 0.333333333, 0], Heights(TraceProfile.Tails([profile]).Curves[0]));
    }

    [Theory]
    [InlineData(Discipline.Random)]
    [InlineData(Discipline.Srpt)]
    [InlineData(Discipline.LcfsRepeatDifferent)]
    public void ATracesTailIsThatOfItsReplay(Discipline discipline)
    {
        var random = new Random(1);
        double[] Draw(double scale) => [.. Enumerable.Range(0, 3000).Select(_ => scale * random.NextDouble())];
        var model = new QueueModel(Trace.FromGaps(Draw(1), Draw(3))) { Discipline = discipline, Servers = 2, Speed = 1.5, Capacity = 6, Patience = Law.Parse("exp(mean=2)") };
        var points = TraceProfile.Tails([new TraceProfile(model, 1, default)]).Curves[0].Points.Where((_, index) => index % 50 == 1).ToList();
        var replay = model.Analyze(points.Select(point => Figure.Tail(Quantity.Sojourn, point.X)));
        Assert.NotEmpty(points);
        Assert.All(points, point => Assert.Equal(replay[Figure.Tail(Quantity.Sojourn, point.X)].Value, point.Y.Value, 1e-12));
    }
}
