using static Sojourn.Tests.Planning.Plans;

namespace Sojourn.Tests.Planning;

public class ExactPlanTests
{
    [Theory]
    [InlineData(0.3)]
    [InlineData(10)]
    [InlineData(9.999)]
    [InlineData(20000)]
    public void StaffingFollowsErlangC(double offered)
    {
        // Erlang B by its recursion, and from it P(wait > t) = C·exp(−(k − a)t).
        int servers = 0;
        for (double blocking = 1, late = 1; late > 0.05;)
        {
            blocking = offered * blocking / (++servers + offered * blocking);
            late = servers <= offered ? 1 : blocking / (1 - offered / servers * (1 - blocking)) * Math.Exp(-(servers - offered) * 0.01);
        }

        var plan = Poisson(offered).Solve(PlanVariable.Servers, "wait.tail(10ms)<=5%");
        Assert.Equal((servers, servers, servers, Method.Exact), (plan.Found.Value, plan.Found.Low, plan.Found.High, plan.Found.Method));
        Assert.Equal((true, servers - 1, false), (plan.At!.MeetsTargets, plan.StepShort!.Value, plan.StepShort.MeetsTargets));
        Assert.InRange(plan.Candidates.Count, 2, 12);
    }

    public static TheoryData<PlanVariable, string, string, double> ClosedForms => new()
    {
        { PlanVariable.Rate, "exp(mean=1)", "sojourn.p99<=10", 1 - Math.Log(100) / 10 },
        { PlanVariable.Rate, "exp(mean=1ns)", "sojourn.mean<1ms", 1e9 - 1e3 },
        { PlanVariable.Rate, "exp(mean=1d)", "wait.mean<=1ms", 1e-3 / (86400 * (86400 + 1e-3)) },
        { PlanVariable.Rate, "exp(mean=1)", "jobs.p99<=10", Math.Pow(0.01, 1.0 / 11) },
        { PlanVariable.Rate, "exp(mean=1)", "wait.p90<=0", 0.1 },
        { PlanVariable.Rate, "det(1)", "sojourn.p50<=1", 0.5 },
        { PlanVariable.Rate, "det(1)", "wait.mean<=2,utilization<=0.9", 0.8 },
        { PlanVariable.Speed, "exp(mean=1)", "sojourn.mean<=10", 2.1 },
        { PlanVariable.Speed, "exp(mean=1)", "wait.decay>=3/s", 5 },
        { PlanVariable.Speed, "det(1)", "wait.mean<=1", 1 + Math.Sqrt(2) },
    };

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public void ARateOrASpeedIsGoodToSevenDigits(PlanVariable variable, string service, string targets, double expected)
    {
        var plan = Poisson(2, service).Solve(variable, targets);
        Assert.InRange(expected, plan.Found.Low, plan.Found.High);
        Close.Relative(plan.Found.Low, plan.Found.High, 1e-7);
        Close.Relative(expected * (variable == PlanVariable.Rate ? 1.01 : 0.99), plan.StepShort!.Value, 1e-7);
        Assert.Equal((Method.Exact, false), (plan.Found.Method, plan.StepShort.MeetsTargets));
    }

    [Theory]
    [InlineData("utilization<=0.7", 10)]
    [InlineData("utilization<0.7", 11)]
    [InlineData("utilization>=0.1", 8)]
    public void ATieIsDecidedByTheRelationAndNotByRounding(string target, int servers) =>
        Assert.Equal(servers, Poisson(70, "exp(mean=0.1)").Solve(PlanVariable.Servers, target).Found.Value);

    [Fact]
    public void LossAndDelayLeaveAWindowOfCapacities()
    {
        // M/M/1/K: the number present is a truncated geometric, and an admitted job stays one more service than it finds.
        static double Loss(int k) => Math.Pow(0.9, k) / Enumerable.Range(0, k + 1).Sum(n => Math.Pow(0.9, n));
        static double Sojourn(int k) => Enumerable.Range(0, k).Sum(n => (n + 1) * Math.Pow(0.9, n)) / Enumerable.Range(0, k).Sum(n => Math.Pow(0.9, n));
        int[] window = [.. Enumerable.Range(1, 200).Where(k => Loss(k) <= 0.01 && Sojourn(k) <= 9.5)];

        var plan = Poisson(0.9).Solve(PlanVariable.Capacity, "loss<=1%,sojourn.mean<=9.5");
        Assert.Equal((window[0], window[^1]), (plan.Found.Value, plan.FarEnd!.Value));
        Assert.Null(Poisson(0.9).Solve(PlanVariable.Capacity, "loss<=1%,sojourn.mean<=10.5").FarEnd);
    }

