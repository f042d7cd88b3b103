using System.Text.Json.Nodes;

namespace Sojourn.Cli.Tests.Sweeps;

public sealed class SweepCommandTests
{
    private const string Mm1 = "sweep --service exp(mean=1) ";

    [Fact]
    public void TheLastAxisChangesFastestAndARangeEndsOnItsEnd()
    {
        var results = Results(Mm1 + "--vary load=0.1:0.7:0.2 --vary discipline=fcfs,ps --ask sojourn.mean");
        Assert.Equal([0.1, 0.1, 0.3, 0.3, 0.5, 0.5, 0.7, 0.7], results.Select(row => (double)row["point"]!["load"]!));
        Assert.Equal(["fcfs", "ps"], results[6..].Select(row => (string?)row["discipline"]));
        Assert.All(results, row => Assert.Equal(1 / (1 - (double)row["point"]!["load"]!), Value(row, "sojourn.mean"), 1e-12));
    }

    [Fact]
    public void ParametersOfALawVaryAndTimesComeBackInSeconds()
    {
        var results = Results("sweep --load 0.5 --service lognormal(mean=1,cv=1) --vary service.mean=10ms:20ms:10ms --vary service.cv=1,3 --ask wait.mean");
        Assert.Equal([0.01, 0.01, 0.02, 0.02], results.Select(row => (double)row["point"]!["service.mean"]!));

        // Pollaczek-Khinchine at load 1/2: mean × (1 + cv²) / 2.
        Assert.Equal([0.01, 0.05, 0.02, 0.1], results.Select(row => Math.Round(Value(row, "wait.mean"), 12)));
    }

    [Fact]
    public void AParameterAppliesToEachLawWhateverTheOrderOfTheFlags() => Assert.Equal(
        [2, 1.5],
        Results("sweep --load 0.5 --vary service.mean=2 --vary service=exp(mean=1),erlang(k=2,mean=1) --ask wait.mean").Select(row => Math.Round(Value(row, "wait.mean"), 12)));

    [Fact]
    public void TheArrivalRateVariesWithoutNamingPoisson() =>
        Assert.Equal([0.25, 0.5], Results(Mm1 + "--vary arrivals.rate=15/min,0.5 --ask load").Select(row => Value(row, "load")));

    [Fact]
    public void TheLoadIsSetAtEachPointAndPeopleAreToldSo()
    {
        const string Line = Mm1 + "--load 0.5 --vary servers=1,4 --ask load";
        Assert.Equal([0.5, 0.5], Results(Line).Select(row => Value(row, "load")));
        Assert.Contains("The load is set at each point", Tool.Run(Line).Output);
        Assert.Equal("""{"service":"exp(mean=1)","load":0.5}""", Tool.Json(Line)["model"]!.ToJsonString());
    }

    [Fact]
    public void UnstableAndFailingPointsAreRowsThatSaySo()
    {
        var outcome = Tool.Run(Mm1 + "--vary load=1.5,-1 --ask jobs.mean --format csv");
        Assert.Equal(
            [
                "load,discipline,stable,jobs.mean,jobs.mean.low,jobs.mean.high,jobs.mean.method,error,warnings",
                "1.5,fcfs,false,Infinity,Infinity,Infinity,exact,,",
                "-1,fcfs,,,,,,\"'--vary load must be positive, but is -1.\",",
            ],
            outcome.Lines);
        Assert.Contains("warning (failed-points): 1 of 2", outcome.Error);
    }

    [Fact]
    public void DefaultFiguresSuitAllThePoints() =>
        Assert.All(Results(Mm1 + "--load 0.5 --vary capacity=none,1"), row => Assert.NotNull(row["figures"]!["loss"]));

    [Fact]
    public void ASimulatedPointIsWhatAnalyzeGivesOnAnyNumberOfThreads()
    {
        const string Rest = " --service exp(mean=1) --discipline fcfs,ps --method simulation --jobs 2e4 --seed 7 --ask sojourn.p90";
        var results = Results("sweep --vary load=0.3,0.6 --threads 1" + Rest);
        Assert.Equal(Tool.Run("sweep --vary load=0.3,0.6 --threads 1 --format json" + Rest), Tool.Run("sweep --vary load=0.3,0.6 --threads 9 --format json" + Rest));
        Assert.Equal(Tool.Json("analyze --load 0.6" + Rest)["results"]![1]!["figures"]!.ToJsonString(), results[3]["figures"]!.ToJsonString());
    }

    [Fact]
    public void ATraceIsReadOnceEvenFromStandardInput()
    {
        var json = new Tool { Input = "time,duration_s\n0,2\n1,2\n" }.Call("sweep - --vary servers=1:2 --ask wait.max --format json").Json;
        Assert.Equal([1, 0], json["results"]!.AsArray().Select(row => Value(row!, "wait.max")));
        Assert.Equal(2, (int)json["trace"]!["jobs"]!);
    }

    [Fact]
    public void AWarningNamesItsPoint()
    {
        var outcome = Tool.Run("sweep --load 0.5 --service pareto(shape=3,mean=1) --vary service.shape=5,1.5 --ask wait.mean --format csv");
        Assert.Contains("warning (infinite-variance): At service.shape=1.5: ", outcome.Error);
        Assert.Equal(["", "infinite-variance"], outcome.Lines[1..].Select(line => line.Split(',')[^1]));
    }

    [Theory]
    [InlineData("--load 0.5", "Say what to vary")]
    [InlineData("--vary load=0.1 --vary LOAD=0.2", "twice")]
    [InlineData("--vary load=0.001:1:0.001 --vary servers=1:1000", "1,000,000 points")]
    [InlineData("--load 0.5 --vary service.cv=1,2", "cv")]
    [InlineData("--load 0.5 --vary arrivals.rate=1,2", "would change nothing")]
    [InlineData("--vary load=0.5,0.6 --method replay", "Every point failed")]
    [InlineData("--vary load=0.5 --shard 0/2", "I in --shard")]
    [InlineData("--vary load=0.5 --shard 3/2", "at most 2")]
    [InlineData("--vary load=0.5 --shard 2", "I/N")]
    public void ASweepThatCannotWorkIsRefused(string flags, string message) => Tool.Run(Mm1 + flags).AssertRefused(message);

    private static JsonNode[] Results(string line) => [.. Tool.Json(line)["results"]!.AsArray().Select(row => row!)];

    private static double Value(JsonNode row, string figure) => (double)row["figures"]![figure]!["value"]!;
}
