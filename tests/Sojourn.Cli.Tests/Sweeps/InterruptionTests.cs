using System.Diagnostics;

namespace Sojourn.Cli.Tests.Sweeps;

public sealed class InterruptionTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Folder => scratch.PathOf("out");

    private string FirstPoint => Path.Combine(Folder, "points", "000001.json");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AKilledSweepCarriesOnToTheUninterruptedResult()
    {
        const string Line = "sweep --service exp(mean=1) --vary load=0.3:0.7:0.01 --discipline ps --method simulation --jobs 2e5 --ask sojourn.p90 --format csv";
        using (var process = Process.Start(Child.Of(Child.Sojourn, [.. Line.Split(' '), "--threads", "1", "--out", Folder]))!)
        {
            SpinWait.SpinUntil(() => File.Exists(FirstPoint) || process.HasExited);
            process.Kill();
            process.WaitForExit();
        }

        Tool.Run("merge", Folder).AssertRefused("of 41 points", "missing");
        var resumed = Tool.Run(Line, "--out", Folder);
        Assert.Contains("of 41 points are stored already", resumed.Error);
        Assert.Equal(Tool.Run(Line).Output, resumed.Output);
        Assert.Equal(resumed.Output, Tool.Run("merge --format csv", Folder).Output);
    }

    [Fact]
    public async Task CtrlCKeepsTheFinishedPointAndNotTheOneCutShort()
    {
        // The first point is exact, and the second a simulation that would take days.
        const string Line = "sweep --service exp(mean=1) --load 0.8 --servers 3 --vary discipline=fcfs,srpt --jobs 1e13 --ask sojourn.p90 --threads 2 --format csv --out";
        using var interruption = new CancellationTokenSource();
        var run = Task.Factory.StartNew(() => new Tool { CancellationToken = interruption.Token }.Call(Line, Folder), TaskCreationOptions.LongRunning);
        SpinWait.SpinUntil(() => File.Exists(FirstPoint) || run.IsCompleted);
        await interruption.CancelAsync();
        var outcome = await run;
        Assert.Equal(["discipline", "fcfs"], outcome.Lines.Select(line => line.Split(',')[0]));
        Assert.Contains("Interrupted after 1 of 2 points", outcome.Error);
        Assert.Equal([FirstPoint], Directory.GetFiles(Path.GetDirectoryName(FirstPoint)!));
    }

    [Fact]
    public void CtrlCBeforeAnyPointShowsNothing() =>
        Assert.Equal(130, new Tool { CancellationToken = new(canceled: true) }.Call("sweep --service exp(mean=1) --vary load=0.5").ExitCode);
}
