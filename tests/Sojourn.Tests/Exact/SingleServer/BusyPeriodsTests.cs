using Sojourn.Numerics;

namespace Sojourn.Tests.Exact.SingleServer;

public class BusyPeriodsTests
{
    private static readonly QueueModel Exponential = new(Arrivals.Poisson(0.5), Law.Exponential(1));

    [Fact]
    public void TheResidualIsTheIntegratedTail()
    {
        var periods = new BusyPeriods(Exponential);
        double Tail(double t) => periods.Length(FormattableString.Invariant($"tail({t:R})")).Value;
        Close.Relative(1 - Quadrature.Integrate(Tail, [0, 3], 1e-7).Value / 2, periods.Residual("tail(3)").Value, 1e-6);
        Mg1.Brackets(4, periods.Residual("mean"));

        // E L³ = 6(1 + ρ)/(1 − ρ)^5.
        Mg1.Brackets(288 / 6.0 - 16, periods.Residual("var"));
    }

    [Fact]
    public void UntilEmptyIsAResidualWithProbabilityLoadAndThenABusyPeriod()
    {
        var periods = new BusyPeriods(Exponential);
        Mg1.Brackets(0.5 * 4 + 2, periods.UntilEmpty("mean"));
        Mg1.Brackets(periods.Length("decay").Value, periods.UntilEmpty("decay"));

        // With exponential service the residual has the transform ĝ(s)·(1 − ρ)/(1 − ρĝ(s)), and so the same law.
        Close.Relative(periods.Residual("p99").Value, periods.UntilEmpty("p99").Value, 2e-6);
    }

    [Fact]
    public void EqualJobsUnderFbStayUntilTheSystemIsEmpty()
    {
        var fb = new Mg1("det(1)", 0.8, "fb");
        Close.Relative(fb["sojourn.tail(3)"].Value, new BusyPeriods(fb.Model).UntilEmpty("tail(3)").Value, 1e-4);
    }

    [Fact]
    public void TruncationCutsEveryServiceTime()
    {
        var periods = new BusyPeriods(new QueueModel(Arrivals.Poisson(0.8), Law.Uniform(1, 9))).Truncated(1);
        Close.Relative(0.8, periods.Load, 1e-15);
        Mg1.Brackets(1 - Math.Exp(-0.8), periods.Length("tail(1)"));

        var cut = new BusyPeriods(Exponential.WithLoad(0.8)).Truncated(2);
        Mg1.Brackets(0.0429036185848, cut.Length("decay"));
        Close.Relative(1 - Quadrature.Integrate(t => cut.Length(FormattableString.Invariant($"tail({t:R})")).Value, [0, 1.5], 1e-6).Value / cut.Length("mean").Value, cut.Residual("tail(1.5)").Value, 1e-6);
    }

    [Theory, InlineData(Discipline.Fcfs), InlineData(Discipline.Fb), InlineData(Discipline.Srpt), InlineData(Discipline.LcfsResume)]
    public void PowerTailsApproachTheirAsymptotes(Discipline discipline)
    {
        // At index 1.5 the relative correction falls as t^(−1/2).
        var model = new QueueModel(Arrivals.Poisson(1), Law.Lomax(1.5, 0.25)) { Discipline = discipline };
        Close.Relative(new BusyPeriods(model).SojournAsymptote(2500), model.Analyze("sojourn.tail(2500)", new AnalysisOptions { Method = Method.Exact }).Value, 0.05);
    }

    [Fact]
    public void RefusesWhatItsTheoremsDoNotCover()
    {
        Assert.Contains("one server", Assert.Throws<InputException>(() => new BusyPeriods(Exponential with { Servers = 2 })).Message);
        Assert.Contains("steady state", Assert.Throws<InputException>(() => new BusyPeriods(Exponential.WithLoad(1)).Residual("mean")).Message);
        Assert.Contains("power tail", Assert.Throws<InputException>(() => new BusyPeriods(Exponential).LengthAsymptote(10)).Message);
        Assert.Throws<InputException>(() => new BusyPeriods(Exponential).Length("average"));
    }
}