    [Fact]
    public void AnUnstableQueueMeetsNothingThoughItsMedianIsFinite()
    {
        var plan = (Poisson(3) with { Discipline = Discipline.LcfsResume }).Solve(PlanVariable.Rate, "sojourn.p50<=10");
        Assert.InRange(plan.Found.Value, 1 - 1e-7, Math.BitDecrement(1));
        Assert.Contains(plan.Notes, note => note.Contains("critical load"));
    }

    [Fact]
    public void ACapacityCanMakeEveryRateMeetADelayTarget()
    {
        var plan = (Poisson(1) with { Capacity = 5 }).Solve(PlanVariable.Rate, "sojourn.mean<=6");
        Assert.Equal(double.PositiveInfinity, plan.Found.High);
        Assert.Null(plan.StepShort);
    }

    [Fact]
    public void BoundsGiveAValueThatIsGuaranteed()
    {
        var found = Poisson(1).Solve(PlanVariable.Rate, "wait.tail(5)<=0.1", Unhurried with { Method = Method.Bound }).Found;
        double truth = Poisson(1).Solve(PlanVariable.Rate, "wait.tail(5)<=0.1").Found.Value;
        Assert.Equal(Method.Bound, found.Method);
        Assert.InRange(truth, found.Value, found.High);
    }

    [Theory]
    [InlineData(PlanVariable.Servers, "exp(mean=3min)", "sojourn.p99<=1min", "the service time's own p99 is 13.8 min")]
    [InlineData(PlanVariable.Rate, "exp(mean=1)", "sojourn.mean<=1", "some jobs always wait")]
    [InlineData(PlanVariable.Servers, "exp(mean=1)", "sojourn.var<=1", "own var is 1")]
    [InlineData(PlanVariable.Servers, "exp(mean=1)", "wait.mean<=0", "never exactly 0")]
    [InlineData(PlanVariable.Servers, "exp(mean=1)", "jobs.mean<=1", "in service alone average 1.25")]
    [InlineData(PlanVariable.Servers, "exp(mean=1)", "slowdown.p50<1", "slowdown of 1")]
    [InlineData(PlanVariable.Servers, "exp(mean=1)", "jobs.p99<=2", "even with 1,000,000 servers")]
    [InlineData(PlanVariable.Servers, "exp(mean=1)", "utilization>=0.7", "2 servers, the least that is stable")]
    [InlineData(PlanVariable.Speed, "exp(mean=1)", "utilization>=0.7,utilization<0.7", "contradict")]
    [InlineData(PlanVariable.Speed, "exp(mean=1)", "utilization>=0.7,jobs.mean<=1", "takes at least a speed of 2.5, and there utilization is 0.5")]
    [InlineData(PlanVariable.Speed, "pareto(shape=1.5,mean=1)", "wait.mean<=1", "wait.mean is infinite")]
    [InlineData(PlanVariable.Capacity, "exp(mean=1)", "loss<=0.2", "at least 0.2 is lost")]
    [InlineData(PlanVariable.Capacity, "exp(mean=0.5)", "loss<=1e-6,sojourn.mean<=1", "and there sojourn.mean is 1.33 s")]
    public void WhatNothingMeetsIsExplained(PlanVariable variable, string service, string targets, string reason) =>
        Assert.Contains(reason, Assert.Throws<UnreachableTargetException>(() => Poisson(1.25, service).Solve(variable, targets)).Message);

    [Fact]
    public void ServersStopAtTheCapacity() => Assert.Contains(
        "10 servers, which is all that the capacity allows, loss is 0.122",
        Assert.Throws<UnreachableTargetException>(() => (Poisson(8) with { Capacity = 10 }).Solve(PlanVariable.Servers, "loss<=1%")).Message);

    [Fact]
    public void AFigureThatNoMethodGivesIsNotCalledUnreachable()
    {
        var plan = (Poisson(0.5) with { Discipline = Discipline.Ps }).Solve(PlanVariable.Speed, "virtual-wait.mean<=1");
        Assert.Equal((Method.Unknown, null), (plan.Found.Method, plan.At));
        Assert.Contains("only under fcfs", plan.Found.How);
    }
}
