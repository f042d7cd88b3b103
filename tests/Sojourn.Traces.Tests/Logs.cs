using System.IO.Compression;
using System.Text;

namespace Sojourn.Traces.Tests;

/// <summary>Reads logs from text, and knows the four jobs that most tests save in one form or another.</summary>
internal static class Logs
{
    public const string Clean = "timestamp,duration_ms\n2024-03-13T08:00:00Z,1500\n2024-03-13T08:00:01Z,250\n2024-03-13T08:00:01.25Z,2000\n2024-03-13T08:00:05Z,500\n";

    public static TraceLog Read(string text, TraceOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static TraceLog Read(byte[] bytes, TraceOptions? options = null) => TraceReader.Read(new MemoryStream(bytes), options);

    public static string Refusal(string text, TraceOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, TraceOptions? options = null) => Assert.Throws<InputException>(() => Read(bytes, options)).Message;

    public static string[] Codes(TraceLog log) => [.. log.Warnings.Select(warning => warning.Code)];

    /// <summary>Equality is exact: each time is the nearest double to what was written.</summary>
    public static TraceLog Has(TraceLog log, double[] gaps, double[] durations, int skipped = 0)
    {
        Assert.Equal(gaps, log.Trace.Gaps.ToArray());
        Assert.Equal(durations, log.Trace.Durations.ToArray());
        Assert.Equal(skipped, log.Skipped);
        return log;
    }

    public static TraceLog IsClean(TraceLog log, int skipped = 0) => Has(log, [0, 1, 0.25, 3.75], [1.5, 0.25, 2, 0.5], skipped);

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
