using System.Globalization;
using System.Text;
using BenchmarkDotNet.Attributes;
using Sojourn.Traces;

namespace Sojourn.Benchmarks;

/// <summary>Reading a log from memory. Time and allocation should both be linear in the rows.</summary>
[MemoryDiagnoser]
public class TraceBenchmarks
{
    private byte[] log = [];

    [Params(1_000_000, 4_000_000)]
    public int Rows { get; set; }

    [Params("csv", "nginx", "jsonl")]
    public string Format { get; set; } = "csv";

    [GlobalSetup]
    public void Write()
    {
        var random = new Random(1);
        var stamp = new DateTime(2025, 3, 3, 0, 0, 0, DateTimeKind.Utc);
        using var bytes = new MemoryStream();
        using (var writer = new StreamWriter(bytes, new UTF8Encoding(false), leaveOpen: true))
        {
            writer.Write(Format == "csv" ? "timestamp,duration_ms\n" : "");
            for (int row = 0; row < Rows; row++)
            {
                stamp = stamp.AddMicroseconds(random.Next(20_000));
                double milliseconds = 16 * random.NextDouble();
                writer.Write(Format switch
                {
                    "csv" => string.Create(CultureInfo.InvariantCulture, $"{stamp:yyyy-MM-ddTHH:mm:ss.ffffff}Z,{milliseconds:F3}\n"),
                    "nginx" => string.Create(CultureInfo.InvariantCulture, $"192.0.2.1 - - [{stamp:dd/MMM/yyyy:HH:mm:ss} +0000] \"GET / HTTP/1.1\" 200 512 \"-\" \"curl\" {milliseconds / 1000:F3}\n"),
                    _ => string.Create(CultureInfo.InvariantCulture, $"{{\"timestamp\":\"{stamp:O}\",\"duration_ms\":{milliseconds:F3}}}\n"),
                });
            }
        }

        log = bytes.ToArray();
    }

    [Benchmark]
    public TraceLog Read() => TraceReader.Read(new MemoryStream(log));
}
