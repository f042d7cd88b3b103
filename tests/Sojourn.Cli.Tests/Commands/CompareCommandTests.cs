namespace Sojourn.Cli.Tests.Commands;

public sealed class CompareCommandTests
{
    private const string Basic = "compare --load 0.8 --service exp(mean=1) --ask sojourn.mean";

    // M/M/1 has the mean sojourn 1/(μ − λ), which is 5 here.
    [Theory]
    [InlineData("--vs speed=1.8", 1 - 5.0)]
    [InlineData("--vs service.mean=0.5", 1 / 1.2 - 5)]
    [InlineData("--vs load=0.5", 2 - 5.0)]
    [InlineData("--vs load=0.8 --vs speed=2", 2.5 - 5)]
    public void TheLoadBecomesArrivalsOnceUnlessItIsChangedToo(string changes, double expected)
    {
        var difference = Tool.Json($"{Basic} {changes}")["differences"]!["sojourn.mean"]!;
        Close.Relative(expected, (double)difference["value"]!, 1e-12);
        Assert.Equal("exact", (string?)difference["method"]);
    }

    [Fact]
    public void JsonHasBothSystemsAndOnlyTheOrderingsThatHold()
    {
        var json = Tool.Json($"{Basic} --vs speed=2");
        Assert.Equal("a 0.8, b 0.4", string.Join(", ", json["results"]!.AsArray().Select(row => $"{row!["label"]} {row["model"]!["load"]}")));
        Assert.Equal(("b", "st"), ((string?)json["orderings"]!["wait"]!["smaller"], (string?)json["orderings"]!["wait"]!["order"]));
        Assert.Null(json["orderings"]!["peak"]);
        Assert.Contains("lcfs", (string?)json["unordered"]!["peak"]);
    }

    [Theory]
    [InlineData("--vs speed=1.8", "In b, sojourn.mean is lower by 80%; by theorem")]
    [InlineData("--vs servers=2", "no theorem orders sojourn")]
    [InlineData("--vs speed=1", "In b, sojourn.mean is the same; sojourn has the same law in both.")]
    [InlineData("--vs discipline=lcfs --method simulation --jobs 1e5", "In b, sojourn.mean is within the noise")]
    [InlineData("--vs load=1.5", "In b, sojourn.mean is infinite")]
    [InlineData("--load 2 --vs load=1.5", "In b, sojourn.mean is infinite, as in a")]
    public void TheTableLeadsWithTheFinding(string changes, string finding) => Assert.Contains(finding, Tool.Run($"{Basic} {changes}").Lines[0]);

    [Fact]
    public void TheTableNamesTheFailedCondition() => Assert.Matches("No theorem orders wait, sojourn.* the same number of servers", Tool.Run($"{Basic} --vs servers=2").Output.Replace('\n', ' '));

    [Fact]
    public void NewArrivalsIgnoreTheGivenLoadAndTheTableSaysSo() => Assert.Contains("set only a's arrivals", Tool.Run($"{Basic} --vs arrivals=poisson(0.5)").Output);

    [Fact]
    public void CsvEndsWithTheDifferences() => Assert.Equal("label a b b-a", string.Join(' ', Tool.Run($"{Basic} --vs speed=2 --format csv").Lines.Select(line => line.Split(',')[0])));

    [Theory]
    [InlineData("", "--vs KEY=VALUE")]
    [InlineData("--vs sped=2", "speed")]
    [InlineData("--vs 4", "KEY=VALUE")]
    [InlineData("--vs discipline=all", "one discipline")]
    [InlineData("--vs servers=0", "--vs servers")]
    public void BadInputIsRefused(string changes, string part) => Tool.Run($"{Basic} {changes}").AssertRefused(part);
}
