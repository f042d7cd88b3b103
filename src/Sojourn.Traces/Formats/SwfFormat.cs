using Sojourn.Traces.Input;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Formats;

/// <summary>The Standard Workload Format 2.2: eighteen numbers a job, times in seconds, -1 for what is unknown, and comments after a semicolon.</summary>
internal static class SwfFormat
{
    private const int Submit = 1, Wait = 2, Run = 3, CpuTime = 5, RequestedTime = 8, Status = 10;

    private static readonly string[] Names =
    [
        "job", "submit", "wait", "run", "processors", "cpu_time", "memory", "requested_processors", "requested_time", "requested_memory",
        "status", "user", "group", "executable", "queue", "partition", "preceding_job", "think_time",
    ];

    public static Table? TryOpen(TextSource text, TraceOptions options)
    {
        bool commented = text.Head.TrimStart().StartsWith(';');
        if (!commented && (options.Time is [>= '0' and <= '9', ..] || !text.Head.Contains("-1", StringComparison.Ordinal) || text.Head.Contains(',')))
        {
            return null;
        }

        var sample = Row.Sample(Rows(text), 20);
        if (sample.Count(row => row.Problem is null && row.ToArray().All(cell => Numbers.TryParse(cell, DecimalMark.Point, out _))) * 2 <= sample.Count
            || (!commented && sample[0][0] is not [>= '0' and <= '9', ..]))
        {
            return null;
        }

        var table = new Table("Standard Workload Format", Table.Named(Names), Rows(text));
        return options.Time is [>= '0' and <= '9', ..] ? table : table with
        {
            Convention = new()
            {
                Time = [table.Columns[Submit]],
                Duration = table.Columns[Run],
                UnitOf = column => column.Index is Submit or Wait or Run or CpuTime or RequestedTime ? 1 : null,
                IsJob = IsJob,
                Note = "each job takes one server, whatever its processors",
            },
        };
    }

    // Statuses 2 to 4 mark the parts of a job that also has a line as a whole; 5 is a cancelled job.
    private static bool IsJob(Row row)
    {
        bool neverRan = row[Status] is "5" && Numbers.TryParse(row[Run], DecimalMark.Point, out decimal run) && run <= 0;
        row.Problem ??= row[Submit] is ['-', ..] ? "its submit time is unknown" : null;
        return !neverRan && row[Status] is not ("2" or "3" or "4");
    }

    private static IEnumerable<Row> Rows(TextSource text)
    {
        foreach (var row in new Splitter(' ').Rows(text).Where(row => !row.IsComment && row[0] is not [';', ..]))
        {
            row.Problem = row.Count == Names.Length ? null : $"it has {Wording.Count(row.Count, "field")} where the format has {Names.Length}";
            yield return row;
        }
    }
}
