using System.Text.Json.Nodes;

namespace Sojourn.Cli.Tests.Input;

public class TraceFlagsTests
{
    private const string Log = "timestamp,kind,duration_ms\n2024-03-13T08:00:00Z,a,1500\n2024-03-13T08:00:01Z,b,250\noops,a,1\n2024-03-13T08:00:05Z,a,500\n";

    [Fact]
    public void JsonSaysHowStandardInputWasRead()
    {
        var json = Analyze(Log, "--format json").Json;
        const string Expected = """
            {
              "file": "-", "jobs": 3, "skipped": 1, "format": "CSV",
              "time": { "column": "timestamp", "unit": "dates with offsets", "is": "start" },
              "duration": { "column": "duration_ms", "unit": "ms" },
              "first": "2024-03-13T08:00:00Z", "last": "2024-03-13T08:00:05Z", "span": 5, "notes": []
            }
            """;
        Assert.Equal(JsonNode.Parse(Expected)!.ToJsonString(), json["trace"]!.ToJsonString());
        Assert.Equal("skipped-rows", (string?)json["warnings"]![0]!["code"]);
    }

    [Theory]
    [InlineData(Log, "--where kind=a --where kind!=c --from 1s", "jobs", "1")]
    [InlineData(Log, "--to 4s --time-is end --spread", "jobs", "2")]
    [InlineData("a;b;c\n01/02/2024 10:00;1.500;x\n01/03/2024 10:00;2;y", "--time a --duration b --duration-unit ms --decimal comma --date-order mdy --zone +01:00", "first", "2024-01-02T09:00:00Z")]
    [InlineData("3\n1\n2", "--gaps --time-unit min --service det(1) --encoding utf-8", "span", "180")]
    [InlineData("a,b,c\n0,1,2\n4,5,6", "--time a --start b --end c", "span", "4")]
    public void FlagsReachTheReader(string log, string flags, string member, string value) =>
        Assert.Equal(value, Analyze(log, flags + " --format json").Json["trace"]![member]!.ToString());

    [Fact]
    public void RefusalsNameTheFix()
    {
        Analyze(Log, "--strict").AssertRefused("Line 4", "--strict");
        Analyze(Log, "--time-is middle").AssertRefused("start", "end");
        Analyze("timestamp,bytes\n0,5\n1,6", "").AssertRefused("'bytes'", "--duration", "--service");
    }

    [Theory]
    [InlineData("table")]
    [InlineData("markdown")]
    [InlineData("csv")]
    public void TextFromTheFileStaysText(string format)
    {
        var outcome = Analyze("arrival,<b>\u001B[2J</b> duration\n0,1\n1,\u001B]0;x\u0007<i>\n2,1", "--format " + format);
        Assert.Equal(0, outcome.ExitCode);
        Assert.DoesNotContain(outcome.Output + outcome.Error, c => char.IsControl(c) && c is not ('\n' or '\r'));
        Assert.True(format == "table" || !outcome.Output.Contains("<b>", StringComparison.Ordinal));
    }

    [Fact]
    public void AnEmpiricalLawWarnsOfItsFile()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("sizes.txt", "size\n1\nn/a\n3\n");
        var json = Tool.Json("analyze --load 0.5 --ask wait.mean --service", $"empirical('{path}')");
        Assert.Equal(1.25, (double)json["results"]![0]!["figures"]!["wait.mean"]!["value"]!, 1e-12);
        Assert.Equal(["skipped-rows", "assumed-unit"], json["warnings"]!.AsArray().Select(warning => (string?)warning!["code"]));
    }

    [Fact]
    public void OrderWarnsOfAnEmpiricalLawsFileToo()
    {
        using var folder = new ScratchFolder();
        var json = Tool.Json("order det(2)", $"empirical('{folder.Write("sizes.txt", "size\n1\n3\n")}')");
        Assert.Equal("assumed-unit", (string?)Assert.Single(json["warnings"]!.AsArray())!["code"]);
    }

    private static Outcome Analyze(string log, string flags) => new Tool { Input = log }.Call($"analyze - --ask sojourn.mean {flags}");
}
