using Sojourn.Traces.Jobs;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Formats;

/// <summary>k6's CSV and JSON output: a row for each sample of each metric. A request is its http_req_duration, in milliseconds and stamped at the end.</summary>
internal static class K6Format
{
    private const string Requests = "http_req_duration";

    public static Table? TryApply(Table table, TraceOptions options)
    {
        var type = table.WithKey("metricname") is null ? table.WithKey("type") : null;
        var (metric, time, value) = type is null
            ? (table.WithKey("metricname"), table.WithKey("timestamp"), table.WithKey("metricvalue"))
            : (table.WithKey("metric"), table.WithKey("datatime"), table.WithKey("datavalue"));
        if (metric is null || time is null || value is null)
        {
            return null;
        }

        bool chosen = new RowFilter(table, options.Where).Requires(metric);
        return table with
        {
            Format = "k6 results",
            Convention = new()
            {
                Time = [time],
                TimeIs = TimeIs.End,
                Duration = value,
                UnitOf = column => column == value ? 0.001m : null,
                IsJob = row => (chosen || row.Is(metric.Index, Requests)) && (type is null || row.Is(type.Index, "Point")),
                HoldsResponseTimes = true,
                ClosedLoop = "A k6 virtual user waits for each reply before its next request (unless the scenario uses an arrival-rate executor)",
                Note = chosen ? null : $"only {Requests} rows are jobs; --where {metric.Name}=NAME takes another metric",
            },
        };
    }
}
