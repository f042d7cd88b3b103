using static Sojourn.Traces.Tests.FormatTests;
using static Sojourn.Traces.Tests.Logs;

namespace Sojourn.Traces.Tests;

/// <summary>What real programs write beyond the plain form of their formats.</summary>
public class QuirkTests
{
    private const string JMeter = "timeStamp,elapsed,label,responseCode,responseMessage,threadName\n";
    private const string Transaction = "1710316800000,1500,Login,200,\"Number of samples in transaction : 2, number of failing samples : 0\",T 1-1\n";

    [Fact]
    public void JMeterTransactionsAndSubSamplesAreNotCountedTwice()
    {
        const string Text = JMeter + "1710316800000,1000,Home,200,OK,T 1-1\n1710316800000,400,Home-0,302,Found,T 1-1\n1710316800400,600,Home-1,200,OK,T 1-1\n"
            + "1710316801000,500,Home-2,200,OK,T 1-1\n" + Transaction;

        // Home-2 starts once Home has ended, so it is a sampler of its own.
        Has(Read(Text), [0, 1], [1, 0.5]);
        Has(Read(Text, new() { Where = ["label=Login"] }), [0], [1.5]);
        Has(Read(JMeter + Transaction), [0], [1.5]);
    }

    [Fact]
    public void StampsThatASpreadsheetRoundedAreRefused() =>
        Assert.Contains("rounded", Refusal(JMeter + "1.71041E+12,10,a,200,OK,T\n1.71042E+12,20,a,200,OK,T"));

    [Fact]
    public void SacctStatesMayBeShortAndSeveralMeanThatAJobNeverRan() => Has(
        Read("JobID|Submit|ElapsedRaw|State\n1|0|60|CD\n2|1|0|PD\n3|2|0|DEADLINE\n4|3|0|REVOKED\n5|4|0|BOOT_FAIL\n6|5|0|CANCELLED by 7\n7|6|0|FAILED\n8|7|30|DEADLINE\n9|8|9|R"),
        [0, 6, 1], [60, 0, 30], skipped: 1);

    [Theory]
    [InlineData("JobID|JobName|User", "12345678_10|sim|ann", "12345678_10+|python|", false)]
    [InlineData("JobID|JobName", "12345678_10|sim", "12345678_10+|batch", true)]
    [InlineData("JobName|Partition", "sim|gpu", "python|", false)]
    [InlineData("JobName", "sim", "extern", true)]
    public void SacctStepsAreKnownWithoutTheirIds(string header, string job, string step, bool inDoubt)
    {
        var log = Read($"{header}|Submit|Elapsed|State\n{job}|2024-03-14T09:00:00|00:02:00|COMPLETED\n{step}|2024-03-14T09:00:05|00:02:00|COMPLETED");
        Assert.Equal(inDoubt ? ["job-steps"] : [], Codes(Has(log, [0], [120])));
    }

    [Fact]
    public void SacctStepsAreLeftOutWithoutAHeader() =>
        Has(Read("7|2024-03-14T09:00:00|00:02:00\n7.batch|2024-03-14T09:00:05|00:02:00\n7.0|2024-03-14T09:00:06|00:01:00", new() { Time = "2", Duration = "3" }), [0], [120]);

    [Fact]
    public void AnIisLogFromAGermanSpreadsheetIsStillInMilliseconds() =>
        Has(Read("date;time;cs-method;time-taken\n14.03.2024;09:00:02;GET;1.250\n14.03.2024;09:00:04;GET;250"), [0, 3], [1.25, 0.25]);

    [Fact]
    public void AQuoteInAnIisFieldStaysThere() =>
        Has(Read("#Fields: date time cs-uri-query cs(User-Agent) time-taken\n2024-02-01 10:00:02 q=\"x \"odd 1000\n2024-02-01 10:00:04 - \"a b\" 2000"), [0, 1], [1, 2]);

    [Fact]
    public void TheKubernetesIngressHasItsRequestTimeBeforeTheUpstream()
    {
        static string Ending(string time) => $"400 {time} [default-web-80] [] 192.0.2.4:8080 612 0.100 200 9fa0c";
        Has(Read(Access(Ending("1.000"), Ending("3.000"), Ending("0.250"))), [0, 1, 7.75], [3, 1, 0.25]);
    }

    [Fact]
    public void OtherNumbersInAnAccessLogAreNotTakenForItsCustomaryTime()
    {
        Has(Read(Access("\"2.75\"", "\"-\"", "\"3.10\"")), [0, 1, 6], []);
        Assert.Contains("--duration 11", Refusal(Access("0.500 1.000", "2.000 3.000", "0.100 0.250")));
        Assert.Contains("assumed-unit", Codes(Read(Access("12", "340", "1250"))));
        Assert.Contains("assumed-unit", Codes(Read("[2024-03-14T09:00:00.000Z] \"GET /a HTTP/1.1\" 200 - 0 100 1250 1249 \"-\" \"curl\"", new() { Duration = "7" })));
    }

    [Theory]
    [InlineData("""[["timestamp","duration_ms"],[1710316800,1500],[1710316801,250]]""")]
    [InlineData("""[{"Timestamp":"\/Date(1710316800000)\/","DurationMs":1500},{"Timestamp":"\/Date(1710316801000)\/","DurationMs":250}]""")]
    [InlineData("""{"log":{"pages":[{"startedDateTime":"2024-03-13T07:00:00Z"}],"entries":[{"startedDateTime":"2024-03-13T08:00:00Z","time":1500},{"startedDateTime":"2024-03-13T08:00:01Z","time":250}]}}""")]
    [InlineData("Fecha;Duración (ms)\n14/03/2024 11:59:59 a. m.;1500\n14/03/2024 12:00:00 p.m.;250")]
    public void ExportsAreReadAsTheyCome(string text) => Has(Read(text, new() { DurationUnit = "ms" }), [0, 1], [1.5, 0.25]);

    [Fact]
    public void RecordsWithoutADurationCanBeLeftOut()
    {
        const string Text = "{\"time\":0}\n{\"time\":1}\n{\"time\":2,\"duration_ms\":250}";
        Assert.Contains("COL!=", Refusal(Text));
        Has(Read(Text, new() { Where = ["duration_ms!="] }), [0], [0.25]);
    }
}
