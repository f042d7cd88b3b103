namespace Sojourn.Cli.Tests.Commands;

public class PlanCommandTests
{
    private const string Calls = "plan --arrivals poisson(rate=200/h) --service exp(mean=3min)";
    private const string Staffing = $"{Calls} --find servers --target wait.tail(20s)<=20%";

    [Fact]
    public void JsonHasTheAnswerTheStepShortAndEveryCandidate()
    {
        var document = Tool.Json($"{Staffing} --ask utilization");
        var result = document["results"]![0]!;
        Assert.Equal(["servers", "wait.tail(20s)", "utilization"], result["figures"]!.AsObject().Select(figure => figure.Key));
        Assert.Equal((14, 13), ((int)result["figures"]!["servers"]!["value"]!, (int)result["short"]!["servers"]!));
        Close.Relative(10.0 / 13, (double)result["short"]!["figures"]!["utilization"]!["value"]!, 1e-12);
        Assert.All(result["candidates"]!.AsArray(), candidate => Assert.Equal((int)candidate!["servers"]! >= 14, (bool)candidate["meets"]!));
        Assert.Equal(0.2, (double)document["targets"]![0]!["limit"]!);
    }

    [Fact]
    public void TheTableLeadsWithTheFindingAndShowsOneStepShort()
    {
        var outcome = Tool.Run(Staffing);
        Assert.Equal("The smallest number of servers that meets wait.tail(20s) <= 20% is 14.", outcome.Lines[0]);
        Assert.Contains("With one server fewer", outcome.Output);
        Assert.Contains("0.2044", outcome.Output);
    }

    [Theory]
    [InlineData("--find rate --target sojourn.mean<=10", "rate", 0.9)]
    [InlineData("--load 2 --find speed --target sojourn.mean<=10", "speed", 2.1)]
    [InlineData("--load 0.5 --speed 4 --find speed --target sojourn.mean<=10", "speed", 2.1)]
    [InlineData("--load 0.9 --servers 10 --find servers --target utilization<=50%", "servers", 18)]
    public void ALoadBecomesArrivalTimesOnceAndARateNeedsNone(string flags, string key, double expected) =>
        Close.Relative(expected, (double)Tool.Json($"plan --service exp(mean=1) {flags}")["results"]![0]!["figures"]![key]!["value"]!, 1e-7);

    [Fact]
    public void ATargetThatNothingMeetsExitsWithThree()
    {
        var outcome = Tool.Run($"{Calls} --find servers --target sojourn.p99<=1min --discipline fcfs,ps");
        Assert.Equal((3, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("the service time's own p99 is 13.8 min", outcome.Error);
    }

    [Fact]
    public void ADisciplineThatFailsDoesNotHideTheOthers()
    {
        var document = Tool.Json("plan --service pareto(shape=1.5,mean=1) --find rate --target sojourn.mean<=4 --discipline fcfs,ps");
        Assert.Contains("infinite", (string?)document["results"]![0]!["error"]);
        Assert.EndsWith("is 0.75/s under ps.", (string?)document["finding"]);
    }

    [Theory]
    [InlineData("--target loss<=0.1", "--find")]
    [InlineData("--find servers", "--target")]
    [InlineData("--find server --target loss<=0.1", "servers")]
    [InlineData("--find servers --target sojourn.p99", "quotes")]
    [InlineData("--find servers --target sojourn.max<=1", "replay")]
    [InlineData("--find servers --target wait.mean<=1 --method replay", "trace")]
    public void BadRequestsAreRefused(string flags, string part) => Tool.Run($"{Calls} {flags}").AssertRefused(part);
}
