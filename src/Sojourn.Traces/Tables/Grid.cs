using Sojourn.Traces.Columns;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Tables;

/// <summary>Finds the table in rows of cells that may have titles, comments, a header and a row of units above it.</summary>
internal sealed class Grid
{
    public const int SampleRows = 200;

    private readonly bool hashStartsData;
    private readonly long firstLine;
    private readonly string[] header = [], units = [];
    private readonly int usualCount;

    /// <summary><paramref name="sample"/> is the first rows that are not blank.</summary>
    public Grid(List<Row> sample)
    {
        var shapes = sample.ConvertAll(row => new Shape(row));
        var data = shapes.FindAll(shape => shape.Values > 0 && !shape.Row.IsComment);
        bool onlyComments = data.Count == 0;
        data = onlyComments ? shapes.FindAll(shape => shape.Values > 0 && shape.Row.Count > 1) : data;

        // Of equally common shapes the last is taken, since titles come first.
        var usual = data.GroupBy(shape => shape.Pattern).Reverse().MaxBy(group => group.Count())?.First();
        hashStartsData = usual is not null && (onlyComments || usual.Kinds[0] == CellKind.Text);
        usualCount = data.CountBy(shape => shape.Row.Count).Reverse().OrderByDescending(count => count.Value).FirstOrDefault().Key;

        var above = shapes.TakeWhile(shape => shape != usual).ToList();
        var title = usual is { Row.IsSpaced: false } ? above.FindLast(shape => shape.IsSentence) : null;
        var top = FindHeader(title is null ? above : above.FindAll(shape => !shape.IsSentence), usual);
        TitleLine = top is null ? title?.Row.Line : null;
        if (top is not null)
        {
            header = top.Cells[..top.Row.Width];
            header[0] = top.Row.IsComment && header[0].Length > 1 ? header[0].TrimStart('#', '/', ' ') : header[0];
            header = top.Row.IsComment && header is ["#" or "//", .. var rest] && rest.Length == usualCount ? rest : header;
            var below = above.SkipWhile(shape => shape != top).Skip(1).FirstOrDefault(shape => shape.IsUnits);
            (units, firstLine) = (below?.Cells ?? [], (below ?? top).Row.Line + 1);
            HeaderFits = header.Length <= usualCount && top.Row.Count >= (usual?.Row.Width ?? 0);
        }
        else
        {
            firstLine = shapes.Find(shape => (data.Contains(shape) && shape.Row.Count == usualCount) || StartsWithDigit(shape.Row))?.Row.Line ?? long.MaxValue;
        }

        int width = top is null ? data.Select(shape => shape.Row.Width).DefaultIfEmpty().Max() : Math.Max(header.Length, top.Row.IsComment ? 0 : top.Row.Count);
        Columns = Table.Named(Enumerable.Range(0, width).Select(NameAt));
        DataRows = [.. data.Where(shape => shape.Row.Line >= firstLine).Select(shape => shape.Row)];
        IsRegular = usual is { Values: > 1 } && DataRows.All(row => row.Count == usualCount);
        TextLength = shapes.Where(shape => !shape.Row.IsComment && shape.Row.Line >= firstLine)
            .Sum(shape => shape.Cells.Where((_, i) => shape.Kinds[i] == CellKind.Text).Sum(cell => cell.Length - cell.AsSpan().Count(' ')));
    }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The sampled rows below the header that hold any value.</summary>
    public IReadOnlyList<Row> DataRows { get; }

    /// <summary>There is a header, and it is as wide as the rows below it.</summary>
    public bool HeaderFits { get; }

    /// <summary>The line of a title that has separators in it, above a table without a header.</summary>
    public long? TitleLine { get; }

    /// <summary>The rows are all as wide, and most have several values.</summary>
    public bool IsRegular { get; }

    /// <summary>How many characters of the sampled rows are in cells that are not values. A wrong separator leaves many.</summary>
    public int TextLength { get; }

    /// <summary>The rows of the table. With <paramref name="sameCount"/>, a missing cell would shift the others, so it spoils its row.</summary>
    public IEnumerable<Row> Body(IEnumerable<Row> rows, bool sameCount)
    {
        int width = header.Length > 0 ? Columns.Count : usualCount;
        foreach (var row in rows)
        {
            if (row.Line < firstLine || (!StartsWithDigit(row) && IsHeaderAgain(row)))
            {
                continue;
            }

            if (row.IsComment && !(hashStartsData && row.Count == usualCount))
            {
                // What is laid out like a job may be one, as with a spreadsheet's #### for a date that is too wide.
                if (row.Count != usualCount || row.Count == 1 || row[0] is [_, ' ', ..] || !row.ToArray().Any(Cells.IsValue))
                {
                    continue;
                }

                row.Problem = $"it starts with {Wording.Quote(row[0])}";
            }

            if (row.Count != width && (sameCount || row.Width > width))
            {
                row.Problem ??= $"it has {Wording.Count(row.Count, "field")} where the table has {width}";
            }

            yield return row;
        }
    }

