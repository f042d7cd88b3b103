namespace Sojourn.Cli.Tests.Shell;

public sealed class ProgressBarTests
{
    [Fact]
    public void NothingIsDrawnWhenNobodyWatches() => Assert.Equal("", Draw(isWatched: false, bar => bar.Report(0.5)));

    [Fact]
    public void AStepFillsItsShareOfTheBarWhichIsWipedAtTheEnd()
    {
        const string Line = "[############        ]  62% srpt (Ctrl-C shows what there is)";
        Assert.Equal($"\r{Line}\r{new string(' ', Line.Length + 2)}\r", Draw(isWatched: true, bar => bar.Part(2, 4, "srpt").Report(0.5)));
    }

    [Fact]
    public void AReportAfterTheEndDrawsNothing() => Assert.Equal("", Draw(isWatched: true, bar =>
    {
        bar.Dispose();
        bar.Report(0.5);
    }));

    private static string Draw(bool isWatched, Action<ProgressBar> report) => new Tool().Capture(terminal =>
    {
        using var bar = new ProgressBar(terminal with { IsWatched = isWatched }, CancellationToken.None) { Interval = TimeSpan.Zero };
        report(bar);
        return 0;
    }).Error;
}
