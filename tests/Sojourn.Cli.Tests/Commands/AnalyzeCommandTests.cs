using System.Text.Json.Nodes;

namespace Sojourn.Cli.Tests.Commands;

public sealed class AnalyzeCommandTests
{
    private const string Markovian = "analyze --load 0.9 --service exp(mean=20ms) ";

    // No formula covers this queue, so its figures are simulated.
    private const string General = "analyze --arrivals weibull(shape=0.7,mean=1) --service lognormal(mean=2,cv=1) --servers 3 --discipline srpt ";

    [Fact]
    public void AClosedFormComesInSecondsUnderEverySpellingAsked()
    {
        var figures = FiguresOf(Tool.Json(Markovian + "--ask sojourn.mean,Sojourn.Mean --ask wait.tail(200ms) --ask wait.tail(0.2) --ask sojourn.mean"));
        Assert.Equal(["sojourn.mean", "Sojourn.Mean", "wait.tail(200ms)", "wait.tail(0.2)"], figures.Select(figure => figure.Key));
        Assert.All(figures, figure => Assert.Equal("exact", (string?)figure.Value!["method"]));
        Assert.Equal(0.2, (double)figures["Sojourn.Mean"]!["value"]!, 1e-12);
        Assert.Equal(0.9 / Math.E, (double)figures["wait.tail(200ms)"]!["value"]!, 1e-12);
    }

    [Fact]
    public void TheTableShowsLawsAsWrittenAndAlwaysTheLoad()
    {
        var lines = Tool.Run("analyze --arrivals det(20ms) --service lognormal(median=12ms,p99=90ms) --servers 2 --size 5ms --ask load").Lines;
        Assert.Equal(
            ["Arrivals  det(20ms), rate 50/s", "Service   lognormal(median=12ms,p99=90ms), mean 17.46 ms", "Queue     2 servers, load 0.4365", "Given     size 5 ms, for sojourn, wait and slowdown"],
            lines[..4]);
        Assert.Equal("Arrivals  poisson(rate=0.166667)", Tool.Run("analyze --arrivals poisson(9) --load 0.5 --service det(3) --ask load").Lines[0]);
    }

    [Fact]
    public void AnOverloadedQueueIsAnAnswer()
    {
        var result = Tool.Json(Markovian + "--load 1.2")["results"]![0]!;
        Assert.Equal((false, "Infinity"), ((bool?)result["stable"], (string?)result["figures"]!["sojourn.mean"]!["value"]));
        Assert.Contains("\nUnstable: the load is 1.2, ", Tool.Run(Markovian + "--load 1.2 --discipline fcfs,ps").Output);
    }

    [Fact]
    public void AWarningGoesToTheErrorStreamOnce()
    {
        var outcome = Tool.Run("analyze --load 0.5 --service pareto(shape=1.5,mean=1) --discipline fcfs,lcfs --ask wait.mean --format csv");
        Assert.Equal((0, 3), (outcome.ExitCode, outcome.Lines.Length));
        Assert.StartsWith("warning (infinite-variance): wait.mean", Assert.Single(outcome.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public void AForcedMethodSkipsDefaultsButNotWhatWasAsked()
    {
        Assert.Equal(["utilization"], FiguresOf(Tool.Json(General + "--method exact")).Select(figure => figure.Key));
        Assert.Contains("--method exact does not give sojourn.mean, ", Tool.Run(General + "--method exact").Output);
        Tool.Run(General + "--method exact --ask sojourn.mean").AssertRefused("simulation");
    }

    [Fact]
    public void AForcedMethodThatGivesNoDefaultFigureIsRefused() =>
        Tool.Run(General + "--patience det(1) --method exact").AssertRefused("--method exact does not give", "--method simulation");

    [Fact]
    public void TheOutputDependsOnTheSeedButNotOnTheThreads()
    {
        var first = Tool.Run(General + "--jobs 2e4 --format json --threads 1");
        Assert.Equal("simulation", (string?)FiguresOf(first.Json)["sojourn.p99"]!["method"]);
        Assert.Equal(first, Tool.Run(General + "--jobs 2e4 --format json --threads 3"));
        Assert.NotEqual(first.Output, Tool.Run(General + "--jobs 2e4 --format json --seed 2").Output);
    }

    [Fact]
    public void AnInterruptedRunPrintsWhatItHasWithAWarning()
    {
        using var interruption = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        var outcome = new Tool { CancellationToken = interruption.Token }.Call(General + "--discipline ps --jobs 1e13 --format json");
        Assert.Equal(["srpt", "ps"], outcome.Json["results"]!.AsArray().Select(result => (string?)result!["discipline"]));
        Assert.Equal("exact", (string?)FiguresOf(outcome.Json)["utilization"]!["method"]);
        Assert.Contains("warning (not-converged)", outcome.Error);
    }

    [Fact]
    public void ATraceOnStandardInputIsReplayed()
    {
        // The second job waits 2 s for the first, and takes 1 s.
        var document = new Tool { Input = "time,duration_s\n0,3\n1,1\n10,3\n" }.Call("analyze - --format json").Json;
        Assert.Equal(("trace", "trace", 3), ((string?)document["model"]!["arrivals"], (string?)document["model"]!["service"], (int)document["trace"]!["jobs"]!));
        Assert.Equal(("replay", 3.0), ((string?)FiguresOf(document)["sojourn.mean"]!["method"], (double)FiguresOf(document)["sojourn.mean"]!["value"]!));
    }

    [Fact]
    public void TheExampleTraceFitsEightyColumnsUnderEveryDiscipline()
    {
        var outcome = new Tool { Columns = 80 }.Call("analyze --servers 4 --discipline all", Tool.Example("requests.csv"));
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.All(outcome.Lines, line => Assert.True(line.Length <= 80, line));
        Assert.DoesNotContain("backlog", outcome.Output);
    }

    [Fact]
    public void AnOverloadedReplaySaysHowManyServersWouldKeepUp() => Assert.Contains("--servers 4", Tool.Run("analyze", Tool.Example("requests.csv")).Output);

    [Fact]
    public void ATraceFlagWithoutATraceIsRefused() => Tool.Run(Markovian + "--duration @ms").AssertRefused("--duration", "no trace");

    [Fact]
    public void TheAnswerFlagsReachTheOptions()
    {
        string[] line = "analyze --method Bound --precision 5% --time-limit 2min --jobs 2e7 --seed 9007199254740993 --threads 3 --size 5ms --at-time 1h --at-job 4".Split(' ');
        var call = new Invocation(line, ParsedLine.Parse(App.Commands[0], line), new Terminal(() => Stream.Null, TextWriter.Null, TextWriter.Null), CancellationToken.None);
        var expected = new AnalysisOptions
        {
            Method = Method.Bound,
            Precision = 0.05,
            TimeLimit = TimeSpan.FromMinutes(2),
            Jobs = 20_000_000,
            Seed = 9007199254740993,
            Threads = 3,
            Size = 0.005,
            AtTime = 3600,
            AtJob = 4,
            Progress = call.Progress,
        };
        Assert.Equal(expected, AnswerFlags.Options(call));
    }

    private static JsonObject FiguresOf(JsonNode document) => document["results"]![0]!["figures"]!.AsObject();
}
