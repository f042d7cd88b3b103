using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Formats;

/// <summary>An nginx log in JSON or with a header, whose fields are named after nginx's variables. Each of its clocks gives the end.</summary>
internal static class NginxFieldsFormat
{
    public static Table? TryApply(Table table, TraceOptions options)
    {
        // $msec is in seconds, despite its name.
        var msec = table.Columns.FirstOrDefault(column => column.Name.Equals("msec", StringComparison.OrdinalIgnoreCase));
        var time = msec ?? table.WithKey("timeiso8601", "timelocal")
            ?? (table.WithKey("remoteaddr", "bodybytessent", "upstreamresponsetime", "requesturi") is null ? null : table.WithKey("timestamp", "time"));
        if (time is null || table.WithKey("requesttime") is not { } duration)
        {
            return null;
        }

        time = time == msec ? time with { Unit = null, Role = Role.Stamp } : time;
        return table with
        {
            Format = $"nginx log, {table.Format}",
            Columns = [.. table.Columns.Select(column => column.Index == time.Index ? time : column)],
            Convention = new()
            {
                Time = [time],
                TimeIs = TimeIs.End,
                Duration = duration,
                UnitOf = column => column.Key is "requesttime" or "upstreamresponsetime" or "upstreamheadertime" or "upstreamconnecttime" ? 1 : null,
                HoldsResponseTimes = true,
            },
        };
    }
}
