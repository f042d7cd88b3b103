namespace Sojourn.Cli.Tests.Shell;

/// <summary>A message names what to type next.</summary>
public sealed class MessageTests
{
    private const string Model = "analyze --load 0.8 --service exp(mean=1) ";

    [Theory]
    [InlineData("--precision 5", "error: --precision must")]
    [InlineData("--size -1", "error: --size must")]
    [InlineData("--at-job 1e17", "error: --at-job must")]
    [InlineData("--speed 1e20", "error: --speed must")]
    [InlineData("--at-time 1 --at-job 2", "--at-time or --at-job")]
    [InlineData("--at-time 1 --ask sojourn.mean", "use --at-job")]
    [InlineData("--method replay", "--method auto")]
    [InlineData("--method simulation --ask sojourn.decay", "Use --method exact")]
    [InlineData("--servers 4 --capacity 2", "make it 6")]
    [InlineData("--vs speed=2", "belongs to compare")]
    [InlineData("--rate 400", "--arrivals 'poisson(rate=400/s)'")]
    [InlineData("—servers 2", "two hyphens: --servers")]
    [InlineData("--patience ‘det(1)’", "curly quotes")]
    [InlineData("--json", "'--format json'")]
    [InlineData("-servers 2", "'--servers'")]
    [InlineData("--ask latency.p99", "Did you mean 'sojourn'")]
    [InlineData("--ask wait.avg", "Did you mean 'mean'")]
    [InlineData("--discipline round-robin", "Did you mean 'ps'")]
    [InlineData("--service constant(1)", "Did you mean 'det'")]
    public void ASlipIsAnsweredWithItsFix(string flags, string part) => Tool.Run(Model + flags).AssertRefused(part);

    [Theory]
    [InlineData("plan --load 0.8 --service exp(mean=1) --find servers --target sojourn.p99<=1ms", "--find speed")]
    [InlineData("fit - --family exp --phases 2", "Leave out --phases")]
    public void TheOtherCommandsNameTheirFlagsToo(string line, string part) => Assert.Contains(part, Tool.Run(line).Error);

    [Fact]
    public void TheVersionNeedsNoDashes() => Assert.Equal(Tool.Run("--version"), Tool.Run("version"));

    [Fact]
    public void OneWarningServesAllTheDisciplinesItIsAbout()
    {
        var outcome = Tool.Run(Model + "--method simulation --jobs 1e3 --discipline fcfs,lcfs --ask jobs.tail(500)");
        Assert.Matches(@"^warning \(not-converged\): Under fcfs, lcfs the simulation .* Raise --jobs\.\n$", outcome.Error);
    }

    [Theory]
    [InlineData(true, "one two three four five six seven eight\nnine\n  ^\n")]
    [InlineData(false, "one two three four five six seven eight nine\n  ^\n")]
    public void AMessageIsWrappedOnlyOnATerminal(bool isWatched, string expected)
    {
        using var error = new StringWriter { NewLine = "\n" };
        new Terminal(() => Stream.Null, TextWriter.Null, error) { IsWatched = isWatched, Columns = () => 40 }.Tell("one two three four five six seven eight nine\n  ^");
        Assert.Equal(expected, error.ToString());
    }

    [Fact]
    public void ASweepThatItsForcedMethodCannotAnswerIsRefused() =>
        Tool.Run("sweep --load 0.8 --service det(1) --patience det(1) --discipline random --vary servers=2,3 --method exact").AssertRefused("--method simulation");

    [Fact]
    public void ASweepNamesItsOneDiscipline() => Assert.Equal("Model   service det(1), discipline fcfs", Tool.Run("sweep --service det(1) --vary load=0.5,0.6 --ask wait.mean").Lines[0]);

    [Fact]
    public void OrderSaysWhichLawIsWhich() => Assert.Equal(["X  det(1)", "Y  uniform(min=0,max=2), mean 1 s"], Tool.Run("order det(1) uniform(min=0,max=2)").Lines[2..4]);
}
