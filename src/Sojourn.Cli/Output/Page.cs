namespace Sojourn.Cli.Output;

/// <summary>Text after a short label.</summary>
internal sealed record Line(string Label, string Text);

/// <summary>One column as people read it: each cell's text, and the mark of its method.</summary>
internal sealed record WrittenColumn(string Name, bool IsNumeric, IReadOnlyList<string> Texts, IReadOnlyList<string> Marks);

/// <summary>A table as people read it.</summary>
internal sealed record WrittenTable(string? Title, int KeyColumns, IReadOnlyList<WrittenColumn> Columns);

/// <summary>A document put into words, which the formats for people only have to arrange. Nothing in it is escaped.</summary>
internal sealed record Page(string? Finding, IReadOnlyList<Line> Subject, IReadOnlyList<WrittenTable> Tables, IReadOnlyList<string> Remarks, IReadOnlyList<Line> Methods)
{
    public static Page Of(ResultDocument document)
    {
        List<Table> tables = document.Results.Count > 0 ? [ResultTables.ForPeople(document.Results), .. document.Tables] : document.Tables;
        var legend = new Legend(tables);
        bool simulated = tables.SelectMany(table => table.Rows).SelectMany(row => row).Any(cell => cell.Answer?.Method == Method.Simulation);
        string[] intervals = simulated ? ["Simulated figures show their 95% confidence interval."] : [];
        return new Page(
            document.Finding,
            [.. Output.Subject.Of(document), .. document.Subject],
            [.. tables.Select(table => Write(table, legend))],
            [.. Doubts(document.Results), .. document.Notes, .. intervals],
            legend.Lines);
    }

    // One line for each reason, however many rows share it.
    private static IEnumerable<string> Doubts(List<ResultRow> results) =>
        from row in results
        where row.Error is not null || row.Stable == false || row.StabilityNote is not null
        let verdict = row.Error is not null ? "No answer" : row.Stable switch { false => "Unstable", true => "Stable", null => "Stability is not known" }
        group row by (verdict, reason: (row.Error ?? row.StabilityNote)?.TrimEnd('.')) into alike
        let names = alike.Count() == results.Count ? "" : $" ({string.Join(", ", alike.Select(ResultTables.NameOf))})"
        select $"{alike.Key.verdict}{names}{(alike.Key.reason is null ? "" : ": ")}{alike.Key.reason}.";

    private static WrittenTable Write(Table table, Legend legend) =>
        new(table.Title, table.KeyColumns, [.. table.Columns.Select((name, index) => Write(name, [.. table.Rows.Select(row => row[index])], table.NamesMethods ? null : legend))]);

    private static WrittenColumn Write(string name, Cell[] cells, Legend? legend)
    {
        // A column is easier to compare in one unit: that of its median.
        var units = cells.Where(cell => cell.Size is > 0 and < double.PositiveInfinity).GroupBy(cell => cell.Unit)
            .ToDictionary(alike => alike.Key, alike => DisplayUnit.For(alike.OrderBy(cell => cell.Size).ElementAt(alike.Count() / 2).Size, alike.Key));
        string Text(Cell cell) => cell switch
        {
            { Text: { } text } => text,
            { Answer: { } answer } => Readable.Answer(answer, cell.Unit, units.GetValueOrDefault(cell.Unit)),
            { Number: { } number } => Readable.Number(number, cell.Unit, units.GetValueOrDefault(cell.Unit)),
            _ => "",
        };
        return new WrittenColumn(
            name,
            cells.Any(cell => cell.Answer is not null || cell.Number is not null),
            [.. cells.Select(Text)],
            [.. cells.Select(cell => cell.Answer is { } answer && legend is not null ? legend.Mark(answer) : "")]);
    }
}
