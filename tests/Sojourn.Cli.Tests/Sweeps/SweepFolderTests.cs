using System.Text.Json.Nodes;

namespace Sojourn.Cli.Tests.Sweeps;

public sealed class SweepFolderTests : IDisposable
{
    // Exact, simulated, unstable and failing points.
    private const string Mixed = "sweep --service exp(mean=20ms) --servers 2 --vary load=0.5,1.2,-1 --vary discipline=fcfs,srpt --ask sojourn.mean,sojourn.p90 --jobs 1e4";
    private const string Plain = "sweep --service exp(mean=1) --vary load=0.1:0.6:0.1 --ask jobs.mean";

    private readonly ScratchFolder scratch = new();

    private string Folder => scratch.PathOf("out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task SharesStartedAtOnceMergeIntoTheOutputOfOneProcess()
    {
        var shares = await Task.WhenAll(Enumerable.Range(1, 8).Select(index => Task.Factory.StartNew(() => Store($"{Mixed} --shard {index}/8"), TaskCreationOptions.LongRunning)));
        Assert.All(shares, share => Assert.Equal(0, share.ExitCode));
        Assert.All(["table", "json", "csv", "markdown"], format => Assert.Equal(Tool.Run($"{Mixed} --format {format}"), Merge($"--format {format}")));
    }

    [Fact]
    public void MergeNeedsNoInputFiles()
    {
        string trace = scratch.Write("log.csv", "time,duration\n0,2\n1,2\nbad,row\n3,1\n5,1\n"), samples = scratch.Write("patience.csv", "seconds\n0.5\n9\n");
        string[] formats = ["table", "json"];
        var direct = formats.Select(format => Tool.Run($"sweep --vary servers=1,2 --format {format}", trace, "--patience", $"empirical('{samples}')")).ToArray();
        Assert.Equal(direct[0], Store("sweep --vary servers=1,2", trace, "--patience", $"empirical('{samples}')"));
        File.Delete(trace);
        File.Delete(samples);
        Assert.Equal(direct, formats.Select(format => Merge($"--format {format}")));
        Assert.Contains("skipped-rows", direct[0].Error);
    }

    [Fact]
    public void MergeNamesTheMissingPoints()
    {
        Store(Plain + " --shard 1/2");
        Merge().AssertRefused("3 of 6 points are missing", "2: load=0.2", "3: load=0.3", "6: load=0.6");
        var partial = Merge("--partial --format csv");
        Assert.Equal(["load", "0.1", "0.4", "0.5"], partial.Lines.Select(line => line.Split(',')[0]));
        Assert.Contains("missing-points", partial.Error);
    }

    [Fact]
    public void StoredPointsAreNotRunAgain()
    {
        Store(Plain);
        Edit("points/000002.json", point => point["figures"]![0]!["how"] = "from the folder");
        var again = Store(Plain + " --threads 1 --seed 1 --discipline fifo --format json");
        Assert.Contains("from the folder", again.Output);
        Assert.Contains("6 of 6 points are stored already", again.Error);
    }

    [Fact]
    public void DamagedAndStrayFilesCostOnlyTheirOwnPoints()
    {
        string whole = Store(Plain).Output, text = File.ReadAllText(In("points/000001.json"));
        File.WriteAllText(In("points/000001.json"), text[..(text.Length / 2)]);
        File.WriteAllBytes(In("points/000002.json"), new byte[500]);
        File.WriteAllText(In("points/000003.json"), text);
        Edit("points/000004.json", point => point["sweep"] = "another");
        Edit("points/000005.json", point => point["figures"]![0]!.AsObject().Remove("value"));
        File.WriteAllText(In("points/000006.json.0123.tmp"), "{");
        File.WriteAllText(In("points/000007.json"), text);
        File.WriteAllText(In("notes.txt"), "mine");
        Merge().AssertRefused("5 of 6 points");
        Assert.Equal(whole, Store(Plain).Output);
        Assert.Equal(whole, Merge().Output);
    }

    [Fact]
    public void ADamagedManifestIsRestoredByItsOwnSweepAlone()
    {
        string whole = Store(Plain).Output;
        File.WriteAllText(In("sweep.json"), "{\"kind\": \"sojourn-sw");
        Merge().AssertRefused("no sound sweep.json");
        Store(Plain + " --seed 2").AssertRefused("does not hold this sweep");
        Assert.Contains("6 of 6", Store(Plain).Error);
        Assert.Equal(whole, Merge().Output);
    }

    [Fact]
    public void AWriteThatFailsStopsTheSweepAndLosesNothing()
    {
        Store(Plain + " --shard 7/7");
        Directory.CreateDirectory(In("points/000003.json"));
        Store(Plain + " --threads 1").AssertRefused("Cannot write to", "the same command carries on");
        Assert.Equal(["000001.json", "000002.json"], Directory.GetFiles(In("points")).Select(Path.GetFileName).Order());
        Directory.Delete(In("points/000003.json"));
        Assert.Equal(Tool.Run(Plain).Output, Store(Plain).Output);
    }

    [Theory]
    [InlineData("--seed 2", "seed (1 there, 2 here)")]
    [InlineData("--servers 2", "servers (not set there, 2 here)")]
    [InlineData("--service det(1)", "service")]
    [InlineData("--discipline ps", "discipline")]
    [InlineData("--vary speed=1,2", "what is varied")]
    [InlineData("--ask loss", "the figures")]
    [InlineData("--method exact", "method")]
    [InlineData("--precision 0.1", "precision")]
    [InlineData("--time-limit 1s", "time-limit")]
    [InlineData("--jobs 100", "jobs")]
    [InlineData("--size 1", "size")]
    [InlineData("--at-time 1", "at-time")]
    [InlineData("--at-job 1", "at-job")]
    public void ADifferentSweepIsRefused(string change, string difference)
    {
        Store(Plain + " --shard 1/6");
        Store($"{Plain} {change}").AssertRefused("holds a different sweep", difference);
        Assert.Single(Directory.GetFiles(In("points")));
    }

    [Fact]
    public void TheContentOfInputFilesCountsAndATracesNameDoesNot()
    {
        const string Log = "time,duration_s\n0,2\n1,2\n";
        string[] patience = ["--vary", $"patience=never,empirical('{scratch.Write("patience.csv", "seconds\n1\n2\n")}')"];
        Assert.Equal(0, Store("sweep", [scratch.Write("a.csv", Log), .. patience]).ExitCode);
        Assert.Equal(0, Store("sweep", [scratch.Write("b.csv", Log), .. patience]).ExitCode);
        Store("sweep", [scratch.Write("a.csv", Log.Replace("1,2", "1,3")), .. patience]).AssertRefused("the jobs of the trace");
        scratch.Write("patience.csv", "seconds\n1\n3\n");
        Store("sweep", [scratch.PathOf("b.csv"), .. patience]).AssertRefused("the samples");
    }

    [Theory]
    [InlineData("thesis.tex", "words")]
    [InlineData("sweep.json", "{\"format\": 7}")]
    [InlineData("sweep.json", "null")]
    public void AForeignFolderIsRefusedAndUntouched(string name, string text)
    {
        Directory.CreateDirectory(Folder);
        File.WriteAllText(In(name), text);
        Store(Plain).AssertRefused("is not empty");
        Merge().AssertRefused("is not a sweep's folder");
        Assert.Equal(text, File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(Folder))));
    }

    [Fact]
    public void AFolderWhoseFirstProcessDiedAtOnceIsTaken()
    {
        Directory.CreateDirectory(Folder);
        File.WriteAllText(In("sweep.json.0123.tmp"), "{");
        Assert.Equal(Tool.Run(Plain), Store(Plain));
    }

    [Fact]
    public void ANewerFormatIsRefusedWhateverElseItHolds()
    {
        Directory.CreateDirectory(Folder);
        File.WriteAllText(In("sweep.json"), """{ "kind": "sojourn-sweep", "format": 2, "definition": 5 }""");
        Assert.All([Store(Plain), Merge()], outcome => outcome.AssertRefused("has format 2", "Update Sojourn"));
    }

    [Fact]
    public void PointsOfSeveralVersionsAreKeptWithAWarning()
    {
        Store(Plain + " --shard 1/2");
        Edit("points/000001.json", point => point["version"] = "0.0.1");
        Assert.All([Store(Plain), Merge()], outcome => Assert.Contains("warning (mixed-versions)", outcome.Error));
    }

    // Never regenerate this folder: it stands for what users have on their disks.
    [Fact]
    public void AFolderOfFormatOneMergesAndCarriesOn()
    {
        string sample = Path.Combine(AppContext.BaseDirectory, "Sweeps", "Samples", "format-1");
        Directory.CreateDirectory(In("points"));
        foreach (string file in Directory.GetFiles(sample, "*", SearchOption.AllDirectories))
        {
            File.Copy(file, In(Path.GetRelativePath(sample, file)));
        }

        var results = Merge("--format json").Json["results"]!.AsArray();
        Assert.Equal([true, true, false, false, null, null], results.Select(row => (bool?)row!["stable"]));
        Assert.Equal(0.02 / (1 - 0.5 * 0.5), (double)results[0]!["figures"]!["sojourn.mean"]!["value"]!, 1e-15);
        Assert.Equal("simulation", (string?)results[1]!["figures"]!["sojourn.p90"]!["method"]);
        Assert.Equal("Infinity", (string?)results[2]!["figures"]!["sojourn.mean"]!["value"]);
        Assert.Contains("must be positive", (string?)results[5]!["error"]);

        File.Delete(In("points/000003.json"));
        Assert.Contains("5 of 6 points are stored already", Store(Mixed).Error);
        Assert.Equal(6, Merge("--format json").Json["results"]!.AsArray().Count);
    }

    private string In(string name) => Path.Combine(Folder, name);

    private Outcome Store(string line, params string[] more) => Tool.Run(line, [.. more, "--out", Folder]);

    private Outcome Merge(string flags = "") => Tool.Run($"merge {flags}", Folder);

    private void Edit(string name, Action<JsonNode> change)
    {
        var json = JsonNode.Parse(File.ReadAllText(In(name)))!;
        change(json);
        File.WriteAllText(In(name), json.ToJsonString());
    }
}
