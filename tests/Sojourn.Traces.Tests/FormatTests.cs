using static Sojourn.Traces.Tests.Logs;

namespace Sojourn.Traces.Tests;

public class FormatTests
{
    public const string Iis = """
        #Software: Microsoft Internet Information Services 10.0
        #Fields: date time cs-method cs-uri-stem sc-status time-taken
        2024-02-01 10:00:02 GET /a 200 1000
        2024-02-01 10:00:03 GET /b 200 3000
        #Software: Microsoft Internet Information Services 10.0
        #Fields: date time time-taken cs-method
        2024-02-01 10:00:09 250 GET
        """;

    public const string Swf = """
        ; Version: 2.2
        ; UnixStartTime: 1700000000
        1   0  5  100 4 -1 -1 4 200 -1 1 1 1 -1 1 -1 -1 -1
        2  10  0   60 1 -1 -1 1 200 -1 0 1 1 -1 1 -1 -1 -1
        2  10  0   20 1 -1 -1 1 200 -1 2 1 1 -1 1 -1 -1 -1
        2  -1  9   40 1 -1 -1 1 200 -1 4 1 1 -1 1 -1 -1 -1
        3  15  7   -1 1 -1 -1 1 200 -1 5 1 1 -1 1 -1 -1 -1
        4  30  1    7 1 -1 -1 1 200 -1 5 1 1 -1 1 -1 -1 -1
        """;

    public const string Sacct = """
        JobID             User              Submit               Start    Elapsed      State 
        ------------ --------- ------------------- ------------------- ---------- ---------- 
        7                  ann 2024-02-01T00:00:00 2024-02-01T00:00:10 2-01:24:56  COMPLETED 
        7.batch                2024-02-01T00:00:10 2024-02-01T00:00:10 2-01:24:56  COMPLETED 
        8_1                bob 2024-02-01T01:00:00 2024-02-01T01:00:00      05:30 CANCELLED+ 
        9                  bob 2024-02-01T02:00:00             Unknown   00:00:00    PENDING 
        10                 bob 2024-02-01T02:00:00 2024-02-01T02:30:00   00:00:00 CANCELLED+ 
        11                 bob 2024-02-01T03:00:00 2024-02-01T03:00:00   00:10:00    RUNNING 
        """;

    public static string Access(params string[] endings) => string.Concat(endings.Zip([2, 3, 9], (ending, second) =>
        $"192.0.2.1 - - [01/Feb/2024:10:00:0{second} +0000] \"GET /a?q=1,2 HTTP/1.1\" 200 512 \"-\" \"a \\\"b\\\" 1.0\" {ending}\n"));

    [Theory]
    [InlineData("""{"ts":0,"dur":1.5}|{"dur":0.25,"ts":1,"tags":[{"ts":9},[2]]}||{"TS":"1.25","dur":"2s"}|{"ts":5,"dur":5e-1,}""")]
    [InlineData("""// exported|[|  {|    "ts": 0,|    "dur": 1.5|  },|{"ts":1,"dur":0.25,"s":"]}\""},{"ts":1.25,"dur":2},|{"ts":5,"dur":0.5},|]|""")]
    [InlineData("""{"count":4,"tags":["x"],"data":{"rows":[{"ts":0,"dur":1.5},{"ts":1,"dur":0.25},{"ts":1.25,"dur":2},{"ts":5,"dur":0.5}]},"more":{}}""")]
    [InlineData("""{|"ts":0,"dur":1.5|}|{|"ts":1,"dur":0.25|}{"ts":1.25,"dur":2} {"ts":5,"dur":0.5}""")]
    [InlineData("""[[0,1.5],[1,0.25],[1.25,2],[5,0.5]]""")]
    [InlineData("""[0,1.5]|[1,0.25]|[1.25,2]|[5,0.5]""")]
    [InlineData("""{"a":{"b":{}},"http":{"latency":"1.5s"},"@timestamp":0}|{"http":{"latency":"250ms"},"@timestamp":1}|{"http":{"latency":"2s"},"@timestamp":1.25}|{"http":{"latency":"0.5s"},"@timestamp":5}""")]
    public void JsonInAnyLayout(string text) => IsClean(Read(text.Replace('|', '\n')));

    [Fact]
    public void ABrokenJsonLineCostsOnlyItselfButACutArrayIsRefused()
    {
        Has(Read("{\"ts\":0,\"dur\n{\"ts\":1,\"dur\":1}\npanic!\n{\"ts\":2,\"dur\":null}\n{\"ts\":3,\"dur\":2}\n{\"ts\":4,\"dur\":2}"), [0, 2, 1], [1, 2, 2], skipped: 3);
        Assert.Contains("cut short", Refusal("[{\"ts\":1,\"dur\":1},{\"ts\":2,\"dur\":1},"));
        Assert.Contains("More JSON", Refusal("[\n{\"ts\":1,\"dur\":1}\n]\n[{\"ts\":2,\"dur\":1}]"));
        Has(Read("[3, 1, 2.5]", new() { Gaps = true }), [3, 1, 2.5], []);
    }

