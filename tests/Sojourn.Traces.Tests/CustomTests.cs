using static Sojourn.Traces.Tests.Logs;

namespace Sojourn.Traces.Tests;

/// <summary>What a file leaves open is read by custom and said, warned of, or refused.</summary>
public class CustomTests
{
    [Theory]
    [InlineData("arrival_s|duration_s\n0|4.500\n1|2.250", 4.5, "--decimal comma", false)]
    [InlineData("arrival_s|duration_ms\n0|4.500\n1|2.250", 0.0045, "--decimal comma", true)]
    [InlineData("arrival_s\tduration_ms\n0\t4.500\n1\t2.250", 0.0045, "--decimal comma", true)]
    [InlineData("arrival_s;duration_s\n0;1,500\n1;2,250", 1.5, "--decimal point", false)]
    [InlineData("arrival_s;duration_ms\n0;1,500\n1;2,250", 0.0015, "--decimal point", true)]
    [InlineData("arrival_s,duration_ms\n0,\"1,500\"\n1,250", 1.5, "--decimal comma", false)]
    [InlineData("Zeit;Dauer (ms)\n14.03.2024 09:00:00;1.250\n14.03.2024 09:00:03;40", 1.25, "--decimal point", false)]
    public void AMarkThatOnlyCustomSettlesIsNamed(string text, double first, string otherwise, bool warns)
    {
        var log = Read(text);
        Assert.Equal(first, log.Trace.Durations.Span[0]);
        Assert.Contains(otherwise, log.Description);
        Assert.Equal(warns ? ["assumed-decimal"] : [], Codes(log));
    }

    [Theory]
    [InlineData("arrival_s|duration_ms\n0|4.500\n1|0.250")]
    [InlineData("arrival_s,duration_ms\n0,4.500\n1.5,2.250")]
    [InlineData("arrival_s,duration_ms\n0,4.500\n1,2.250")]
    [InlineData("arrival_s;duration_ms\n0;4,500\n1;0,250")]
    public void AMarkThatTheFileShowsNeedsNoWord(string text) => Assert.DoesNotContain("--decimal", Read(text).Description);

    [Theory]
    [InlineData("arrival|duration_ms\n0|4.500\n1|250")]
    [InlineData("arrival;duration_ms\n0;1,500\n1;250")]
    [InlineData("Gaps, in seconds\n1,5\n2,25")]
    [InlineData("Arrivals, March 2024\n1,5\n2,25")]
    public void AMarkWithoutACustomIsRefused(string text) => Assert.Contains("--decimal", Refusal(text));

    [Theory]
    [InlineData("Load test, run 3")]
    [InlineData("Checkout latency, Tuesday")]
    [InlineData("Arrivals, in seconds")]
    [InlineData("Start, first 10 minutes")]
    public void ATitleWithACommaIsNoHeader(string title)
    {
        Assert.Contains("Line 1 was taken for a title", IsClean(Read(title + "\n0,1.5\n1,0.25\n1.25,2\n5,0.5")).Description);
        IsClean(Read(title + "\n" + Clean));
    }

    [Theory]
    [InlineData("arrival time, service time\n0,1.5\n1,0.25\n1.25,2\n5,0.5")]
    [InlineData("arrival, duration in ms, user agent\n0,1500,a\n1,250,a\n1.25,2000,a\n5,500,a")]
    public void AHeaderMayHaveSpacesAfterItsCommas(string text) => Assert.DoesNotContain("title", IsClean(Read(text)).Description);

    [Fact]
    public void ALoggersStampsMayBeEnds() =>
        Assert.Contains("--time-is end", Read("""{"level":"info","ts":1710316800.5,"msg":"handled request","duration":0.25}""").Description);
}
