using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Formats;

/// <summary>JMeter's CSV results. Times are in milliseconds, and the jmeter.properties it ships with has it stamp the start.</summary>
internal static class JMeterFormat
{
    private static readonly string[] FirstFields = ["timeStamp", "elapsed", "label", "responseCode", "responseMessage", "threadName", "dataType", "success"];

    public static Table? TryApply(Table table, TraceOptions options)
    {
        if (!table.HasHeader && options.Time is null && table.Columns.Count >= FirstFields.Length && Row.Sample(table.Rows, 10) is [_, ..] rows && rows.TrueForAll(IsSample))
        {
            table = table with { Columns = Table.Named(table.Columns.Select(column => FirstFields.ElementAtOrDefault(column.Index) ?? "")) };
        }

        if (table.WithKey("timestamp") is not { } time || table.WithKey("elapsed") is not { } elapsed
            || (table.WithKey("threadname", "allthreads", "grpthreads") is null && (table.WithKey("label") is null || table.WithKey("responsecode", "success") is null)))
        {
            return null;
        }

        return table with
        {
            Format = "JMeter results",
            Convention = new()
            {
                Time = [time],
                Duration = elapsed,
                UnitOf = column => column.Key is "elapsed" or "latency" or "connect" or "idletime" ? 0.001m : null,
                HoldsResponseTimes = true,
                ClosedLoop = "A JMeter thread waits for each reply before its next request (unless the plan uses an open-model thread group)",
            },
        };
    }

    private static bool IsSample(Row row) =>
        row[0].Length == 13 && Numbers.TryPlain(row[0], out _) && Numbers.TryPlain(row[1], out _) && (row.Is(7, "true") || row.Is(7, "false"));
}
