using System.Text;
using Sojourn.Parsing;
using static Sojourn.Traces.Tests.Logs;

namespace Sojourn.Traces.Tests;

/// <summary>Whatever is done to valid input, a parser gives a sound value or an <see cref="InputException"/> with a printable message.</summary>
public class MangledInputTests
{
    private static readonly string[] Splinters =
    [
        "", " ", "\n", "\r", "\t", "\0", "\x1B", "\"", "'", "\\", ",", ";", "|", ".", ":", "-", "+", "*", "/", "=", "#", "%", "$", "(", ")", "[", "]", "{", "}", "e", "T", "Z", "µ", "９", "\uD800", "\uFEFF",
        "0", "9", "00", "13", "e30", "e-30", "e308", "e-320", "1e999", "99999999999999999999", "0.0000000000000000000000000001", "NaN", "Infinity", "null", "ms", "d", "/s", "9999-12-31", "0000",
    ];

    private static readonly string[] Laws =
    [
        "exp(mean=20ms)", "det(1)", "uniform(min=0,max=2)", "erlang(k=3,rate=2/s)", "gamma(shape=0.5,scale=2)", "hyperexp(p=[0.3,0.7],means=[1,2])", "hyperexp(mean=1,scv=4)",
        "lognormal(median=12ms,p99=90ms)", "lognormal(mu=0,sigma=1)", "weibull(shape=2,mean=1)", "pareto(shape=2,min=1,max=100)", "lomax(shape=3,mean=1)", "invgauss(mean=1,shape=2)",
        "ph(alpha=[1,0],T=[[-2,1],[0,-3]])", "discrete(values=[1,2],p=[0.5,0.5])", "mix(p=[0.5,0.5],laws=[det(1),exp(rate=2)])", "empirical('a.csv',column=x,scale=2)",
    ];

    private static readonly string[] Texts =
    [
        Clean, FormatTests.Iis, FormatTests.Swf, FormatTests.Sacct, FormatTests.Access("1.000", "3.000", "0.250"), FormatTests.Access("rt=1000", "rt=3000", "rt=250"),
        "Titel\nDatum;Zeit;Dauer\n13.03.24;08:00:00,5;\"1.500,5 ms\"\n14.03.24;08:00:01;2-01:24:56\n",
        "start end\n10/29/2023 2:30:00 AM 10/29/2023 2:10:00 AM\n", "gap,a,b\n0.5,1,2\n0,3,4\n", "time\n23:59:59\n00:00:01\n", "0 1.5\n1 2\n1 2\n1 2\n1 2\n",
        "{\"ts\":1700000000000,\"r\":{\"duration_ms\":1.5,\"t\":[1,\"\\u00e9\"]}}\n{\"ts\":1700000000001,\"r\":{\"duration_ms\":2}}\n", "{\"rows\":[{\"ts\":1,\"dur\":\"PT1S\"},\n{\"ts\":2,\"dur\":1}]}",
        "metric_name,timestamp,metric_value\nhttp_req_duration,1633706790,250.5\n", "timeStamp,elapsed,threadName\n1532376558110,1623,a\n",
    ];

    private static int Rounds => int.TryParse(Environment.GetEnvironmentVariable("SOJOURN_MANGLE_ROUNDS"), out int rounds) ? rounds : 600;

    [Fact]
    public void LawSpecs() => Survives(Laws, text => Assert.False(double.IsNaN(Law.Parse(text, (_, _) => [1, 2]).Mean)));

    [Fact]
    public void ArrivalSpecs() => Survives(
        ["poisson(rate=400/s)", "poisson(0.9)", "mmpp(rates=[1,5],Q=[[-1,1],[2,-2]])", "map(D0=[[-3,1],[0,-2]],D1=[[1,1],[2,0]])", "gamma(shape=2,mean=1)"],
        text => Assert.True(Arrivals.Parse(text).Rate >= 0));

