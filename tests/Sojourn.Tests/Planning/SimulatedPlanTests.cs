using static Sojourn.Tests.Planning.Plans;

namespace Sojourn.Tests.Planning;

public class SimulatedPlanTests
{
    private static readonly AnalysisOptions Simulated = Unhurried with { Method = Method.Simulation, Precision = 0.03 };

    [Fact]
    public void TheIntervalOfARateCoversTheTruth()
    {
        double truth = 1 - Math.Log(100) / 10;
        Answer[] found = [.. Enumerable.Range(1, 12).Select(seed => Poisson(1).Solve(PlanVariable.Rate, "sojourn.p99<=10", Simulated with { Seed = seed }).Found)];

        // A 95% interval misses more than 3 times in 12 with probability 0.002.
        Assert.InRange(found.Count(answer => answer.Low <= truth && truth <= answer.High), 9, 12);
        Assert.All(found, answer => Assert.InRange((answer.High - answer.Low) / truth, 1e-4, 0.2));
    }

    [Fact]
    public void AClearCaseIsDecidedAndOnlyTheAnswerGetsTheFullPrecision()
    {
        var plan = Poisson(10).Solve(PlanVariable.Servers, "wait.mean<=0.15", Simulated with { Precision = 0.02 });

        // Erlang C gives 0.225 with 12 servers and 0.095 with 13.
        Assert.Equal((13, 13, 13, Method.Simulation), (plan.Found.Value, plan.Found.Low, plan.Found.High, plan.Found.Method));
        Assert.Empty(plan.Warnings);
        Assert.All(plan.Candidates.Where(candidate => candidate != plan.StepShort), candidate => Assert.Equal(
            candidate == plan.At, candidate.Analysis["wait.mean"] is var wait && wait.High - wait.Low <= 2 * 0.02 * wait.Value));
    }

    [Fact]
    public void NeighboursThatTheNoiseCannotSeparateAreBothGiven()
    {
        // With two servers the mean sojourn is exactly the limit.
        var plan = Poisson(1).Solve(PlanVariable.Servers, "sojourn.mean<=1.3333333", Simulated);
        Assert.Equal((2, 3), (plan.Found.Low, plan.Found.High));
        Assert.Contains("The safe choice is 3 servers", Assert.Single(plan.Warnings, warning => warning.Code == "too-close").Message);
    }

    [Fact]
    public void ThreadsDoNotChangeThePlan()
    {
        var model = Poisson(1, "lognormal(mean=1,cv=1)") with { Servers = 2 };
        Assert.Equal(model.Solve(PlanVariable.Speed, "wait.p90<=1", Simulated).Found, model.Solve(PlanVariable.Speed, "wait.p90<=1", Simulated with { Threads = 3 }).Found);
    }

    [Fact]
    public void ARareLossIsReachedBySplitting()
    {
        // M/M/1/K at load 1/4 loses about 0.75·4^−K: 2.8e-9 at 14 and 7e-10 at 15.
        var found = Poisson(0.25).Solve(PlanVariable.Capacity, "loss<=1.4e-9", Simulated with { Precision = 0.2 }).Found;
        Assert.Equal((15, 15, 15), (found.Value, found.Low, found.High));
    }

    [Fact]
    public void AnEventThatWasNeverSeenProvesNothing()
    {
        var plan = Poisson(0.25).Solve(PlanVariable.Capacity, "loss<=1e-12", Simulated with { Jobs = 20_000 });
        Assert.Equal(Method.Unknown, plan.Found.Method);
        Assert.Contains("rarer than the simulation can show", plan.Found.How);
    }

    [Fact]
    public void AnInterruptedPlanGivesWhatItKnows()
    {
        double truth = 1 - Math.Log(100) / 10;
        bool sawBracket = false;
        foreach (int reports in new[] { 1, 16 })
        {
            using var interruption = new CancellationTokenSource();
            var options = Simulated with { Precision = 0.001, Progress = new Countdown(reports, interruption) };
            var plan = Poisson(1).Plan(PlanVariable.Rate, ["sojourn.p99<=10"], options, null, interruption.Token);
            Assert.Contains(plan.Warnings, warning => warning.Message.Contains("search was interrupted"));
            Assert.True(!plan.Found.IsKnown || (plan.Found.Low <= truth && truth <= plan.Found.High), $"{reports}: {plan.Found}");
            sawBracket |= plan.Found.IsKnown;
        }

        Assert.True(sawBracket);
    }

    private sealed class Countdown(int reports, CancellationTokenSource interruption) : IProgress<double>
    {
        public void Report(double value)
        {
            if (--reports == 0)
            {
                interruption.Cancel();
            }
        }
    }
}
