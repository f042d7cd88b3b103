using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Columns;

/// <summary>A column of stamps, or the date and clock columns that make one.</summary>
internal sealed record Moment(IReadOnlyList<Column> Parts)
{
    private char[] joined = [];

    public Column First => Parts[0];

    public Role Role => First.Role is Role.None or Role.OtherDuration && Parts.Count > 1 ? Parts[1].Role : First.Role;

    public string Label => string.Join('+', Parts.Select(part => part.Label));

    /// <summary>The columns of COL or COL+COL.</summary>
    public static Moment Find(Table table, string name, string flag) => new(
        table.TryFind(name, flag) is { } whole ? [whole]
        : name.Split('+') is { Length: 2 or 3 } parts ? [.. parts.Select(part => table.Find(part, flag))]
        : throw table.NoSuchColumn(name, flag));

    /// <summary>The stamp in a row; valid until the next call.</summary>
    public ReadOnlySpan<char> In(Row row)
    {
        if (Parts.Count == 1)
        {
            return row[First.Index];
        }

        int length = 0;
        for (int i = 0; i < Parts.Count; i++)
        {
            var part = row[Parts[i].Index];
            if (part.IsEmpty)
            {
                return [];
            }

            if (joined.Length <= length + part.Length)
            {
                Array.Resize(ref joined, 2 * (length + part.Length));
            }

            part.CopyTo(joined.AsSpan(length));
            length += part.Length;
            joined[length++] = ' ';
        }

        return joined.AsSpan(0, length - 1);
    }

    public List<string> Filled(IEnumerable<Row> rows) => [.. rows.Select(row => In(row).ToString()).Where(cell => !Cells.IsPlaceholder(cell))];
}
