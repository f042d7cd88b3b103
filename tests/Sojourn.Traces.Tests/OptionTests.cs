using System.Text;
using static Sojourn.Traces.Tests.Logs;

namespace Sojourn.Traces.Tests;

public class OptionTests
{
    private const string Tokens = "arrival,in,out,db_ms,time-taken,kind,code\n0,100,10,5,2,a,200\n1,200,20,7,3,b,500\n3,300,30,9,4,c,200.0";

    [Theory]
    [InlineData("0.0002*in+0.03*out", 0.32)]
    [InlineData("5ms + in * 0.2ms + OUT/40", 0.275)]
    [InlineData("2e-4*$2", 0.02)]
    [InlineData("2*db_ms", 0.01)]
    [InlineData("0.001*db_ms", 0.005)]
    [InlineData("db_ms/1000", 0.005)]
    [InlineData("time-taken-db_ms", 1.995)]
    [InlineData("time-taken", 2)]
    [InlineData("db", 0.005)]
    [InlineData("3", 10)]
    public void ADurationIsAColumnOrALinearForm(string form, double first) => Assert.Equal(first, Read(Tokens, new() { Duration = form }).Trace.Durations.Span[0]);

    [Theory]
    [InlineData("in*out", "sum of multiples")]
    [InlineData("2*(in+out)", "sum of multiples")]
    [InlineData("in+", "sum of multiples")]
    [InlineData("in/0", "sum of multiples")]
    [InlineData("2*oot", "Did you mean 'out'")]
    [InlineData("99", "no such column")]
    [InlineData("kind", "Most rows")]
    public void ABadFormIsRefused(string form, string cause) => Assert.Contains(cause, Refusal(Tokens, new() { Duration = form }));

    [Theory]
    [InlineData("kind=A", 1)]
    [InlineData("kind!=a", 2)]
    [InlineData("code=200", 2)]
    [InlineData("kind=a&kind=b", 2)]
    [InlineData("kind!=a&code=200", 1)]
    public void WhereKeepsMatchingRows(string conditions, int jobs) => Assert.Equal(jobs, Read(Tokens, new() { Duration = "in", Where = conditions.Split('&') }).Trace.Count);

    [Fact]
    public void WhereSaysWhyNothingIsLeft()
    {
        Assert.Contains("'a', 'b', 'c'", Refusal(Tokens, new() { Where = ["kind=z"] }));
        Assert.Contains("COL=VALUE", Refusal(Tokens, new() { Where = ["code>=500"] }));
        byte[] cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("arrival,kind\n0,да\n1,нет");
        Assert.Contains("--encoding", Refusal(cyrillic, new() { Where = ["kind!=да"] }));
        Assert.Equal(1, Read(cyrillic, new() { Where = ["kind!=да"], Encoding = "cp1251" }).Trace.Count);
    }

    [Fact]
    public void TheGapOfARowThatIsLeftOutStillPasses() =>
        Has(Read("gap,duration_s,kind\n1,1,a\n2,1,b\n3,x,a\n4,1,a", new() { Where = ["kind=a"] }), [1, 9], [1, 1], skipped: 1);

    [Fact]
    public void EndStampsGiveExactArrivalsAndTiesKeepTheirFileOrder() =>
        Has(Read("time,duration_s\n0.3,0.2\n0.4,0.3\n0.2,0.1\n0.05,0.05", new() { TimeIs = TimeIs.End }), [0, 0.1, 0, 0], [0.05, 0.2, 0.3, 0.1]);

    [Fact]
    public void ALongUnsortedFileIsSortedStably()
    {
        var random = new Random(3);
        int[] stamps = [.. Enumerable.Range(0, 20_000).Select(_ => random.Next(500))];
        var log = Read("arrival,duration_s\n" + string.Concat(stamps.Select((stamp, row) => $"{stamp},{row}\n")));
        Assert.Equal(Enumerable.Range(0, stamps.Length).OrderBy(row => stamps[row]).Select(row => (double)row), log.Trace.Durations.ToArray());
    }

