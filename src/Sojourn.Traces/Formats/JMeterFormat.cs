using Sojourn.Traces.Columns;
using Sojourn.Traces.Jobs;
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

        var isRequest = RequestTest(table, options, time, elapsed);
        return table with
        {
            Format = "JMeter results",
            Convention = new()
            {
                Time = [time],
                Duration = elapsed,
                UnitOf = column => column.Key is "elapsed" or "latency" or "connect" or "idletime" ? 0.001m : null,
                IsJob = isRequest,
                Note = isRequest is null ? null : "transactions and sub-samples repeat the time of other rows, so they are no jobs; --where label=NAME takes any label",
                HoldsResponseTimes = true,
                ClosedLoop = "A JMeter thread waits for each reply before its next request (unless the plan uses an open-model thread group)",
            },
        };
    }

    /// <summary>A transaction's row sums its samplers, and the sample "Home" spans its redirects and resources "Home-0", "Home-1". Null for a file without such rows.</summary>
    private static Func<Row, bool>? RequestTest(Table table, TraceOptions options, Column time, Column elapsed)
    {
        if (table.WithKey("label") is not { } label || new RowFilter(table, options.Where).Requires(label))
        {
            return null;
        }

        int message = table.WithKey("responsemessage")?.Index ?? -1, thread = table.WithKey("threadname")?.Index ?? -1;
        Dictionary<string, (string Prefix, decimal? End)> parents = [];
        bool IsRequest(Row row)
        {
            if (row[message].StartsWith("Number of samples in transaction"))
            {
                return false;
            }

            string user = row[thread].ToString();
            var name = row[label.Index];
            decimal? start = Numbers.TryPlain(row[time.Index], out decimal stamp) ? stamp : null;
            if (parents.TryGetValue(user, out var parent) && name.StartsWith(parent.Prefix) && name[parent.Prefix.Length..].Trim("0123456789-").IsEmpty && !(start >= parent.End))
            {
                return false;
            }

            parents[user] = ($"{name}-", Numbers.TryPlain(row[elapsed.Index], out decimal length) ? start + length : null);
            return true;
        }

        // A plan may save nothing but its transactions.
        var sample = Row.Sample(table.Rows);
        int requests = sample.Count(IsRequest);
        return requests > 0 && requests < sample.Count ? IsRequest : null;
    }

    private static bool IsSample(Row row) =>
        row[0].Length == 13 && Numbers.TryPlain(row[0], out _) && Numbers.TryPlain(row[1], out _) && (row.Is(7, "true") || row.Is(7, "false"));
}
