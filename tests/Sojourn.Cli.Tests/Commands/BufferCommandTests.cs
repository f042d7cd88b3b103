namespace Sojourn.Cli.Tests.Commands;

public class BufferCommandTests
{
    private const string Pareto = "buffer --load 0.9 --service pareto(shape=2,mean=1) --discipline lcfs-resume";

    [Fact]
    public void JsonHasTheCapacityAndTheTableAroundIt()
    {
        var result = Tool.Json($"{Pareto} --overflow 1e-9 --loss 1e-3")["results"]![0]!;
        Assert.Equal([174, 174, 44], result["figures"]!.AsObject().Select(figure => (double)figure.Value!["value"]!));
        Assert.Equal("exact", (string?)result["figures"]!["capacity"]!["method"]);
        double OverflowAt(int capacity) => (double)result["candidates"]!.AsArray().Single(row => (int)row!["capacity"]! == capacity)!["figures"]!["overflow"]!["value"]!;
        Assert.InRange(1e-9, OverflowAt(174), OverflowAt(173));
    }

    [Fact]
    public void TheTableLeadsWithTheSizeAndSaysHowTheCriteriaDiffer()
    {
        var outcome = Tool.Run($"{Pareto} --overflow 1e-9");
        Assert.Equal("The smallest capacity that keeps overflow at or below 1e-9 is 174.", outcome.Lines[0]);
        Assert.Contains("time-between-overflows", outcome.Output);
        Assert.Contains("Overflow counts the busy periods", outcome.Output);
    }

    [Fact]
    public void TargetsHaveTheShapeThatPlanGivesThem() => Assert.Equal(
        Tool.Json("plan --load 0.5 --service exp(mean=1) --find capacity --target loss<=0.01")["targets"]!.ToJsonString(),
        Tool.Json("buffer --load 0.5 --service exp(mean=1) --loss 0.01")["targets"]!.ToJsonString());

    [Fact]
    public void DisciplinesWithTheSameAnswersShareTheFindingAndATable()
    {
        var lines = Tool.Run("buffer --load 0.8 --service exp(mean=20ms) --discipline fcfs,ps --loss 0.01").Lines;
        Assert.EndsWith("is 14, under fcfs, ps.", lines[0]);
        Assert.Contains("Service   exp(mean=20ms)", lines);
        Assert.Equal("Around it, under fcfs, ps", Assert.Single(lines, line => line.StartsWith("Around", StringComparison.Ordinal)));
    }

    [Fact]
    public void ATargetThatNothingMeetsExitsWithThree()
    {
        var outcome = Tool.Run("buffer --load 1.25 --service det(1) --discipline fcfs,lcfs --loss 0.01");
        Assert.Equal((3, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("fcfs, lcfs: No capacity keeps loss at or below 0.01", outcome.Error);
    }

    [Fact]
    public void ADisciplineThatFailsDoesNotHideTheOthers()
    {
        var results = Tool.Json("buffer --load 0.8 --service det(1) --discipline pri,fcfs --loss 1e-9")["results"]!;
        Assert.Contains("restarts", (string?)results[0]!["error"]);
        Assert.Equal(46, (double)results[1]!["figures"]!["capacity"]!["value"]!);
    }

    [Theory]
    [InlineData("", "--overflow")]
    [InlineData("--overflow 5", "probability")]
    [InlineData("--loss 0", "--loss is a probability")]
    [InlineData("--loss 0.1 --capacity 5", "--capacity")]
    [InlineData("--overflow 0.1 --servers 2 --method exact", "simulation")]
    [InlineData("--overflow 0.1 --method replay", "trace")]
    public void BadRequestsAreRefused(string flags, string part) => Tool.Run($"{Pareto} {flags}").AssertRefused(part);
}