    [Fact]
    public void AStampFinerThanANanosecondMayComeLateInALongFile()
    {
        var log = Read("arrival,duration_s\n" + string.Concat(Enumerable.Range(-5, 70_000).Select(i => i == 40_000 ? "-5.000000000001,7\n" : $"{i},1\n")));
        Assert.Equal((70_000, 7, 1e-12, 2), (log.Trace.Count, log.Trace.Durations.Span[0], log.Trace.Gaps.Span[1], log.Trace.Gaps.ToArray().Max()));
    }

    [Fact]
    public void ColumnsAndUnitsCanBeGiven()
    {
        IsClean(Read("7,1500,0\n7,250,1000\n7,2000,1250\n7,500,5000", new() { Time = "3", Duration = "2", TimeUnit = "ms", DurationUnit = "ms" }));
        IsClean(Read("a,b,c\n0,7,8.5\n1,9,9.25\n1.25,10,12\n5,20,20.5", new() { Time = "a", Start = "b", End = "c" }));
        Has(Read("x,y,z\n20240313,235959,1\n20240314,000001,2", new() { Time = "x+y", Duration = "z" }), [0, 2], [1, 2]);
        Assert.Contains("response-times", Codes(Has(Read("arrival,start,end\n0,7,8.5", new() { End = "end" }), [0], [8.5])));
        Assert.Equal(["assumed-unit"], Codes(IsClean(Read(Clean, new() { DurationUnit = "s" }))));
        Has(Read("timestamp,db_ms,render_ms\n0,1,2\n1,3,4", new() { ArrivalsOnly = true }), [0, 1], []);
    }

    [Theory]
    [InlineData("1s", "5s")]
    [InlineData("2024-03-13T09:00:01+01:00", "2024-03-13 08:00:05")]
    [InlineData("08:00:01", "08:00:02")]
    [InlineData("1710316801", "1710316805")]
    public void FromAndToKeepAWindow(string from, string to) => Has(Read(Clean, new() { From = from, To = to }), [0, 0.25], [0.25, 2]);

    [Fact]
    public void AWindowIsOnTheFilesOwnClockWhereItHasNoDates()
    {
        Has(Read("arrival,duration_s\n100,1\n200,2\n300,3", new() { From = "200" }), [0, 100], [2, 3]);
        Assert.Contains("100 s to 300 s", Refusal("arrival,duration_s\n100,1\n200,2\n300,3", new() { To = "50" }));
    }

    [Fact]
    public void ACoarseClockIsAWarningUntilItIsSpread()
    {
        string text = "timestamp,duration_ms\n" + string.Concat(Enumerable.Range(0, 4000).Select(i => $"{1700000000 + i / 100},{i % 7}\n"));
        var (plain, spread) = (Read(text), Read(text, new() { Spread = true }));
        Assert.Equal(["coarse-clock"], Codes(plain));
        Assert.Empty(spread.Warnings);
        Assert.Equal(plain.Trace.Durations.ToArray(), spread.Trace.Durations.ToArray());
        Assert.Equal(spread.Trace.Gaps.ToArray(), Read(text, new() { Spread = true }).Trace.Gaps.ToArray());

        // Uniform points have nearly exponential gaps, whose second moment is twice the squared mean; its standard error here is 3.5%.
        double[] gaps = spread.Trace.Gaps.ToArray();
        Assert.InRange(gaps.Sum(), 39.8, 40);
        Assert.InRange(gaps.Average(gap => gap * gap) / 2e-4, 0.85, 1.15);
    }

    [Fact]
    public void SharedStampsAreHarmlessBesideLongJobs() => Assert.Empty(Read("timestamp,duration_h\n" + string.Concat(Enumerable.Repeat("1700000000,2\n", 20))).Warnings);

    [Fact]
    public void SamplesComeFromAColumnInSeconds()
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, Clean);
            Assert.Equal([1.5, 0.25, 2, 0.5], TraceReader.ReadSamples(path, null));
            Assert.Equal(1.0625, Law.Parse($"empirical(file='{path}',column=duration_ms)", TraceReader.ReadSamples).Mean);
            File.WriteAllText(path, "3\n1\n2\n");
            Assert.Equal([3, 1, 2], TraceReader.ReadSamples(path, null));
            File.WriteAllText(path, "name,seconds\na,1\nb,2\nTotal,3\n");
            Assert.Contains("Line 4", Assert.Throws<InputException>(() => TraceReader.ReadSamples(path, "2")).Message);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