    private static bool StartsWithDigit(Row row) => row[0] is [>= '0' and <= '9', ..];

    private static Shape? FindHeader(List<Shape> above, Shape? usual)
    {
        int leastNames = Math.Min(2, usual?.Values ?? 1);
        bool CouldBe(Shape shape) => shape.Row.Width > 0 && !shape.IsUnits && (shape.Values == 0 ? shape.Names >= leastNames : shape.KnownNames > shape.Values);
        bool Spans(Shape shape) => usual is null || shape.Row.Count >= usual.Row.Width;
        bool IsOtherText(Shape shape) =>
            (StartsWithDigit(shape.Row) || (usual?.Row.Width > 1 && (shape.Names == 1 || shape.Names > usual.Row.Count || !Spans(shape)))) && shape.KnownNames == 0;

        // A comment can be the header, as NumPy and gnuplot have it, but only the last one and only with a name that is known.
        var comment = above.LastOrDefault(shape => shape.Row.IsComment);
        var best = above.Where(shape => !shape.Row.IsComment && CouldBe(shape) && !IsOtherText(shape)).Reverse().MaxBy(shape => (Spans(shape), shape.KnownNames, shape.Names))
            ?? (comment is { KnownNames: > 0 } && CouldBe(comment) && comment.Row.Count - (usual?.Row.Count ?? 0) is 0 or 1 ? comment : null);
        return best is null ? null : above.First(shape => shape.Cells.SequenceEqual(best.Cells, StringComparer.OrdinalIgnoreCase));
    }

    private string NameAt(int column)
    {
        string name = column < header.Length ? header[column] : "";
        return column < units.Length && Column.UnitIn(units[column]) is { } unit && new Column(column, name).Unit is null ? $"{name} ({Wording.Unit(unit)})" : name;
    }

    // Files that were joined repeat the header. One that differs would have the rows below it misread.
    private bool IsHeaderAgain(Row row)
    {
        int same = 0;
        for (int i = 0; i < row.Count; i++)
        {
            if (row[i] is [>= '0' and <= '9', ..] && !(i < header.Length && row.Is(i, header[i])))
            {
                return false;
            }

            same += i < header.Length && row.Is(i, header[i]) ? 1 : 0;
        }

        if (header.Length > 0 && same == header.Length)
        {
            return true;
        }

        var shape = new Shape(row);
        if (header.Length == 0 || row.IsComment || shape.Values > 0 || shape.KnownNames < Math.Min(2, header.Length))
        {
            return units.Length > 0 && shape.Cells.SequenceEqual(units);
        }

        return Table.Named(shape.Cells[..row.Width]).Select(column => (column.Key, column.Unit)).SequenceEqual(Table.Named(header).Select(column => (column.Key, column.Unit)))
            ? true
            : throw new InputException($"Line {row.Line} is a second header that differs from the first: {Wording.List(shape.Cells.Select(cell => Wording.Quote(cell)))}. Split the file there, and read each part by itself.");
    }

    private sealed class Shape
    {
        private int? knownNames;

        public Shape(Row row)
        {
            (Row, Cells) = (row, row.ToArray());
            Kinds = Array.ConvertAll(Cells, Traces.Values.Cells.KindOf);
            Values = Kinds.Count(Traces.Values.Cells.IsValue);
        }

        public Row Row { get; }

        public string[] Cells { get; }

        public CellKind[] Kinds { get; }

        public int Values { get; }

        public int Names => Kinds.Count(kind => kind == CellKind.Text);

        public int KnownNames => knownNames ??= Cells.Where((cell, i) => Kinds[i] == CellKind.Text && new Column(i, cell) is not { Role: Role.None, Unit: null }).Count();

        public bool IsUnits => Values == 0 && Cells.Any(cell => Column.UnitIn(cell) is not null)
            && Cells.All(cell => Column.UnitIn(cell) is not null || new Column(0, cell).Role == Role.None) && Row.Line > 1;

        /// <summary>Like "Gaps, in seconds" or "Checkout latency, Tuesday", and unlike a header, which names its stamps.</summary>
        public bool IsSentence => Row.IsSpaced && !Row.IsComment && Cells.Any(cell => cell.Contains(' ')) && !Cells.Any(cell => cell is [.., ')' or ']'])
            && ((Cells is [_, var last] && last.Split(' ') is [var first, _, ..] words && (first == "in" || words.Any(word => word.All(char.IsAsciiDigit))))
                || !Cells.Any(cell => new Column(0, cell).Role is >= Role.Arrival and <= Role.Gap));

        public string Pattern => string.Concat(Kinds.Select(kind => kind switch { CellKind.Date => 'd', > CellKind.Text => 'v', _ => ' ' })).TrimEnd();
    }
}
