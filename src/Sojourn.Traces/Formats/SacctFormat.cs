using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Formats;

/// <summary>The output of Slurm's sacct. A job arrives at Submit and runs for Elapsed, written [DD-[HH:]]MM:SS.</summary>
internal static class SacctFormat
{
    public static Table? TryApply(Table table, TraceOptions options)
    {
        var elapsed = table.WithKey("elapsed", "elapsedraw");
        int At(string key) => table.WithKey(key)?.Index ?? -1;
        var (start, end, state, nodes) = (At("start"), At("end"), At("state"), At("nodelist"));

        if (table.WithKey("jobid", "jobidraw") is not { } id || (elapsed is null && (start < 0 || end < 0)))
        {
            return null;
        }

        // Other lists of jobs have such columns too, so it takes Slurm's spelling or its kind of values.
        bool IsSlurms(Row row) => row[id.Index].EndsWith(".batch") || row[id.Index].EndsWith(".extern")
            || (elapsed is null ? row[start].Contains('T') && (row[state] is "COMPLETED" || id.Name == "JobID") : row[elapsed.Index].Contains(':'));
        if (elapsed?.Key != "elapsedraw" && !Row.Sample(table.Rows).Exists(IsSlurms) && !(id.Name == "JobID" && table.Separator == '|'))
        {
            return null;
        }

        var time = table.WithKey("submit", "eligible", "start");
        Require.That(time is not null || options.Time is not null || table.Columns.Any(column => column.Role is Role.Arrival or Role.Stamp or Role.Start),
            "This sacct output has no Submit column, so it doesn't say when jobs arrived. Run sacct with --format=JobID,Submit,Start,End,Elapsed,State.");
        if (time is null)
        {
            return null;
        }

        bool StateIs(Row row, string name) => row[state].StartsWith(name, StringComparison.OrdinalIgnoreCase);
        bool IsJob(Row row)
        {
            bool noTime = elapsed is null ? row[start].SequenceEqual(row[end]) : row[elapsed.Index] is [_, ..] ran && ran.IndexOfAnyExcept("0:-.") < 0;
            bool neverRan = row.Is(start, "Unknown") || row.Is(start, "None") || StateIs(row, "PENDING") || row[nodes].StartsWith("None ") || (noTime && StateIs(row, "CANCELLED"));
            bool isStep = row[id.Index].Contains('.');
            row.Problem ??= row.Is(end, "Unknown") || StateIs(row, "RUNNING") || StateIs(row, "SUSPENDED") ? "the job had not ended, so its duration is unknown" : null;
            return !isStep && !neverRan;
        }

        return table with
        {
            Format = "Slurm sacct",
            Convention = new()
            {
                Time = [time],
                Duration = elapsed,
                UnitOf = column => column.Key is "elapsed" or "elapsedraw" or "cputime" or "cputimeraw" or "totalcpu" ? 1 : null,
                IsJob = IsJob,
                Note = time.Key == "start"
                    ? "without a Submit column, jobs arrive when they started; each takes one server, whatever its processors"
                    : "each job takes one server, whatever its processors",
            },
        };
    }
}
