namespace Papers;

/// <summary>A titled table of text, with every column but the first aligned right.</summary>
internal sealed class Table(string title, params string[] header)
{
    private readonly List<string[]> rows = [];

    public void Add(params string[] cells) => rows.Add(cells);

    public void Print()
    {
        int[] widths = [.. header.Select((name, column) => rows.Append(header).Max(row => row[column].Length))];
        string[] rules = [.. widths.Select(width => new string('-', width))];
        Console.WriteLine(title);
        foreach (string[] row in rows.Prepend(rules).Prepend(header))
        {
            Console.WriteLine(string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))).TrimEnd());
        }

        Console.WriteLine();
    }
}
