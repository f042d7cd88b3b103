using System.Net;
using System.Text.RegularExpressions;

namespace Sojourn.Cli.Tests.Report;

public sealed partial class ReportTests : IDisposable
{
    private const string Markovian = "--load 0.5 --service exp(mean=20ms)";

    private readonly ScratchFolder folder = new();

    private string Path => folder.PathOf("report.html");

    [Fact]
    public void TheResultsAreTheSameWithAReport()
    {
        const string line = "analyze --servers 4 --discipline random,ps --format json";
        Assert.Equal(Tool.Run(line, Tool.Example("requests.csv")), Tool.Run(line, Tool.Example("requests.csv"), "--report", Path));
        Assert.Equal([Path], Directory.GetFiles(folder.PathOf("")));
    }

    [Fact]
    public void ThePartsComeInOrder()
    {
        string page = Write("analyze", folder.Write("it's.csv", "time,duration\n0,2\n1,1\nbad,1\n3,4\n"));
        string[] parts = ["<h1>On this trace, sojourn.p99 is 4 s under fcfs.", "Tail of sojourn time", "Slowdown by job size", "Load over time", "Queue over time", ">Results<", ">Model<", ">Methods<", ">Warnings<", @"it'\''s.csv' --report "];
        int[] places = [.. parts.Select(part => page.IndexOf(part, StringComparison.Ordinal))];
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
    }

    [Theory]
    [InlineData($"analyze {Markovian} --discipline fcfs,lcfs-resume --ask sojourn.mean", "<h1>sojourn.mean is 40 ms in every case.")]
    [InlineData("analyze --load 2 --service det(1)", "<h1>The queue is unstable")]
    [InlineData($"analyze {Markovian} --at-time 1s", "Tail of jobs present, 1 s after an empty start")]
    [InlineData("analyze --load 2 --service det(1) --at-job 1 --ask sojourn.mean --jobs 100", "for job 1; in the long run the queue is unstable.")]
    [InlineData($"buffer {Markovian} --loss 1e-6", ">target 1e-6<")]
    [InlineData("plan --arrivals poisson(rate=3) --service exp(mean=1) --find servers --target wait.mean<=0.1", ">unstable<")]
    [InlineData("sweep --service exp(mean=1) --vary load=0.5,0.75,1 --ask sojourn.mean", "from 2 s at load=0.5 under fcfs to 4 s at load=0.75 under fcfs; 1 of the 3 cases is unstable.")]
    [InlineData("sweep --load 0.5 --vary service=exp(mean=1),gamma(shape=2,mean=1) --ask sojourn.mean", "1 is exp(mean=1); 2 is gamma(shape=2,mean=1).")]
    [InlineData($"compare {Markovian} --vs speed=2", "Difference of the tails")]
    [InlineData("order uniform(min=0.5,max=1.5) uniform(min=0,max=2)", "The curves cross near 1 s.")]
    [InlineData("order det(0) det(0)", "are the same law")]
    public void EachCommandSaysWhatItFound(string line, string expected) => Assert.Contains(expected, Write(line));

    [Fact]
    public void LowerLimitsAreNotRanked()
    {
        static ResultRow Row(Discipline discipline, double low) => new(discipline, true, [new("wait.mean", new Answer(low, low, double.PositiveInfinity, Method.Simulation, ""))]);
        Assert.StartsWith("wait.mean is not settled", Cli.Report.Headline.Of(new ResultDocument { Results = { Row(Discipline.Fcfs, 1), Row(Discipline.Ps, 2) } }));
    }

    [Fact]
    public void FitDrawsTheDataAgainstTheFits()
    {
        string page = Write("fit --family exp --servers 4", Tool.Example("requests.csv"));
        Assert.All(["</svg>data<", "</svg>exp (best)<", "share above x"], part => Assert.Contains(part, page));
    }

    [Fact]
    public void MergeDrawsWhatTheSweepDrew()
    {
        static string Charts(string page) => page[page.IndexOf("<figure>", StringComparison.Ordinal)..page.LastIndexOf("</figure>", StringComparison.Ordinal)];
        string swept = Write("sweep --service exp(mean=1) --vary load=0.5,0.75 --ask sojourn.mean --out", folder.PathOf("runs"));
        Assert.Equal(Charts(swept), Charts(Write("merge", folder.PathOf("runs"))));
    }

    [Theory]
    [InlineData("0,0\n")]
    [InlineData("0,1\n0,1\n0,1\n")]
    [InlineData("0,1e-9\n1e6,1e6\n")]
    public void OddTracesAreDrawn(string rows) => Assert.Contains("Queue over time", Write("analyze", folder.Write("odd.csv", "time,duration\n" + rows)));

    [Fact]
    public void ALongTraceMakesALightPage()
    {
        var random = new Random(1);
        string rows = string.Concat(Enumerable.Range(0, 100_000).Select(job => $"{job},{-0.8 * Math.Log(1 - random.NextDouble()):F6}\n"));
        Assert.InRange(Write("analyze", folder.Write("long.csv", "time,duration\n" + rows)).Length, 10_000, 30_000);
    }

    [Fact]
    public void MarkupInNamesIsEscaped()
    {
        Tool.Run("analyze --time 1 --duration 2 --report", Path, folder.Write("a&b.csv", "time,<script>\n0,1\n1,1\n"));
        Assert.All(["a&amp;b.csv", "&lt;script&gt;"], part => Assert.Contains(part, File.ReadAllText(Path)));
        Assert.DoesNotContain("<script", File.ReadAllText(Path));
    }

    [Fact]
    public void AnInterruptedRunStillHasItsPage()
    {
        new Tool { CancellationToken = new(canceled: true) }.Call($"analyze {Markovian} --report", Path);
        Assert.Contains("interrupted, so there are no charts", File.ReadAllText(Path));
    }

    // The model is missing too, so these show that the path is looked at first.
    [Theory]
    [InlineData("", "is a folder")]
    [InlineData("report.csv", "must end in .html")]
    [InlineData("missing/report.html", "does not exist")]
    public void ABadPathIsRefusedBeforeTheWork(string name, string cause) => Tool.Run("analyze --report", folder.PathOf(name)).AssertRefused("--report", cause);

    [Fact]
    public void AnInputIsNeverOverwritten()
    {
        const string jobs = "time,duration\n0,1\n";
        Tool.Run("analyze", folder.Write("report.html", jobs), "--report", Path).AssertRefused("may be an input");
        Assert.Equal(jobs, File.ReadAllText(Path));
    }

    [Fact]
    public void AFailedRunLeavesTheOldReport()
    {
        string old = Write("order det(1) det(2)");
        Tool.Run("order det(1) nonsense --report", Path).AssertRefused();
        Assert.Equal(old, WebUtility.HtmlDecode(File.ReadAllText(Path)));
        Assert.NotEqual(old, Write("order det(1) det(3)"));
    }

    public void Dispose() => folder.Dispose();

    [GeneratedRegex("NaN|Infinity|∞")]
    private static partial Regex NoNumber();

    private string Write(string line, params string[] more)
    {
        var outcome = Tool.Run(line, [.. more, "--report", Path]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        string page = WebUtility.HtmlDecode(File.ReadAllText(Path));
        Assert.DoesNotMatch(NoNumber(), page);
        return page;
    }
}
