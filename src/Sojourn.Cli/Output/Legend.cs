namespace Sojourn.Cli.Output;

/// <summary>Numbers the methods behind the answers in some tables, so that a cell can point to its own.</summary>
internal sealed class Legend
{
    private readonly OrderedDictionary<string, Method> entries = [];

    public Legend(IEnumerable<Table> tables)
    {
        foreach (var cell in tables.Where(table => !table.NamesMethods).SelectMany(table => table.Rows).SelectMany(row => row))
        {
            if (cell.Answer is { } answer)
            {
                entries.TryAdd(Describe(answer), answer.Method);
            }
        }
    }

    /// <summary>Each method after its mark. A single method needs none.</summary>
    public IReadOnlyList<Line> Lines => [.. entries.Keys.Select((entry, index) => new Line(entries.Count > 1 ? $"[{index + 1}]" : "Method", entry))];

    public static string Describe(Answer answer) => answer.IsKnown ? $"{answer.Method.Name()}: {answer.How}" : answer.How;

    public string Mark(Answer answer) => entries.Count > 1 ? $"[{entries.IndexOf(Describe(answer)) + 1}]" : "";
}
