namespace Sojourn.Cli.Tests.Commands;

public class FitCommandTests
{
    private static readonly string Requests = Tool.Example("requests.csv");

    [Fact]
    public void TheSavedModelGivesTheFittedFigures()
    {
        using var folder = new ScratchFolder();
        string model = folder.Write("model.toml", "older");
        var fit = Tool.Json("fit --servers 4 --load 0.7 --discipline fifo --phases 2", Requests, "--out", model);
        Assert.Equal(["replay", "fitted"], fit["results"]!.AsArray().Select(row => (string?)row!["label"]));
        Assert.Contains("format = 1\n", File.ReadAllText(model));
        Assert.Contains($"service = \"{fit["fits"]!["service"]![0]!["spec"]}\"", File.ReadAllText(model));
        Assert.Equal([model], Directory.GetFiles(folder.PathOf("")));
        Assert.Equal(fit["results"]![1]!["figures"]!.ToJsonString(), Tool.Json("analyze --ask sojourn.mean,sojourn.p99", model)["results"]![0]!["figures"]!.ToJsonString());
    }

    [Fact]
    public void APoorModelIsCalledPoorAndItsSpecsPaste()
    {
        string output = Tool.Run("fit --servers 4 --family hyperexp --phases 1", Requests).Output;
        Assert.Contains("does not reproduce", output);
        string[] quoted = output[output.IndexOf("--arrivals=", StringComparison.Ordinal)..].Split('\'');
        Assert.Equal(0, Tool.Run("analyze --servers 4", "--arrivals=" + quoted[1], "--service=" + quoted[3]).ExitCode);
    }

    [Fact]
    public void AnOverloadedQueueSaysHowManyServersItTakes() => Assert.Contains("--servers 4 or more", (string?)Tool.Json("fit --family exp", Requests)["finding"]);

    [Fact]
    public void GapsAloneAreFittedAndWarnedOf()
    {
        var tool = new Tool { Input = string.Join('\n', Enumerable.Range(1, 200)) };
        var fit = tool.Call("fit - --gaps --time-unit s --family exp --format json").Json;
        Assert.Equal(-Math.Log(100.5) - 1, (double)fit["fits"]!["gaps"]![0]!["loglik"]!, 1e-9);
        Assert.Empty(fit["fits"]!["service"]!.AsArray());
        Assert.Empty(fit["results"]!.AsArray());
        Assert.Equal(["correlated", "non-stationary"], fit["warnings"]!.AsArray().Select(warning => (string?)warning!["code"]));
        Assert.StartsWith("gaps,exp,poisson(rate=0.00995025),1,", tool.Call("fit - --gaps --family exp --format csv").Lines[1]);
    }

    [Fact]
    public void TheTraceIsNeverOverwritten()
    {
        using var folder = new ScratchFolder();
        string trace = folder.Write("log.toml", "1\n2\n4\n");
        Tool.Run("fit --gaps", trace, "--out", trace).AssertRefused("takes a trace");
        if (!OperatingSystem.IsWindows())
        {
            Tool.Run("fit --gaps", File.CreateSymbolicLink(folder.PathOf("log.csv"), trace).FullName, "--out", trace).AssertRefused("overwrite");
        }

        Assert.Equal("1\n2\n4\n", File.ReadAllText(trace));
    }

    [Theory]
    [InlineData("--family lognorm", "lognormal")]
    [InlineData("--family gamma --phases 2", "has no phases")]
    [InlineData("--family mmpp --phases 9", "2 to 8")]
    [InlineData("--phases 21", "--phases")]
    [InlineData("--out model.txt", ".toml")]
    [InlineData("--out missing/model.toml", "does not exist")]
    [InlineData("--servers 0", "--servers")]
    public void BadRequestsAreRefused(string flags, string part) => Tool.Run($"fit {flags}", Requests).AssertRefused(part);
}
