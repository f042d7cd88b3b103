namespace Sojourn.Cli.Tests.Shell;

public sealed class FailureTests
{
    private const string Model = "analyze --load 0.5 --service det(1) ";

    [Theory]
    [InlineData("analyse", "Did you mean 'analyze'?")]
    [InlineData("requests.csv", "sojourn analyze requests.csv")]
    [InlineData("analyze", "Give a trace")]
    [InlineData("analyze nowhere.csv", "nowhere.csv")]
    [InlineData("analyze nowhere.toml", "no file 'nowhere.toml'")]
    [InlineData("analyze a.csv b.csv", "'b.csv' is one argument too many")]
    [InlineData("analyze --load 0.5", "--service")]
    [InlineData("analyze --service det(1)", "--load")]
    [InlineData("analyze --load --service det(1)", "--load needs a value")]
    [InlineData("analyze --load 0.5 --service pareto(shape=0.9,min=1)", "--load: ")]
    [InlineData(Model + "--severs=2", "Did you mean '--servers'?")]
    [InlineData(Model + "-servers 2", "Did you mean '--servers'?")]
    [InlineData(Model + "--servers", "--servers needs a value")]
    [InlineData(Model + "--servers many", "--servers needs a whole number")]
    [InlineData(Model + "--servers 2.5", "whole number")]
    [InlineData(Model + "--servers 2000000000", "at most 1000000")]
    [InlineData(Model + "--servers 4 --capacity 2", "capacity (2)")]
    [InlineData(Model + "--load -1", "--load must be positive")]
    [InlineData(Model + "--load 0,5", "with a point")]
    [InlineData(Model + "--service lognormel(mean=1,cv=1)", "--service: 'lognormel'")]
    [InlineData(Model + "--discipline fcfs,srtp", "Did you mean 'srpt'?")]
    [InlineData(Model + "--discipline ,", "Name a discipline")]
    [InlineData(Model + "--ask sojurn.p99", "Did you mean 'sojourn'?")]
    [InlineData(Model + "--ask wait.tail(0,5)", "with a point")]
    [InlineData(Model + "--ask load wait.mean", "repeat the flag")]
    [InlineData(Model + "--method exat", "Did you mean 'exact'?")]
    [InlineData(Model + "--method replay", "Only a trace")]
    [InlineData(Model + "--format jsn", "Did you mean 'json'?")]
    [InlineData(Model + "--jobs 1e20", "--jobs must be")]
    [InlineData(Model + "--threads 0", "--threads must be")]
    [InlineData(Model + "--time-limit 1e300", "--time-limit")]
    [InlineData(Model + "--time-limit 5m", "min")]
    public void BadInputGetsOneMessageThatNamesTheFix(string line, string part) => Tool.Run(line).AssertRefused(part);

    [Fact]
    public void ControlCharactersDoNotReachTheTerminalThroughAMessage()
    {
        var outcome = Tool.Run("analyze", "\u001b]0;title\u0007\u009b2J\u202e.toml");
        outcome.AssertRefused("title");
        Assert.DoesNotContain(outcome.Error.TrimEnd('\n'), c => char.IsControl(c) || c == '\u202e');
    }

    [Fact]
    public void EachKindOfFailureHasItsExitCode()
    {
        static Outcome Of(Exception failure) => new Tool().Capture(terminal => Failures.Guard(terminal, () => throw failure));

        Assert.Equal(new Outcome(3, "", "no answer: Too slow.\n"), Of(new UnreachableTargetException("Too slow.")));
        Assert.Equal(130, Of(new OperationCanceledException()).ExitCode);
        Of(new AggregateException(new InputException("From a worker."))).AssertRefused("From a worker.");
        Of(new IOException("No space left on device")).AssertRefused("No space");
        var bug = Of(new InvalidOperationException("Oops."));
        Assert.Equal(1, bug.ExitCode);
        Assert.Contains("This is a bug", bug.Error);
    }

    [Fact]
    public void ShuffledArgumentsAreAnsweredOrRefusedButNeverABug()
    {
        string[] words =
        [
            "--load", "--service", "--servers", "--capacity", "--speed", "--batch", "--discipline", "--seed", "--size", "--format", "--load=", "--servers:2",
            "0", "2", "-1", "1e400", "NaN", "50%", "det(1)", "det(0)", "exp(", "all", "csv", "markdown", "none", "--", "", " ", "@x", "=", "\0", "[suggest]",
        ];
        var random = new Random(1);
        for (int trial = 0; trial < 400; trial++)
        {
            string[] more = random.GetItems(words, random.Next(6));
            Assert.True(Tool.Run(Model + "--ask load", more).ExitCode is 0 or 2, string.Join(' ', more));
        }
    }
}
