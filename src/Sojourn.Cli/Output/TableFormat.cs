namespace Sojourn.Cli.Output;

/// <summary>The document for people at a terminal. No line is wider than the window.</summary>
internal static class TableFormat
{
    private const string Gap = "  ";

    // Prose squeezed into fewer columns than this is better off in a block of its own.
    private const int NarrowestProse = 24;

    public static void Write(ResultDocument document, Terminal terminal)
    {
        var (page, output, width) = (Page.Of(document), terminal.Output, terminal.Width);
        List<IEnumerable<string>> paragraphs =
        [
            page.Finding is null ? [] : PlainText.Wrap(page.Finding, width),
            Labelled(page.Subject, width),
            .. page.Tables.SelectMany(table => Blocks(table, width)),
            page.Remarks.SelectMany(remark => PlainText.Wrap(remark, width)),
            Labelled(page.Methods, width),
        ];
        string separator = "";
        foreach (string[] lines in paragraphs.Select(paragraph => paragraph.ToArray()).Where(lines => lines.Length > 0))
        {
            output.Write(separator);
            Array.ForEach(lines, output.WriteLine);
            separator = output.NewLine;
        }
    }

    private static IEnumerable<string> Labelled(IReadOnlyList<Line> lines, int width)
    {
        int indent = lines.Select(line => line.Label.Length + Gap.Length).DefaultIfEmpty().Max();
        return lines.SelectMany(line => PlainText.Hanging(line.Label.PadRight(indent), line.Text, width));
    }

    /// <summary>The table in as many blocks as the width needs, each with the columns that name a row.</summary>
    private static IEnumerable<IEnumerable<string>> Blocks(WrittenTable table, int width)
    {
        Strip[] strips = [.. table.Columns.Select(Strip.Of)];
        var (keys, others) = (strips[..table.KeyColumns], new Queue<Strip>(strips[table.KeyColumns..]));
        int keysMayTake = width - Math.Min(width / 2, others.Select(strip => strip.Width + Gap.Length).DefaultIfEmpty().Max());
        while (WidthOf(keys) > keysMayTake && keys.MaxBy(strip => strip.Width) is { Width: > 2 } widest)
        {
            keys[Array.IndexOf(keys, widest)] = widest with { Width = widest.Width - 1 };
        }

        IEnumerable<string> title = table.Title is null ? [] : PlainText.Wrap(table.Title, width);
        do
        {
            List<Strip> block = [.. keys];
            while (others.TryPeek(out var next))
            {
                int room = width - WidthOf(block) - Gap.Length;
                if (next.Width > room && block.Count > keys.Length && (next.IsNumeric || room < NarrowestProse))
                {
                    break;
                }

                block.Add(others.Dequeue() with { Width = Math.Clamp(room, 2, Math.Max(2, next.Width)) });
            }

            yield return title.Concat(Draw(block));
            title = [];
        }
        while (others.Count > 0);
    }

    private static int WidthOf(IReadOnlyCollection<Strip> strips) => strips.Sum(strip => strip.Width + Gap.Length) - Gap.Length;

    private static IEnumerable<string> Draw(List<Strip> block)
    {
        for (int row = 0; row < block[0].Cells.Length; row++)
        {
            List<string>[] cells = [.. block.Select(strip => strip.Lines(row))];
            for (int line = 0; line < cells.Max(lines => lines.Count); line++)
            {
                yield return string.Join(Gap, block.Select((strip, column) => strip.Pad(cells[column].ElementAtOrDefault(line) ?? ""))).TrimEnd();
            }

            if (row == 0)
            {
                yield return string.Join(Gap, block.Select(strip => new string('-', strip.Width)));
            }
        }
    }

    /// <summary>A column's name and cells, and the width they get.</summary>
    private sealed record Strip(string[] Cells, bool IsNumeric, int Width)
    {
        public static Strip Of(WrittenColumn column)
        {
            int markWidth = column.Marks.Select(mark => mark.Length > 0 ? mark.Length + 1 : 0).DefaultIfEmpty().Max();
            string[] cells = [PlainText.Safe(column.Name), .. column.Texts.Zip(column.Marks, (text, mark) => PlainText.Safe(text) + mark.PadLeft(markWidth))];
            return new Strip(cells, column.IsNumeric, cells.Max(cell => cell.Length));
        }

        public List<string> Lines(int row) => Cells[row].Length <= Width ? [Cells[row]] : PlainText.Wrap(Cells[row], Width);

        public string Pad(string text) => IsNumeric ? text.PadLeft(Width) : text.PadRight(Width);
    }
}
