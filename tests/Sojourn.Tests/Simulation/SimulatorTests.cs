using Sojourn.Simulation;
using Sojourn.Solving;

namespace Sojourn.Tests.Simulation;

/// <summary>The simulator against closed forms, and what it says when it cannot be trusted.</summary>
public class SimulatorTests
{
    private static readonly AnalysisOptions Short = new() { Method = Method.Simulation, Jobs = 400_000 };

    public static TheoryData<Discipline> Blind => [Discipline.Fcfs, Discipline.Lcfs, Discipline.Random, Discipline.Ps, Discipline.Fb, Discipline.LcfsResume, Discipline.LcfsRepeatDifferent];

    [Theory]
    [InlineData("sojourn.mean", 2.5), InlineData("sojourn.var", 6.25), InlineData("sojourn.p90", 5.756462732485115), InlineData("wait.tail(0)", 0.6), InlineData("wait.p30", 0)]
    [InlineData("virtual-wait.mean", 1.5), InlineData("virtual-wait.p90", 4.479398673070138), InlineData("jobs.mean", 1.5), InlineData("jobs.var", 3.75), InlineData("jobs.p90", 4)]
    [InlineData("waiting.mean", 0.9), InlineData("waiting.tail(0)", 0.36), InlineData("seen.tail(2)", 0.216), InlineData("busy.mean", 2.5), InlineData("busy.var", 25)]
    [InlineData("peak.tail(1)", 0.375), InlineData("utilization", 0.6)]
    public void EveryQuantityOfMM1IsRight(string figure, double expected) => Close.WithinNoise(expected, MM1(0.6).Analyze(figure, Short));

    [Theory, MemberData(nameof(Blind))]
    public void RulesBlindToSizesShareTheBirthDeathLaw(Discipline discipline)
    {
        // M/M/2/4 at λ = 2: the states weigh 1, 2, 2, 2, 2.
        var analysis = (MM1(2) with { Servers = 2, Capacity = 4, Discipline = discipline }).Analyze(["loss", "jobs.mean", "utilization", "sojourn.mean"], Short);
        Assert.All(new[] { 2.0 / 9, 20.0 / 9, 7.0 / 9, 10.0 / 7 }.Zip(analysis.Answers.Values), pair => Close.WithinNoise(pair.First, pair.Second));
    }

    [Theory]
    [InlineData("sojourn.mean"), InlineData("seen.mean")]
    public void BatchesAreTheSameInLanesAndJobByJob(string alsoAsked)
    {
        // M^X/M/1 with geometric batches: the sojourn time is exponential, with mean E X / (1 − ρ).
        var model = MM1(0.2) with { Batch = Batch.Geometric(2.5) };
        Close.WithinNoise(5, model.Analyze(["sojourn.mean", alsoAsked], Short)["sojourn.mean"]);
    }

    [Fact]
    public void MarkovianArrivalsMatchAMatrixAnalyticValue()
    {
        var model = new QueueModel(Arrivals.Parse("mmpp(rates=[1.5,0.3],Q=[[-0.2,0.2],[0.1,-0.1]])"), Law.Erlang(3, 1));

        // Computed with BuTools.
        Close.WithinNoise(6.317419925222, model.Analyze("sojourn.mean", Short with { Jobs = 2_000_000 }));
    }

    [Theory]
    [InlineData(Discipline.Fcfs), InlineData(Discipline.Lcfs), InlineData(Discipline.Random)]
    public void PatienceEqualToServiceMakesAnInfiniteServerQueue(Discipline discipline)
    {
        // Every job leaves at rate 1, so the number present is Poisson(2), and E(N − 1)⁺ of the 2 arrivals a second give up.
        var analysis = (MM1(2) with { Patience = Law.Exponential(1), Discipline = discipline }).Analyze(["jobs.mean", "abandon"], Short);
        Close.WithinNoise(2, analysis["jobs.mean"]);
        Close.WithinNoise((1 + Math.Exp(-2)) / 2, analysis["abandon"]);
    }

    [Fact]
    public void ASizeThatIsNeverDrawnCanBeAskedAbout()
    {
        var analysis = (MM1(0.5) with { Discipline = Discipline.Ps, Speed = 2 }).Analyze(["sojourn.mean", "jobs.mean"], Short with { Size = 3 });
        Close.WithinNoise(1.5 / 0.75, analysis["sojourn.mean"]);
        Close.WithinNoise(1.0 / 3, analysis["jobs.mean"]);
    }

