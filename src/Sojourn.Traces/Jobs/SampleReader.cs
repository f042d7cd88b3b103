using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Jobs;

/// <summary>Reads one column as lengths of time, for an empirical law.</summary>
internal static class SampleReader
{
    public static List<double> Read(Context context)
    {
        var (table, name) = (context.Sample.Count > 0 ? context.Table : throw context.NoJobs(), context.Options.Duration);
        var chooser = new ColumnChooser(context);
        var durations = name is not null ? new SummedDurations(context, LinearForm.Parse(name, table), name)
            : (chooser.OnlyValues() ?? chooser.Duration(time: null, hasInterval: false)) is { } column ? new SummedDurations(context, [new(1, column)], formula: null)
            : throw new InputException($"No column clearly holds durations. The columns are {table.ColumnList}. Choose one with --duration.");
        List<double> samples = [];
        foreach (var row in table.Rows.Where(context.IsJob))
        {
            (decimal duration, double seconds) = (0, 0);
            if ((row.Problem ?? Summary(row) ?? durations.Read(row, 0, out duration) ?? Durations.Check(duration, out seconds)) is { } problem)
            {
                context.Remarks.Skip(row.Line, problem);
                continue;
            }

            samples.Add(samples.Count < TraceLimits.Jobs ? seconds : throw new InputException($"The file has more than the limit of {Wording.Count(TraceLimits.Jobs, "row")}."));
        }

        context.Remarks.CloseSkipped(samples.Count + context.Remarks.Skipped, $"The columns are {table.ColumnList}. Choose the right one with --duration.");
        durations.Finish();
        return samples;
    }

    // In a trace such a row is caught by its lack of a stamp.
    private static string? Summary(Row row) => row.Is(0, "total") || row.Is(0, "sum") || row.Is(0, "average") || row.Is(0, "mean") ? "it sums up other rows" : null;
}
