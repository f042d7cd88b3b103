using Sojourn.Numerics;
using static Sojourn.Tests.Exact.Restarts.Queues;

namespace Sojourn.Tests.Exact.Restarts;

public class RestartTheoryTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    [InlineData(60)]
    public void HighMomentsMatchTheBusyPeriodOfMM1(int order)
    {
        // Riordan's recursion, at load ρ with unit service: (1 − ρ)² m(n+1) = (2n − 1)(1 + ρ) m(n) − n(n − 2) m(n−1).
        double before = 1, moment = 2;
        for (int n = 1; n < order; n++)
        {
            (before, moment) = (moment, n == 1 ? 16 : ((2 * n - 1) * 1.5 * moment - n * (n - 2) * before) / 0.25);
        }

        RestartTheory.SojournMoment(Of(Different, Poisson, "exp(mean=1)", 0.5), order).Holds(moment);
    }

    [Fact]
    public void BothRulesAgreeOnFixedService() => Close.Relative(
        RestartTheory.SojournMoment(Of(Different, Poisson, "det(1)", 0.5, "geometric(mean=2)"), 9).Value,
        RestartTheory.SojournMoment(Of(Identical, Poisson, "det(1)", 0.5, "geometric(mean=2)"), 9, size: 1).Value,
        1e-12);

    [Theory]
    [InlineData(0.24, 4, true)]
    [InlineData(0.25, 4, false)]
    [InlineData(0.5, 1, false)]
    public void AMomentNeedsTheSameMomentOfTheTries(double load, int order, bool finite) =>
        Assert.Equal(finite, double.IsFinite(RestartTheory.SojournMoment(Of(Identical, Poisson, "exp(mean=1)", load), order).Value));

    [Theory]
    [InlineData(Identical, "1")]
    [InlineData(Different, "1")]
    [InlineData(Identical, "discrete(values=[1,3],p=[0.6,0.4])")]
    public void HeavyTrafficVarianceIsTheLeadingTerm(string rule, string batch)
    {
        // The next term is smaller in proportion to the distance from the threshold.
        var model = Of(rule, Poisson, "uniform(min=0,max=2)", 0.1, batch);
        model = model.WithLoad(model.Exact("critical-load") * (1 - 1e-5));
        Close.Relative(model.Exact("sojourn.var"), RestartTheory.HeavyTrafficVariance(model), 1e-4);
    }

    [Theory]
    [InlineData(Identical, 0.5)]
    [InlineData(Identical, 0.73)]
    [InlineData(Different, 1.5)]
    public void TheFinishMatrixIsTheLimitOfIteratingFromZero(string rule, double load)
    {
        // Iteration (3.3) of Asmussen and Glynn in its plainest form, for fixed service.
        var model = Of(rule, Bursty, "det(1)", load);
        var arrivals = model.Arrivals.AsMarkovian!;
        var quiet = new SubGenerator(arrivals.D0).Exp(1);
        var interrupted = (quiet - Matrix.Identity(2)) * arrivals.D0.Solve(arrivals.D1);
        var expected = quiet;
        for (int step = 0; step < 20_000; step++)
        {
            expected = quiet + interrupted * expected * expected;
        }

        var actual = RestartTheory.FinishMatrix(model);
        Assert.All(new[] { (0, 0), (0, 1), (1, 0), (1, 1) }, at => Close.Relative(expected[at.Item1, at.Item2], actual[at.Item1][at.Item2], 1e-9));
    }

    [Fact]
    public void TheRecursionIsTheQueueForExponentialGaps()
    {
        var model = Of(Identical, Poisson, "uniform(min=0,max=2)", 0.4);
        var recursion = new IdealizedRestartRecursion(Law.Gamma(1 + 1e-12, 2.5), model.Service, model.Discipline);
        Close.Relative(RestartTheory.SojournMoment(model, 3).Value, recursion.Moment(3).Value, 1e-9);
        Close.Relative(RestartTheory.HeavyTrafficVariance(model), recursion.HeavyTrafficVariance, 1e-9);
    }

    [Theory]
    [InlineData(Discipline.LcfsRepeatIdentical)]
    [InlineData(Discipline.LcfsRepeatDifferent)]
    public void TheRecursionMatchesClosedFormsForUniformGaps(Discipline rule)
    {
        // A try fails with probability 1/4 and lasts 7/8 on average; with shorter gaps it fails with probability 2/3.
        var stable = new IdealizedRestartRecursion(Law.Uniform(0, 4), Law.Deterministic(1), rule);
        Close.Relative(4.0 / 3, stable.MeanTries, 1e-14);
        stable.Moment(1).Holds(7.0 / 4);
        stable.CriticalLoad().Holds(1);
        Close.Relative(0.5, new IdealizedRestartRecursion(Law.Uniform(0, 1.5), Law.Deterministic(1), rule).FinishProbability, 1e-12);
    }

    [Theory]
    [InlineData("pareto(shape=2,min=10)", "lomax(shape=5,scale=1)", 2, true)]
    [InlineData("pareto(shape=2,min=10)", "lomax(shape=5,scale=1)", 3, false)]
    [InlineData("lognormal(mu=3,sigma=1)", "exp(mean=1)", 5, true)]
    [InlineData("lognormal(mu=3,sigma=1)", "lognormal(mu=0,sigma=1.01)", 1, false)]
    public void TheTailsDecideWhichMomentsOfTheRecursionExist(string gaps, string service, int order, bool finite) =>
        Assert.Equal(finite, double.IsFinite(new IdealizedRestartRecursion(Law.Parse(gaps), Law.Parse(service), Discipline.LcfsRepeatIdentical).Moment(order).Value));

    [Fact]
    public void OtherModelsAreRefused()
    {
        var model = Of(Identical, Poisson, "exp(mean=1)", 0.3);
        Assert.Throws<InputException>(() => RestartTheory.SojournMoment(model with { Discipline = Discipline.Fcfs }, 1));
        Assert.Throws<InputException>(() => RestartTheory.SojournMoment(model with { Servers = 2 }, 1));
        Assert.Throws<InputException>(() => RestartTheory.SojournMoment(model, 101));
        Assert.Throws<InputException>(() => RestartTheory.SojournMoment(Of(Identical, Poisson, "det(1e20)", 0.3), 20));
        Assert.Throws<InputException>(() => RestartTheory.HeavyTrafficVariance(Of(Identical, Bursty, "exp(mean=1)", 0.3)));
        Assert.Throws<InputException>(() => RestartTheory.FinishMatrix(Of(Identical, "det(1)", "exp(mean=1)", 0.3)));
    }
}