    [Fact]
    public void TransientFiguresStartFromEmpty()
    {
        var runs = Short with { Jobs = 40_000 };
        Close.WithinNoise(1.0 / 3, MM1(0.5).Analyze("wait.mean", runs with { AtJob = 2 }));
        Close.WithinNoise(3 * (1 - Math.Exp(-0.5)), (MM1(3) with { Servers = 100 }).Analyze("jobs.mean", runs with { AtTime = 0.5 }));
    }

    [Fact]
    public void WhatMustBeZeroIsNotSimulated()
    {
        Answer[] answers = [MM1(0.5).Analyze("wait.mean", Short with { AtJob = 1 }), MM1(0.5).Analyze("jobs.p99", Short with { AtTime = 0 }), (MM1(0.5) with { Service = Law.Deterministic(0) }).Analyze("sojourn.mean", Short)];
        Assert.All(answers, answer => Assert.Equal((0, Method.Exact), (answer.High, answer.Method)));
    }

    [Fact]
    public void AJobThatIsBuriedForGoodCountsAsInfinite()
    {
        // At load 4 a job finishes under preemptive LCFS with probability 1/4.
        var analysis = (MM1(4) with { Discipline = Discipline.LcfsResume }).Analyze(["sojourn.p10", "sojourn.p50"], Short with { Jobs = 640, AtJob = 1 });
        Assert.InRange(analysis["sojourn.p10"].Value, 0.05, 0.3);
        Assert.Equal(double.PositiveInfinity, analysis["sojourn.p50"].Low);
    }

    [Fact]
    public void APointTooFarOffIsRefused() => Assert.Contains("limit", Assert.Throws<InputException>(() => MM1(0.5).Analyze("jobs.mean", Short with { AtTime = 1e15 })).Message);

    [Fact]
    public void DecimalLawsTieAsWritten()
    {
        // Three servers and 0.3 of work every 0.1: each job comes exactly as a server is freed, or just after.
        var model = new QueueModel(Arrivals.Renewal(Law.Deterministic(0.1)), Law.Discrete([0.2, 0.3], [0.5, 0.5])) { Servers = 3 };
        var analysis = model.Analyze(["seen.tail(2)", "sojourn.p90"], Short with { Jobs = 10_000 });
        Assert.Equal((0, 0.3, 0.3), (analysis["seen.tail(2)"].Value, analysis["sojourn.p90"].Low, analysis["sojourn.p90"].High));
    }

    [Theory]
    [InlineData(Discipline.Fcfs), InlineData(Discipline.Random)]
    public void AnswersDependOnTheSeedAndNotOnTheThreads(Discipline discipline)
    {
        var options = new AnalysisOptions { Method = Method.Simulation, Precision = 0.03, Threads = 1 };
        Answer[] Run(AnalysisOptions each) => [.. (MM1(0.5) with { Discipline = discipline }).Analyze(["sojourn.mean", "sojourn.p99"], each).Answers.Values];
        Assert.Equal(Run(options), Run(options with { Threads = 3 }));
        Assert.NotEqual(Run(options), Run(options with { Seed = 2 }));
        Assert.All(Run(options), answer => Assert.InRange(answer.HalfWidth, 1e-3 * answer.Value, 0.03 * answer.Value));
    }

    [Fact]
    public void TheWarmUpWaitsForALargeBufferToFill()
    {
        // Seen from the full end this is M/M/1 at load 2/3, with a mean of two free places.
        Close.WithinNoise(5000 - 2, (MM1(1.5) with { Capacity = 5000 }).Analyze("jobs.mean", Short with { Jobs = 100_000 }));
    }

    [Fact]
    public void BusyPeriodsLongerThanTheRunAreNotCutShort()
    {
        // Erlang's loss system at 7.5 erlangs empties once in some 1,700 jobs.
        double empty = 1 / Enumerable.Range(0, 13).Sum(count => Enumerable.Range(1, count).Aggregate(1.0, (weight, n) => weight * 7.5 / n));
        Close.WithinNoise((1 / empty - 1) / 7.5, (MM1(7.5) with { Servers = 12, Capacity = 12 }).Analyze("busy.mean", Short with { Jobs = 100_000 }));
    }

