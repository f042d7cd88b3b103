using System.Text;
using static Sojourn.Traces.Tests.Logs;

namespace Sojourn.Traces.Tests;

public class TableTests
{
    [Theory]
    [InlineData("arrival;duration_s\n0;1,5\n1;0,25\n1,25;2\n5;0,5")]
    [InlineData("arrival\tduration_s\r0\t1.5\r1\t0.25\r\n1.25\t2\n5\t0.5\r")]
    [InlineData("| arrival | duration_s |\n|---|---|\n| 0 | 1.5 |\n| 1 | 0.25 |\n| 1.25 | 2 |\n| 5 | 0.5 |")]
    [InlineData("  arrival   Duration (ms)\n 0  1500\n 1   250\n 1.25\t2000\n 5 500\n")]
    [InlineData("timestamp duration\n2024-03-13 08:00:00 1.5 s\n2024-03-13 08:00:01 250 ms\n2024-03-13 08:00:01.25 2 s\n2024-03-13 08:00:05 500 ms")]
    [InlineData("2024-03-13 08:00:00,000 1.5\n2024-03-13 08:00:01,000 0.25\n2024-03-13 08:00:01,250 2\n2024-03-13 08:00:05,000 0.5")]
    [InlineData("[2024-03-13T08:00:00Z] 1.5s\n[2024-03-13T08:00:01Z] 250ms\n[2024-03-13T08:00:01.25Z] 2s\n[2024-03-13T08:00:05Z] 0.5s")]
    [InlineData("0,1.5\n1,0.25\n1.25,2\n5,0.5")]
    [InlineData("0;1,5\n1;0,25\n1,25;2\n5;0,5")]
    [InlineData("Load test of Tuesday\n\n0 1.5\n1 0.25\n1.25 2\n5 0.5")]
    [InlineData("# time duration_ms\n0 1500\n1 250\n1.25 2000\n5 500")]
    [InlineData("#time,duration_ms\n0,1500\n1,250\n# restart\n1.25,2000\n5,500")]
    [InlineData("sep=~\narrival~duration_s\n0~1.5\n1~0.25\n1.25~2\n5~0.5")]
    [InlineData("Report,2024-03-14\nRows,4\nService,checkout\n,\nid,arrival,duration_s\n1,0,1.5\n2,1,0.25\n,,\n3,1.25,2\n4,5,0.5")]
    [InlineData("Details,Values\n ARRIVAL , DURATION_MS \n0,1500\n1,250\n\uFEFFarrival,duration_ms\n1.25,2000\n5,500\n")]
    [InlineData("time,latency\ns,ms\n0,1500\n1,250\n1.25,2000\n5,500")]
    [InlineData("```csv\narrival,duration_s,\n0,1.5,\n1,0.25,\n   \n1.25,2,\n5,0.5,\n```")]
    [InlineData("arrival,duration_s\n5,0.5\n1,0.25\n0,1.5\n1.25,2")]
    [InlineData("arrival,note,duration_s\n0,\"a, \"\"b\"\"\nc\",1.5\n1,5\" disk,0.25\n1.25,\"open,2\n5, \"x\" ,0.5")]
    [InlineData("#,arrival,duration_s\n1,0,1.5\n2,1,0.25\n3,1.25,2\n4,5,0.5")]
    [InlineData("ticket,arrival,duration_s\n#1,0,1.5\n#2,1,0.25\n#3,1.25,2\n#4,5,0.5")]
    [InlineData("channel,arrival,duration_s\nweb,0,1.5\n#ops,1,0.25\nweb,1.25,2\nweb,5,0.5")]
    [InlineData("arrival,duration_ms\n0,\"1,500\"\n1,250\n1.25,\"2,000\"\n5,500")]
    [InlineData("arrival;duration_ms\n0;1.500\n1;250\n1,25;2.000\n5;500")]
    [InlineData("arrival;duration_ms\n0;1\u00A0500,0\n1;250\n1,25;2'000\n5;5E+02")]
    [InlineData("arrival,duration_s\n0,\"1,500\"\n1,\"0,250\"\n\"1,250\",\"2,000\"\n5,\"0,500\"")]
    [InlineData("Date,Time,Took (µs)\n13/03/2024,08:00:00,1500000\n13/03/2024,08:00:01,250000\n13/03/2024,08:00:01.25,2000000\n13/03/2024,08:00:05,500000")]
    [InlineData("timestamp,status,time\n1710316800000,200,1.5\n1710316801000,200,0.25\n1710316801250,200,2\n1710316805000,200,0.5")]
    [InlineData("created_at,started_at,finished_at\n0,7,8.5\n1,9,9.25\n1.25,10,12\n5,20,20.5")]
    [InlineData("arrival,duration_ns\n0,1500000000\n1,250000000\n1.25,2000000000\n5,500000000")]
    [InlineData("arrival,duration_s,code\n0,1.5,\narrival,duration_s,code\n1,0.25,7\n1.25,2,7\n5,0.5,7")]
    [InlineData("arrival,start,end,elapsed\n0,7,8.5,8.5\n1,9,9.25,8.25\n1.25,10,12,10.75\n5,20,20.5,15.5")]
    [InlineData("job_id,submit,start,end,state\n1.1,0,7,8.5,ok\n1.2,1,9,9.25,ok\n2,1.25,10,12,ok\n3,5,20,20.5,ok")]
    [InlineData("start_time_unix_nano,end_time_unix_nano\n0,1500000000\n1000000000,1250000000\n1250000000,3250000000\n5000000000,5500000000")]
    [InlineData("The shop, March 2024\n\n0;1,5\n1;0,25\n1,25;2\n5;0,5")]
    [InlineData("1710316800\tGET 1\t1.5\n1710316801\tGET 2\t0.25\n1710316801.25\tGET 3\t2\n1710316805\tGET 4\t0.5")]
    [InlineData("arrival|duration_ms\n0|1.500\n1|250\n1,25|2.000\n5|500")]
    [InlineData("startTime,endTime\n0,1.5\n1,1.25\n1.25,3.25\n5,5.5")]
    [InlineData("finished,durationMs\n1.25,250\n1.5,1500\n3.25,2000\n5.5,500")]
    [InlineData("arrival,wait_s,service_s,response_s\n0,0,1.5,1.5\n1,0.5,0.25,0.75\n1.25,0.5,2,2.5\n5,0,0.5,0.5")]
    [InlineData("time,duration_s\n23:59:59,1.5\n00:00:00,0.25\n00:00:00.25,2\n00:00:04,0.5")]
    public void EachFormGivesTheCleanResult(string text) => IsClean(Read(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("iso-8859-1", false)]
    public void AnyEncodingIsReadGzippedOrNot(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("März\r\narrival;Dauer (µs)\r\n0;1500000\r\n1;250000\r\n1,25;2000000\r\n5;500000\r\n")];
        IsClean(Read(bytes));
        IsClean(Read(Gzip(bytes)));
    }

