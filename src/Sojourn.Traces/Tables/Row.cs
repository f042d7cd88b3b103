using Sojourn.Traces.Values;

namespace Sojourn.Traces.Tables;

/// <summary>The cells of one row. A reader fills the same object again for each row.</summary>
internal sealed class Row
{
    private char[] text = new char[256];
    private (int Start, int Length)[] cells = new (int, int)[16];
    private int used;

    public long Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>Why the row can't be used, if its reader already knows.</summary>
    public string? Problem { get; set; }

    /// <summary>Its line starts with a comment sign.</summary>
    public bool IsComment { get; set; }

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Width
    {
        get
        {
            int width = Count;
            while (width > 0 && this[width - 1].IsEmpty)
            {
                width--;
            }

            return width;
        }
    }

    /// <summary>The cell without stray spaces; empty beyond the last.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? Cells.Trim(text.AsSpan(cells[column].Start, cells[column].Length)) : default;

    /// <summary>Copies of the first rows, up to the limits of a sample.</summary>
    public static List<Row> Sample(IEnumerable<Row> rows, int count = TraceLimits.SampleRows)
    {
        long size = 0;
        return [.. rows.Take(count).TakeWhile((row, i) => (size += row.used + row.Count) <= TraceLimits.SampleCharacters || i < 2).Select(row => row.Copy())];
    }

    public void Reset(long line) => (Line, Count, used, Problem, IsComment) = (line, 0, 0, null, false);

    public void Add(ReadOnlySpan<char> cell) => AddRange(Store(cell), cell.Length);

    /// <summary>Makes a cell of text that was stored.</summary>
    public void AddRange(int start, int length)
    {
        if (Count == cells.Length)
        {
            Require.That(Count < TraceLimits.Columns, $"Line {Line} has more than the limit of {Wording.Count(TraceLimits.Columns, "column")}. A log has one job a line.");
            Array.Resize(ref cells, 2 * Count);
        }

        cells[Count++] = (start, length);
    }

    /// <summary>Adds to the cell that was added last.</summary>
    public void Append(ReadOnlySpan<char> more)
    {
        Store(more);
        cells[Count - 1].Length += more.Length;
    }

    public void Set(int column, ReadOnlySpan<char> cell)
    {
        while (Count <= column)
        {
            AddRange(0, 0);
        }

        cells[column] = (Store(cell), cell.Length);
    }

    /// <summary>Keeps text for cells to refer to, and tells where it starts.</summary>
    public int Store(ReadOnlySpan<char> more)
    {
        if (used + more.Length > text.Length)
        {
            Array.Resize(ref text, 2 * (used + more.Length));
        }

        more.CopyTo(text.AsSpan(used));
        used += more.Length;
        return used - more.Length;
    }

    /// <summary>Whether a space follows the first separator, as it would in a sentence.</summary>
    public bool IsSpaced => Count > 1 && cells[1].Length > 0 && text[cells[1].Start] == ' ';

    public bool Is(int column, string value) => this[column].Equals(value, StringComparison.OrdinalIgnoreCase);

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    private Row Copy() => new() { text = text[..used], cells = cells[..Count], used = used, Line = Line, Count = Count, Problem = Problem, IsComment = IsComment };
}
