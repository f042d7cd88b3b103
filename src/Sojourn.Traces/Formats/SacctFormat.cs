using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Formats;

/// <summary>The output of Slurm's sacct. A job arrives at Submit and runs for Elapsed, written [DD-[HH:]]MM:SS.</summary>
internal static class SacctFormat
{
    private static readonly string[] NotStarted = ["PENDING", "PD", "REVOKED", "RV"], NotEnded = ["RUNNING", "R", "SUSPENDED", "S"];

    /// <summary>States in which a job may end without having run.</summary>
    private static readonly string[] Dropped = ["CANCELLED", "CA", "DEADLINE", "DL", "BOOT_FAIL", "BF"];

    public static Table? TryApply(Table table, TraceOptions options)
    {
        // With --noheader the user names the columns, but the steps still show in the first.
        if (!table.HasHeader && Row.Sample(table.Rows).Exists(row => row[0] is [>= '0' and <= '9', ..] && row[0].EndsWith(".batch")))
        {
            return table with { Format = "Slurm sacct", Convention = new() { IsJob = row => !row[0].Contains('.'), Note = "without a header, only steps are left out, not jobs that never ran" } };
        }

        var elapsed = table.WithKey("elapsed", "elapsedraw");
        int At(string key) => table.WithKey(key)?.Index ?? -1;
        var (start, end, state, nodes) = (At("start"), At("end"), At("state"), At("nodelist"));

        var id = table.WithKey("jobid", "jobidraw");
        int idAt = id?.Index ?? -1, name = At("jobname"), owner = table.WithKey("user", "partition")?.Index ?? -1;
        if ((id is null && table.WithKey("submit")?.Name != "Submit") || (elapsed is null && (start < 0 || end < 0)))
        {
            return null;
        }

        // Other lists of jobs have such columns too, so it takes Slurm's spelling or its kind of values.
        bool IsSlurms(Row row) => id is null ? row[state] is "COMPLETED" || row[name] is "batch"
            : row[idAt].EndsWith(".batch") || row[idAt].EndsWith(".extern")
            || (elapsed is null ? row[start].Contains('T') && (row[state] is "COMPLETED" || id.Name == "JobID") : row[elapsed.Index].Contains(':'));
        var sample = Row.Sample(table.Rows);
        if (elapsed?.Key != "elapsedraw" && !sample.Exists(IsSlurms) && !(id?.Name == "JobID" && table.Separator == '|'))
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

        // A step has a dot in its id, but sacct cuts a long id short with a plus sign. Steps have no user or partition either.
        bool HidesStep(Row row) => id is null || (row[idAt] is [.., '+'] && !row[idAt].Contains('.'));
        bool IsJob(Row row)
        {
            bool noTime = elapsed is null ? row[start].SequenceEqual(row[end]) : row[elapsed.Index] is [_, ..] ran && ran.IndexOfAnyExcept("0:-.") < 0;
            bool neverRan = row.Is(start, "Unknown") || row.Is(start, "None") || row[nodes].StartsWith("None ") || IsAny(row[state], NotStarted) || (noTime && IsAny(row[state], Dropped));
            bool isStep = row[idAt].Contains('.') || (HidesStep(row) && (row[name] is "batch" or "extern" || (owner >= 0 && row[owner].IsEmpty)));
            row.Problem ??= row.Is(end, "Unknown") || IsAny(row[state], NotEnded) ? "the job had not ended, so its duration is unknown" : null;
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
                Doubt = owner < 0 && sample.Exists(HidesStep)
                    ? new("job-steps", "The job ids are missing or cut short, so steps may have been counted as jobs, which overstates the load. Run sacct with -X, which leaves steps out, or with -P and JobID.")
                    : null,
                Note = time.Key == "start"
                    ? "without a Submit column, jobs arrive when they started; each takes one server, whatever its processors"
                    : "each job takes one server, whatever its processors",
            },
        };
    }

    // A state may go on, as in "CANCELLED by 1001" and "CANCELLED+".
    private static bool IsAny(ReadOnlySpan<char> cell, string[] states) =>
        states.Contains((cell.IndexOfAny(' ', '+') is >= 0 and int end ? cell[..end] : cell).ToString(), StringComparer.OrdinalIgnoreCase);
}