    [Theory]
    [InlineData("Latency (ms)", 0.002)]
    [InlineData("duration_us", 2e-6)]
    [InlineData("DURATIONMS", 0.002)]
    [InlineData("elapsedMilliSeconds", 0.002)]
    [InlineData("Duration [mSec]", 0.002)]
    [InlineData("Duration（ns）", 2e-9)]
    [InlineData("service time in minutes", 120)]
    [InlineData("ms_elapsed", 0.002)]
    [InlineData("ms", 0.002)]
    [InlineData("http.request.duration_ms", 0.002)]
    [InlineData("Runtime/h", 7200)]
    public void TheHeaderGivesTheUnit(string name, double seconds) =>
        Assert.DoesNotContain("assumed-unit", Codes(Has(Read($"timestamp,{name}\n1710316800,2"), [0], [seconds])));

    [Theory]
    [InlineData("duration")]
    [InlineData("Duration (?s)")]
    [InlineData("Duration (100 ns)")]
    public void AUnitThatIsNotCertainIsAWarning(string name) => Assert.Equal(["assumed-unit"], Codes(Has(Read($"timestamp,{name}\n1710316800,2"), [0], [2])));

    [Theory]
    [InlineData("250ms", 0.25)]
    [InlineData("0.07 ms", 0.00007)]
    [InlineData("1,5 s", 1.5)]
    [InlineData("1h2m3.5s", 3723.5)]
    [InlineData("PT1M0.5S", 60.5)]
    [InlineData("P1DT1H", 90000)]
    [InlineData("2-01:24:56", 177896)]
    [InlineData("2.01:24:56.5", 177896.5)]
    [InlineData("2 days 01:24:56", 177896)]
    [InlineData("1 day, 2:03:04", 93784)]
    [InlineData("36:00:00", 129600)]
    [InlineData("05:30", 330)]
    [InlineData("1.6800000e-04", 0.000168)]
    [InlineData("0.00012345678901234567", 0.00012345678901234567)]
    [InlineData("１２", 12)]
    public void TheCellGivesTheDuration(string cell, double seconds) => Has(Read($"arrival;duration\n0;{cell}"), [0], [seconds]);

    [Theory]
    [InlineData("-1")]
    [InlineData("NaN")]
    [InlineData("inf")]
    [InlineData("1e400")]
    [InlineData("about 2")]
    [InlineData("#DIV/0!")]
    [InlineData("1.2.3")]
    [InlineData("1 2")]
    [InlineData("P1M")]
    [InlineData("1s2h")]
    [InlineData("1,5")]
    public void AnUnusableRowIsSkippedAndNamed(string cell)
    {
        string text = Clean.Replace("250\n", $"250\n2024-03-13T08:00:01Z,{cell}\n", StringComparison.Ordinal);
        Assert.Contains("line 4", Assert.Single(IsClean(Read(text), skipped: 1).Warnings).Message);
        Assert.StartsWith("Line 4", Refusal(text, new() { Strict = true }));
    }

