using Sojourn.Parsing;
using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Jobs;

/// <summary>What the readers of a table's columns share.</summary>
internal sealed class Context
{
    /// <summary>No stamp or duration is longer, in seconds, so that their sums stay within a decimal.</summary>
    public const decimal LongestTime = 1e18m;

    public Context(Table table, TraceOptions options)
    {
        (Table, Options, Remarks) = (table, options, new Remarks(options.Strict));
        Evidence = new Evidence(table, options, Remarks);
        Filter = new RowFilter(table, options.Where);
        Sample = Row.Sample(table.Rows.Where(row => IsJob(row) && Filter.Keeps(row) && row.Problem is null));
    }

    public Table Table { get; }

    public TraceOptions Options { get; }

    public Remarks Remarks { get; }

    public Evidence Evidence { get; }

    public RowFilter Filter { get; }

    /// <summary>The first rows that are jobs and are kept.</summary>
    public List<Row> Sample { get; }

    public static decimal? ParseUnit(string? name, string flag) => name is null
        ? null
        : Units.Seconds(name.Trim()) ?? throw new InputException($"{flag} is {Wording.Quote(name)}, but a unit is ns, us, ms, s, min, h or d.");

    public static string Unreadable(string label, ReadOnlySpan<char> cell, string what) => cell.IsEmpty ? $"{label} is empty" : $"{label} is {Wording.Quote(cell)}, which is not {what}";

    public bool IsJob(Row row) => Table.Convention.IsJob?.Invoke(row) ?? true;

    /// <summary>The unit that the header gives, or else the user, or else the format.</summary>
    public decimal? UnitOf(Column column, string? given, string flag)
    {
        decimal? stated = ParseUnit(given, flag);
        if (column.Unit is { } own && stated is not null && stated != own)
        {
            Remarks.Warn("assumed-unit", $"{column.Label} names its own unit, {Wording.Unit(own)}, so {flag} was not applied to it. If the header is wrong, rename the column.");
        }

        return column.Unit ?? stated ?? Table.Convention.UnitOf(column);
    }

    /// <summary>Says why the sample is empty.</summary>
    public InputException NoJobs()
    {
        var rows = Row.Sample(Table.Rows);
        var jobs = rows.FindAll(IsJob);
        return new InputException(
            rows.Count == 0 ? $"The file has no jobs: {(Table.HasHeader ? "it has no rows with a number or a date below its header" : "it is empty, or has no rows with a number or a date")}."
            : jobs.Count == 0 ? $"The file has no jobs: it was read as {Table.Format}, and none of its rows is a job that ran. {(Table.Convention.Note is { } note ? $"Here {note}." : "")}".TrimEnd()
            : jobs.TrueForAll(row => row.Problem is not null) ? $"The file has no usable rows, read as {Table.Format}: on line {jobs[0].Line}, {jobs[0].Problem}."
            : $"No jobs are left after --where. {Filter.Describe(jobs)}");
    }
}