    [Fact]
    public void Batches() => Survives(["3", "det(3)", "geometric(mean=2.5)", "discrete(values=[1,4],p=[0.5,0.5])"], text => Assert.True(Batch.Parse(text).Mean >= 1));

    [Fact]
    public void Figures() => Survives(["sojourn.p99.9", "wait.tail(250ms)", "virtual-wait.mean", "peak.tail(10)", "critical-load", "slowdown.var"], text => Assert.NotEmpty(Figure.Parse(text).ToString()));

    [Fact]
    public void Times() => Survives(["250ms", "1.5e3 us", "400/s", "90%"], text => Assert.True(double.IsFinite(Units.Parse(text, (Dimension)(text.Length % 3), "the value"))));

    [Fact]
    public void LogsAsText() => Survives(Texts, text => IsSound(Read(text, (text.Length % 6) switch
    {
        0 => new() { Zone = "Europe/Berlin", Spread = true },
        1 => new() { TimeIs = TimeIs.End, From = "0" },
        2 => new() { Time = "1", Duration = "2*$2", TimeUnit = "d", DurationUnit = "d" },
        _ => null,
    })));

    [Fact]
    public void TraceOptionsAsTyped() => Survives(
        ["d0.5*duration_ms+5ms", "d$2/3-1e-3", "ttimestamp+2", "wduration_ms!=250", "f2024-03-13T08:00:01+00:00", "f08:00", "f1.5s", "z+05:30", "zEurope/Berlin", "ecp1252"],
        text => IsSound(Read(Clean, text switch
        {
            ['d', .. var form] => new() { Duration = form },
            ['t', .. var column] => new() { Time = column },
            ['w', .. var condition] => new() { Where = [condition] },
            ['f', .. var bound] => new() { From = bound },
            ['z', .. var zone] => new() { Zone = zone },
            ['e', .. var encoding] => new() { Encoding = encoding },
            _ => new() { End = text },
        })));

    [Fact]
    public void PackedLogs() => Survives(
        [Encoding.Latin1.GetString(WorkbookTests.Sample()), Encoding.Latin1.GetString(Gzip(Encoding.Unicode.GetBytes(Clean)))],
        text => IsSound(Read(Encoding.Latin1.GetBytes(text))));

    private static void IsSound(TraceLog log)
    {
        Assert.All<double>([.. log.Trace.Gaps.Span, .. log.Trace.Durations.Span], time => Assert.InRange(time, 0, 1e30));
        Assert.DoesNotContain(log.Description + string.Concat(log.Warnings.Select(warning => warning.Message)), char.IsControl);
    }

    private static void Survives(string[] samples, Action<string> parse)
    {
        var random = new Random(7);
        int accepted = 0;
        for (int round = 0; round < Rounds; round++)
        {
            string text = samples[round % samples.Length];
            for (int edits = random.Next(1, 5); edits > 0; edits--)
            {
                text = Mangled(text, random);
            }

            var failure = Record.Exception(() => parse(text));
            accepted += failure is null ? 1 : 0;
            if (failure is not null && (failure is not InputException || failure.Message.Any(c => char.IsControl(c) && c != '\n')))
            {
                Assert.Fail($"{System.Text.Json.JsonSerializer.Serialize(text)} gave {failure}");
            }
        }

        // Both outcomes must occur, or the samples test nothing.
        Assert.InRange(accepted, 1, Rounds - 1);
    }

    private static string Mangled(string text, Random random)
    {
        int start = random.Next(text.Length + 1), end = Math.Min(text.Length, start + random.Next(4));
        return random.Next(10) switch
        {
            0 => text[..start],
            1 => text[start..],
            2 => text.Insert(random.Next(text.Length + 1), text[start..Math.Min(text.Length, start + 30)]),
            3 or 4 or 5 => text.Insert(start, Splinters[random.Next(Splinters.Length)]),
            _ => text[..start] + Splinters[random.Next(Splinters.Length)] + text[end..],
        };
    }
}
