namespace Sojourn.Cli.Output;

/// <summary>Numbers the methods behind the answers in some tables, so that a cell can point to its own.</summary>
internal sealed class Legend
{
    private readonly OrderedDictionary<string, string> marks = [];

    // The method of most of the answers, if there is one. Marking those would only be clutter.
    private readonly string? usual;

    public Legend(IEnumerable<Table> tables)
    {
        var cells = tables.Where(table => !table.NamesMethods).SelectMany(table => table.Rows).SelectMany(row => row);
        string[] methods = [.. cells.Select(cell => cell.Answer).OfType<Answer>().Select(Describe)];
        foreach (var alike in methods.GroupBy(method => method))
        {
            if (3 * alike.Count() > 2 * methods.Length)
            {
                usual = alike.Key;
            }
            else
            {
                marks.Add(alike.Key, $"[{marks.Count + 1}]");
            }
        }
    }

    /// <summary>Each method after its mark.</summary>
    public IReadOnlyList<Line> Lines =>
        [.. usual is null ? [] : new[] { new Line(marks.Count == 0 ? "Method" : "Unmarked", usual) }, .. marks.Select(entry => new Line(entry.Value, entry.Key))];

    /// <summary>The kind of method and the method, unless the one already names the other.</summary>
    public static string Describe(Answer answer)
    {
        string kind = answer.Method.Name();
        bool isNamed = answer.Method is Method.Simulation or Method.Replay && answer.How.Contains(kind, StringComparison.Ordinal);
        return isNamed || !answer.IsKnown ? answer.How : $"{kind}: {answer.How}";
    }

    public string Mark(Answer answer) => marks.GetValueOrDefault(Describe(answer), "");
}
