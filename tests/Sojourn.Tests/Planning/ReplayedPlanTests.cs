using static Sojourn.Tests.Planning.Plans;

namespace Sojourn.Tests.Planning;

public class ReplayedPlanTests
{
    [Theory]
    [InlineData(PlanVariable.Servers)]
    [InlineData(PlanVariable.Capacity)]
    public void AWholeNumberIsTheFirstThatTryingThemAllFinds(PlanVariable variable)
    {
        const int Jobs = 24;
        var random = new Random(8);
        string[] figures = ["sojourn.p90", "sojourn.mean", "sojourn.var", "wait.max", "jobs.mean", "busy.mean", "loss"];
        int relapses = 0;
        for (int round = 0; round < 40; round++)
        {
            var trace = Trace.FromGaps(Enumerable.Range(0, Jobs).Select(_ => (double)random.Next(3)), Enumerable.Range(0, Jobs).Select(_ => (double)random.Next(12)));
            var model = new QueueModel(trace) { Discipline = (Discipline)(round % 10), Patience = round % 3 == 0 ? Law.Deterministic(4) : null };
            Figure figure = figures[round % figures.Length];
            double[] values = [.. Enumerable.Range(1, Jobs).Select(
                n => (variable == PlanVariable.Servers ? model with { Servers = n } : model with { Capacity = n }).Analyze(figure, Unhurried, TestContext.Current.CancellationToken).Value)];
            var target = Target.Parse(FormattableString.Invariant($"{figure}{(round % 4 == 0 ? ">=" : "<=")}{values[random.Next(8)]:R}"));
            bool Meets(double value) => target.IsMetBy(value) || Math.Abs(value - target.Limit) <= 1e-12 * target.Limit;

            var plan = model.Solve(variable, target.ToString());
            Assert.True(Array.FindIndex(values, Meets) + 1 == plan.Found.Value, $"round {round}: {target} gave {plan.Found.Value} of {string.Join(' ', values)}");
            relapses += plan.Warnings.Count(warning => warning.Code == "not-monotone");
        }

        Assert.True(relapses > 0, "No trace had a figure that turns back.");
    }

    [Fact]
    public void ARateStretchesTheTraceAndASpeedShortensItsJobs()
    {
        // The last of five jobs of 2 s, g apart, waits 4·(2 − g).
        var model = new QueueModel(Trace.FromArrivals([0, 1, 2, 3, 4], [2, 2, 2, 2, 2]));
        var rate = model.Solve(PlanVariable.Rate, "wait.max<=2").Found;
        Close.Relative(1 / 1.5, rate.Value, 1e-9);
        Assert.Equal((rate.Value, rate.Value, Method.Replay), (rate.Low, rate.High, rate.Method));
        Close.Relative(2 / 1.5, model.Solve(PlanVariable.Speed, "wait.max<=2").Found.Value, 1e-9);
    }

    [Fact]
    public void JobsThatAllArriveAtOnceNeedNoRate()
    {
        var model = new QueueModel(Trace.FromArrivals([0, 0, 0, 0], [3, 3, 3, 3]));
        Assert.Equal(2, model.Solve(PlanVariable.Servers, "sojourn.max<=6").Found.Value);
        Close.Relative(2, model.Solve(PlanVariable.Speed, "sojourn.max<=6").Found.Value, 1e-9);
        Assert.Throws<InputException>(() => model.Solve(PlanVariable.Rate, "sojourn.max<=6"));
        Assert.Contains("own max is 3 s", Assert.Throws<UnreachableTargetException>(() => model.Solve(PlanVariable.Servers, "sojourn.max<3")).Message);
    }
}