    [Theory]
    [InlineData("#N/A,1")]
    [InlineData("########,1")]
    [InlineData("Total,4250")]
    public void WhatASpreadsheetLeavesInTheStampsIsCounted(string row) => IsClean(Read(Clean + row), skipped: 1);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("timestamp,duration_s\n", "no jobs")]
    [InlineData("timestamp,db_ms,render_ms\n0,1,2\n1,3,4", "--duration")]
    [InlineData("timestamp,duration,latency\n0,1,2\n1,3,4", "--duration")]
    [InlineData("created_at,updated_at,duration_s\n2024-03-13T08:00:00,2024-03-13T09:00:00,1", "--time")]
    [InlineData("x,y\n1,2\n3,4", "--time")]
    [InlineData("1,2,3\n4,5,6", "--time")]
    [InlineData("0.3\n0.1\n0.4\n0.2", "--gaps")]
    [InlineData("duration_ms\n1\n2\n3", "empirical")]
    [InlineData("arrival;duration_ms\n0;1.500\n1;250", "--decimal")]
    [InlineData("arrival,duration_ms\n0,\"1,234\"\n1,\"2,345\"", "--decimal")]
    [InlineData("time\tduration_ms\n2024-03-13 08:00:00,5\t1.500\n2024-03-13 08:00:01,5\t2.250", "--decimal")]
    [InlineData("arrival,duration_ms\n0,1\n1,x\n2,y\n3,2\n4,", "Most rows")]
    [InlineData("arrival,duration_s\n0,1,5\n1,2,5", "3 fields")]
    [InlineData("arrival,duration_ms\n0,1\narrival,duration_s\n1,2", "second header")]
    [InlineData("arrival,duration_s\n0,1\nduration_s,arrival\n1,2", "second header")]
    [InlineData("timestamp,duration_s\n45364.3333333,1\n45364.3333449,1", "--time-unit d")]
    [InlineData("timestamp,duration_s\n59:58.2,1\n00:01.7,1", "spreadsheet")]
    public void WhatIsAmbiguousOrEmptyIsRefusedWithItsCause(string text, string cause) => Assert.Contains(cause, Refusal(text));

    [Fact]
    public void TheDecimalMarkMayBeSettledByTheLastRowOrByTheUser()
    {
        string text = "arrival;duration_s\n" + string.Concat(Enumerable.Range(0, 3000).Select(i => $"{i};{(i % 2 == 0 ? "1.500" : "2")}\n"));
        Assert.Equal(1500, Read(text + "3000;0,5").Trace.Durations.Span[0]);
        Assert.Equal(1.5, Read(text + "3000;0.5").Trace.Durations.Span[0]);
        Assert.Equal(1500, Read(text, new() { DecimalMark = DecimalMark.Comma }).Trace.Durations.Span[0]);
    }

    [Fact]
    public void ABareColumnIsStampsOrGaps()
    {
        var gaps = new TraceOptions { Gaps = true };
        Has(Read("1\n2\n4.5"), [0, 1, 2.5], []);
        Has(Read("  3e-1\n  1e-1\n  0.2", gaps), [0.3, 0.1, 0.2], []);
        Has(Read("0,3\n0,05\n2", gaps), [0.3, 0.05, 2], []);
        Has(Read("Gap (ms)\n3,5\n1,5"), [0.0035, 0.0015], []);
        Has(Read("2024-03-13 08:00:00\n2024-03-13 08:00:02"), [0, 2], []);
        Assert.Contains("--decimal", Refusal("3,5\n1,5", gaps));
        Has(Read("3,5\n1,5", gaps with { DecimalMark = DecimalMark.Comma }), [3.5, 1.5], []);
    }

    [Fact]
    public void ABadFirstRowOfAFileWithoutAHeaderIsCounted()
    {
        IsClean(Read("#DIV/0!,1\n0,1.5\n1,0.25\n1.25,2\n5,0.5"), skipped: 1);
        Has(Read("0.5x\n1\n2"), [0, 1], [], skipped: 1);
        Has(Read("0.5,\n1.5,\n3,"), [0, 1, 1.5], []);
    }

    [Fact]
    public void AColumnThatIsNoDurationIsNotTakenForOne() =>
        Has(Read("timestamp,bytes,queue_ms,time_of_day,price_min,item(s)\n1710316800,512,3,8,1,2\n1710316801,512,4,8,1,2"), [0, 1], []);

    [Fact]
    public void TheDescriptionNamesSpanColumnsAndUnitsWithoutControlCharacters() => Assert.Equal(
        "4 jobs over 5 s, 2024-03-13T08:00:00Z to 2024-03-13T08:00:05Z. Read as CSV: arrivals from 'timestamp' (dates with offsets), durations from 'duration _ms' (ms).",
        Read(Clean.Replace("duration", "duration\x1B", StringComparison.Ordinal)).Description);
}
