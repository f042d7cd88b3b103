using System.Text;
using Sojourn.Traces.Input;
using static Sojourn.Traces.Tests.Logs;

namespace Sojourn.Traces.Tests;

public class StreamTests
{
    private static readonly byte[] CleanBytes = Encoding.UTF8.GetBytes(Clean);

    [Fact]
    public void APipeIsReadHoweverItsBytesArrive()
    {
        IsClean(TraceReader.Read(new Pipe(Encoding.UTF8.GetBytes(Clean.ReplaceLineEndings("\r\n")), chunk: 1)));
        IsClean(TraceReader.Read(new Pipe(Gzip(CleanBytes), chunk: 3)));
    }

    [Fact]
    public void ALongPipeCanStillBeSettledByItsLastRow()
    {
        string rows = string.Concat(Enumerable.Repeat($"02/02/2024 00:00,1,{new string('x', 9000)}\n", 2000));
        var log = TraceReader.Read(new Pipe(Encoding.UTF8.GetBytes($"time,duration_s,note\n01/02/2024 00:00,1,x\n{rows}13/02/2024 00:00,1,x"), chunk: 60_000));
        Assert.Equal((2002, 86400), (log.Trace.Count, log.Trace.Gaps.Span[1]));
    }

    [Fact]
    public void LinesAreCountedAcrossBuffersAndQuotedBreaks()
    {
        string text = "arrival,duration_s,note\r\n" + string.Concat(Enumerable.Range(0, 20_000).Select(i => $"{i},1,\"a\r\nb\"\r\n")) + "x,y,z";
        Assert.StartsWith("Line 40002 ", Refusal(text, new() { Strict = true }));
    }

    [Fact]
    public void GzipMayHaveSeveralMembersButNotBeCutShort()
    {
        IsClean(Read([.. Gzip(CleanBytes[..50]), .. Gzip(CleanBytes[50..])]));
        byte[] packed = Gzip(CleanBytes);
        for (int length = 2; length < packed.Length - 1; length++)
        {
            Assert.Contains("cut short", Refusal(packed[..length]));
        }
    }

    [Fact]
    public void InputPastALimitIsRefused()
    {
        Assert.Contains("Line 1 is longer", Assert.Throws<InputException>(() => TraceReader.Read(new Pipe("7"u8.ToArray(), chunk: 50_000, endless: true))).Message);
        Assert.Contains("Line 6 is longer", Refusal(Clean + new string('x', 1_000_001)));
        Assert.Contains("columns", Refusal(new string(',', 20_000) + "1"));
        Assert.Contains("nests deeper", Refusal(new string('[', 100_000)));
        Assert.Contains("nests deeper", Refusal("{\"ts\":1}\n" + string.Concat(Enumerable.Repeat("{\"a\":", 100)) + "1" + new string('}', 100)));
        Assert.Contains("250 times", Refusal(Gzip(Encoding.UTF8.GetBytes(Clean + string.Concat(Enumerable.Repeat(new string(' ', 100_000) + "\n", 400))))));
        Assert.Contains("not text", Refusal([.. Enumerable.Range(0, 2000).Select(i => (byte)(i * 7))]));
    }

    [Fact]
    public void ALongRunOfBlankLinesIsNoBurden() => IsClean(Read("Report" + new string('\n', 50_000) + Clean));

    [Fact]
    public void ReadingCanBeCancelled() =>
        Assert.Throws<OperationCanceledException>(() => TraceReader.Read(new MemoryStream(CleanBytes), null, new CancellationToken(canceled: true)));

    private sealed class Pipe(byte[] bytes, int chunk, bool endless = false) : ReadOnlyStream
    {
        private int position;

        public override int Read(Span<byte> buffer)
        {
            int count = Math.Min(Math.Min(chunk, buffer.Length), endless ? int.MaxValue : bytes.Length - position);
            for (int i = 0; i < count; i++)
            {
                buffer[i] = bytes[position++ % bytes.Length];
            }

            return count;
        }
    }
}