    [Fact]
    public void ADivergingQueueEndsWithThatFinding()
    {
        var analysis = (MM1(1.9) with { Servers = 2, Discipline = Discipline.LcfsRepeatIdentical, Service = Law.Deterministic(1) }).Analyze(["sojourn.mean"], Short);
        Assert.False(analysis.Stable);
        Assert.Equal(double.PositiveInfinity, analysis["sojourn.mean"].Value);
    }

    [Theory]
    [InlineData("pareto(shape=1.8,mean=1)", "sojourn.mean"), InlineData("pareto(shape=2.8,mean=1)", "wait.var"), InlineData("exp(mean=1)", "slowdown.mean")]
    public void AnInfiniteMomentIsNotGivenANumber(string service, string figure)
    {
        var analysis = (MM1(0.5) with { Service = Law.Parse(service) }).Analyze([figure], Short);
        Assert.Equal(double.PositiveInfinity, analysis[figure].Value);
        Assert.Contains(analysis.Warnings, warning => warning.Code == "infinite-variance");
    }

    [Fact]
    public void AMeanWithoutAFiniteVarianceCarriesAWarning()
    {
        var analysis = (MM1(0.5) with { Service = Law.Parse("pareto(shape=2.5,mean=1)") }).Analyze(["wait.mean"], Short);
        Assert.Contains(analysis.Warnings, warning => warning.Code == "infinite-variance");
        Assert.True(double.IsFinite(analysis["wait.mean"].High));
    }

    [Fact]
    public void SeeingNoEventGivesAnUpperLimit()
    {
        var analysis = MM1(0.5).Analyze(["wait.tail(60)", "sojourn.p99.99999"], Short);
        Assert.Equal(0, analysis["wait.tail(60)"].Value);
        Assert.InRange(analysis["wait.tail(60)"].High, 3.0 / 400_000, 1e-3);
        Assert.Equal(double.PositiveInfinity, analysis["sojourn.p99.99999"].High);
        Assert.Contains(analysis.Warnings, warning => warning.Code == "not-converged");
    }

    [Fact]
    public void AnInterruptedRunReturnsWhatItHas()
    {
        using var interruption = new CancellationTokenSource();
        var options = new AnalysisOptions { Method = Method.Simulation, Jobs = 1_000_000_000_000, Progress = new Callback(done => interruption.Cancel(), after: 1e-7) };
        var analysis = MM1(0.5).Analyze(["sojourn.mean"], options, interruption.Token);
        Close.WithinNoise(2, analysis["sojourn.mean"]);
        Assert.Contains(analysis.Warnings, warning => warning.Code == "not-converged" && warning.Message.Contains("interrupted"));
    }

    [Theory]
    [InlineData("sojourn.mean", 1), InlineData("sojourn.p90", 2.302585092994046)]
    public void CouplingResolvesATenthOfAPercentOfSpeed(string figure, double multiple)
    {
        var options = Short with { Jobs = 2_000_000 };
        var difference = Simulator.RunPaired(new Question(MM1(0.8), options), new Question(MM1(0.8) with { Speed = 1.001 }, options), [figure]).Answers[figure];
        Close.WithinNoise(multiple * (1 / 0.201 - 5), difference);
        Assert.True(difference.High < 0);
    }

    [Fact]
    public void ThinningKeepsTheQuieterQueueBelowAtEveryTime()
    {
        var (options, model) = (Short with { Jobs = 20_000, AtTime = 0.5 }, MM1(3) with { Servers = 100 });
        var difference = Simulator.RunPaired(new Question(model, options), new Question(model with { Arrivals = Arrivals.Poisson(2.97) }, options), ["jobs.mean"]).Answers["jobs.mean"];
        Close.WithinNoise(-0.03 * (1 - Math.Exp(-0.5)), difference);
        Assert.True(difference.High < 0);
    }

    internal static QueueModel MM1(double rate) => new(Arrivals.Poisson(rate), Law.Exponential(1));

    private sealed class Callback(Action<double> action, double after) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value > after)
            {
                action(value);
            }
        }
    }
}
