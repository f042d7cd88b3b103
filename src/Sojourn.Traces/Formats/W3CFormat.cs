using Sojourn.Traces.Input;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Formats;

/// <summary>
/// The W3C extended log format. Stamps are in UTC and mark the end. IIS writes time-taken in whole milliseconds, where the
/// W3C draft has decimal seconds.
/// </summary>
internal static class W3CFormat
{
    private const string Directive = "#Fields:";

    private static readonly char[] Blanks = [' ', '\t'];

    public static Table? TryOpen(TextSource text, TraceOptions options)
    {
        string[] names = [.. text.FirstLines(Grid.SampleRows).Select(line => FieldsIn(line)).OfType<string[]>().SelectMany(fields => fields).Distinct(StringComparer.OrdinalIgnoreCase)];
        return names.Contains("time", StringComparer.OrdinalIgnoreCase) ? new Table("W3C log", Table.Named(names), Rows(text, names)) : null;
    }

    public static Table? TryApply(Table table, TraceOptions options)
    {
        var taken = table.WithKey("timetaken");
        if (table.WithKey("time") is not { } time || !(table.Format == "W3C log" || (taken is not null && table.WithKey("csuristem", "scstatus", "csmethod") is not null)))
        {
            return null;
        }

        // Seconds have decimals throughout, whereas 1.250 beside 40 is milliseconds that a spreadsheet has grouped.
        var times = taken?.Filled(Row.Sample(table.Rows)).ToList() ?? [];
        bool seconds = times.Exists(cell => cell.Contains('.') && !cell.EndsWith(".0", StringComparison.Ordinal))
            && !(table.PointsMayGroup && times.Exists(cell => Numbers.FormOf(cell) == NumberForm.Whole) && !times.Exists(cell => Numbers.FormOf(cell) == NumberForm.Point));
        return table with
        {
            Format = seconds ? "W3C log" : "IIS W3C log",
            Convention = new()
            {
                Time = table.WithKey("date") is { } date ? [date, time] : [time],
                TimeIs = TimeIs.End,
                IsUtc = true,
                Duration = taken,
                UnitOf = column => column != taken ? null : seconds ? 1 : 0.001m,
                HoldsResponseTimes = true,
            },
        };
    }

    private static string[]? FieldsIn(ReadOnlySpan<char> line) =>
        line.StartsWith(Directive, StringComparison.OrdinalIgnoreCase) ? line[Directive.Length..].ToString().Split(Blanks, StringSplitOptions.RemoveEmptyEntries) : null;

    // IIS turns spaces into plus signs and leaves a client's quotes as they came, so only a field that opens and closes with one is a string.
    private static ReadOnlySpan<char> NextField(ref ReadOnlySpan<char> line)
    {
        var rest = line;
        int end = line[0] == '"' && Splitter.NextWord(ref rest, brackets: false) is [_, .., '"'] quoted ? quoted.Length : line.IndexOfAny(Blanks);
        var field = end < 0 ? line : line[..end];
        line = line[field.Length..].TrimStart(Blanks);
        return field;
    }

    // The server writes the directives again whenever it restarts, and the fields may then differ.
    private static IEnumerable<Row> Rows(TextSource text, string[] names)
    {
        using var lines = text.Lines();
        var row = new Row();
        var known = names.Index().ToDictionary(name => name.Item, name => name.Index, StringComparer.OrdinalIgnoreCase);
        int[] columns = [];
        while (lines.Next())
        {
            var line = Cells.Trim(lines.Text);
            if (line is [] or ['#', ..])
            {
                columns = FieldsIn(line)?.Select(field => known.GetValueOrDefault(field, -1)).ToArray() ?? columns;
                continue;
            }

            row.Reset(lines.Number);
            int count = 0;
            for (; !line.IsEmpty; count++)
            {
                var word = NextField(ref line);
                if (count < columns.Length && columns[count] >= 0)
                {
                    row.Set(columns[count], Splitter.Unquoted(word));
                }
            }

            row.Problem = count == columns.Length ? null : $"it has {Wording.Count(count, "field")} where #Fields names {columns.Length}";
            yield return row;
        }
    }
}
