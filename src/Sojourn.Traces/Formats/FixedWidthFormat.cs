using Sojourn.Traces.Input;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Formats;

/// <summary>Columns whose widths a ruler of dashes below the header gives, as sacct and SQL shells print them. Cells may be blank.</summary>
internal static class FixedWidthFormat
{
    public static Table? TryOpen(TextSource text, TraceOptions options)
    {
        var lines = text.FirstLines(10);
        int at = lines.FindIndex(IsRuler);
        if (at < 1 || lines[at - 1].AsSpan().IndexOfAny('\t', '|', ',') >= 0)
        {
            return null;
        }

        string ruler = lines[at];
        int[] starts = [0, .. Enumerable.Range(1, ruler.Length - 1).Where(i => ruler[i] == '-' && ruler[i - 1] == ' ' && ruler.AsSpan(0, i).Contains('-'))];
        var grid = new Grid(Row.Sample(Rows(text, starts), Grid.SampleRows));
        return grid.HeaderFits && grid.DataRows.Count(row => row.Problem is null) * 2 > grid.DataRows.Count
            ? new Table("fixed-width", grid.Columns, grid.Body(Rows(text, starts), sameCount: false))
            : null;
    }

    private static bool IsRuler(string line) => line.AsSpan().IndexOfAnyExcept('-', ' ') < 0 && line.Trim().Contains("- ", StringComparison.Ordinal);

    private static IEnumerable<Row> Rows(TextSource text, int[] starts)
    {
        using var lines = text.Lines();
        var row = new Row();
        while (lines.Next())
        {
            var line = lines.Text;
            if (line.IndexOfAnyExcept('-', ' ') < 0)
            {
                continue;
            }

            row.Reset(lines.Number);
            for (int i = 0; i < starts.Length; i++)
            {
                int start = Math.Min(starts[i], line.Length), end = i + 1 < starts.Length ? Math.Min(starts[i + 1], line.Length) : line.Length;
                row.Add(line[start..end]);
                row.Problem ??= end < line.Length && line[end - 1] != ' ' ? "its cells don't line up with the header" : null;
            }

            yield return row;
        }
    }
}