    [Fact]
    public void NginxStampsTheEndInDecimalSeconds()
    {
        Assert.Equal(["response-times"], Codes(Has(Read(Access("1.000", "3.000", "0.250")), [0, 1, 7.75], [3, 1, 0.25])));
        Has(Read(Access("rt=1.000 urt=\"0.9\"", "rt=3.000 urt=\"1.0, 1.9\"", "rt=0.250 urt=\"-\"")), [0, 1, 7.75], [3, 1, 0.25]);
        Has(Read("""
            {"msec":"1706781602.000","request_time":"1.000","upstream_response_time":"0.9"}
            {"msec":"1706781603.000","request_time":"3.000","upstream_response_time":"2.9"}
            """), [0, 1], [3, 1]);
    }

    [Fact]
    public void TwoRequestTimesAreRefusedUntilOneIsChosen()
    {
        string text = Access("1.000 0.900", "3.000 1.000, 1.900", "0.250 -");
        Assert.Contains("--duration 10", Refusal(text));
        Has(Read(text, new() { Duration = "10" }), [0, 1, 7.75], [3, 1, 0.25]);
    }

    [Fact]
    public void ApacheStampsTheStartInMicroseconds()
    {
        Has(Read(Access("1000000", "3000000", "250000")), [0, 1, 6], [1, 3, 0.25]);
        Assert.Contains("--duration-unit", Refusal(Access("1", "3", "0")));
        Has(Read(Access("1", "3", "0"), new() { DurationUnit = "s" }), [0, 1, 6], [1, 3, 0]);
        Has(Read(Access("", "", "")), [0, 1, 6], []);
        Has(Read(Access("1000", "3000", "250"), new() { Where = ["status=200"], TimeIs = TimeIs.End }), [0, 0.998, 6.00275], [0.001, 0.003, 0.00025]);
    }

    [Fact]
    public void IisStampsTheEndInUtcAndMayChangeItsFields()
    {
        var log = Has(Read(Iis, new() { Zone = "Asia/Tokyo" }), [0, 1, 7.75], [3, 1, 0.25]);
        Assert.Equal("2024-02-01T10:00:00Z", log.Reading.First);
        Has(Read("#Version: 1.0\n#Fields: date time time-taken\n2024-02-01\t10:00:02\t1.000\n2024-02-01\t10:00:04\t2.000"), [0, 1], [1, 2]);
    }

    [Theory]
    [InlineData("timeStamp,elapsed,label,responseCode,responseMessage,threadName,dataType,success,Latency\n")]
    [InlineData("")]
    public void JMeterStampsTheStartInMilliseconds(string header)
    {
        var log = Read(header + "1532376558110,1623,\"a,b\",200,OK,T 1-1,text,true,1600\n1532376558105,1514,b,500,Error,T 1-2,text,false,1500\n");
        Assert.Equal(["response-times", "closed-loop"], Codes(Has(log, [0, 0.005], [1.514, 1.623])));
    }

    [Fact]
    public void K6CountsOnlyRequestDurationsAndStampsTheirEnd()
    {
        const string Csv = "metric_name,timestamp,metric_value,status\nhttp_reqs,1633706790,1.000000,200\nhttp_req_duration,1633706790,250.000000,200\n"
            + "vus,1633706791,1.000000,\nhttp_req_duration,1633706792,500.000000,200\ngrpc_req_duration,1633706792,7.000000,0\n";
        Assert.Contains("closed-loop", Codes(Has(Read(Csv), [0, 1.75], [0.25, 0.5])));
        Has(Read(Csv, new() { Where = ["metric_name=grpc_req_duration"] }), [0], [0.007]);
        Has(Read("""
            {"type":"Metric","data":{"name":"http_req_duration","type":"trend"},"metric":"http_req_duration"}
            {"type":"Point","data":{"time":"2024-02-01T10:00:02.5+01:00","value":250.5},"metric":"http_req_duration"}
            """), [0], [0.2505]);
    }

    [Fact]
    public void SacctLeavesOutStepsAndJobsThatNeverRanAndSkipsThoseStillRunning()
    {
        Assert.Equal(["skipped-rows"], Codes(Has(Read(Sacct), [0, 3600], [177896, 330], skipped: 1)));
        Has(Read("JobID|Submit|Start|End|\n1|2024-02-01T00:00:00|2024-02-01T00:01:00|2024-02-01T00:03:00|\n2|2024-02-01T00:00:05|None|2024-02-01T00:00:09|"), [0], [120]);
        Assert.Contains("--format", Refusal("JobID|Elapsed|State\n1|00:01:00|COMPLETED"));
    }

    [Fact]
    public void SwfLeavesOutPartsAndCancelledJobs()
    {
        Assert.Empty(Has(Read(Swf), [0, 10, 20], [100, 60, 7]).Warnings);
        string bare = Swf[Swf.IndexOf("1   0", StringComparison.Ordinal)..];
        Has(Read(bare), [0, 10, 20], [100, 60, 7]);
        Assert.Equal(6, Read(bare, new() { Time = "1", Duration = "3" }).Trace.Count);
    }
}
