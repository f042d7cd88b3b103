using System.Text.RegularExpressions;
using Sojourn.Traces.Columns;
using Sojourn.Traces.Input;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Formats;

/// <summary>Text with commas, semicolons, tabs, pipes or spaces between its cells, or with one cell a line.</summary>
internal static partial class DelimitedFormat
{
    private static readonly Splitter OneColumn = new(Separator: null);

    /// <summary>Where several fit equally well, the earlier is taken.</summary>
    private static readonly Splitter[] Splitters = [new('\t'), new(';'), new('|'), new(','), OneColumn, new(' '), new(' ', JoinsStamps: true)];

    public static Table Open(TextSource text, TraceOptions options)
    {
        Require.That(!text.Head.TrimStart().StartsWith("<?xml", StringComparison.Ordinal), "The file is XML, which is not read. Save the results as CSV.");
        var (splitter, grid) = DeclaredSeparator().Match(text.Head) is { Success: true } declared
            ? Try(new Splitter(declared.Groups[1].Value[0]), text)
            : Choose(text, options);
        string format = splitter.Separator switch
        {
            null => "one column",
            ',' => "CSV",
            ';' => "CSV with semicolons",
            '\t' => "tab-separated",
            '|' => "pipe-separated",
            ' ' => "space-separated",
            _ => "delimited text",
        };
        return new Table(format, grid.Columns, grid.Body(splitter.Rows(text), sameCount: splitter.Separator == ' '))
        {
            Separator = splitter.Separator,
            Convention = new() { Note = grid.TitleLine is { } line ? $"line {line} was taken for a title, not a header" : null },
            PointsMayGroup = splitter.Separator is not (',' or ' ' or '|'),
        };
    }

    private static (Splitter Splitter, Grid Grid) Try(Splitter splitter, TextSource text) => (splitter, new Grid(Row.Sample(splitter.Rows(text), Grid.SampleRows)));

    private static (Splitter Splitter, Grid Grid) Choose(TextSource text, TraceOptions options)
    {
        List<(Splitter Splitter, Grid Grid)> tried = [];
        foreach (var splitter in Splitters.Where(splitter => splitter.Separator is not { } separator || text.Head.Contains(separator) || (separator == ' ' && text.Head.Contains('\t'))))
        {
            // Spaces are the last resort, since they also cut up the text within cells.
            if (splitter == OneColumn && tried.Exists(one => (IsNamed(one.Grid) && one.Grid.Columns.Count > 1 && one.Grid.DataRows.Count > 1) || (one.Grid.IsRegular && one.Splitter.Separator != ',')))
            {
                break;
            }

            tried.Add(Try(splitter, text));
        }

        var best = tried.Where(one => one.Splitter == OneColumn || one.Grid.Columns.Count > 1 || one.Grid.DataRows.Any(row => row.Count > 1)).MaxBy(one =>
            (one.Grid.DataRows.Count * 2 > tried.Max(other => other.Grid.DataRows.Count), IsNamed(one.Grid), -one.Grid.TextLength, one.Grid.HeaderFits));

        // The comma in a title says nothing of those below it.
        best = best.Splitter == OneColumn && tried.Find(one => one.Splitter.Separator == ',') is { Grid: { TitleLine: not null, Columns.Count: > 1 } } titled ? titled : best;
        return best.Splitter.Separator == ',' && !best.Grid.HeaderFits && HoldsDecimalCommas(best.Grid, options) ? Try(OneColumn, text) : best;
    }

    private static bool IsNamed(Grid grid) => grid.HeaderFits && grid.Columns.Any(column => column.Role != Role.None);

    // Without a header, 1,5 is two columns or one number.
    private static bool HoldsDecimalCommas(Grid grid, TraceOptions options)
    {
        if (grid.DataRows.Count == 0 || options.DecimalMark == DecimalMark.Point || !grid.DataRows.All(row => Cells.IsValue(string.Join(',', row.ToArray()))))
        {
            return false;
        }

        if (options.DecimalMark == DecimalMark.Comma || grid.DataRows.Any(row => row[1] is ['0', _, ..]))
        {
            return options.Duration is null && options.End is null;
        }

        Require.That(options.Duration is not null || options.End is not null || !(options.Gaps || options.ArrivalsOnly || grid.TitleLine is not null),
            $"Line {grid.DataRows[0].Line}, {Wording.Quote(string.Join(',', grid.DataRows[0].ToArray()))}, may be two columns or one number with a decimal comma. Settle it with --decimal point or --decimal comma.");
        return false;
    }

    [GeneratedRegex("""\A\s*"?sep=([^\r\n"])""", RegexOptions.IgnoreCase)]
    private static partial Regex DeclaredSeparator();
}
