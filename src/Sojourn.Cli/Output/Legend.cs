using System.Text.RegularExpressions;

namespace Sojourn.Cli.Output;

/// <summary>Names the methods behind the answers in some tables, and marks a cell only where its look does not tell its kind of method.</summary>
internal sealed partial class Legend
{
    private const string Margin = "±";

    // A sweep may take another method at each of its points.
    private const int MostNamed = 16;

    private readonly Dictionary<string, string> marks = [];

    public Legend(IEnumerable<Table> tables)
    {
        var uses = tables.Where(table => !table.NamesMethods).SelectMany(UsesIn).ToList();
        bool isAllSimulated = uses.All(use => use.Answer.Method is Method.Simulation or Method.Unknown);
        var kinds = uses.GroupBy(use => isAllSimulated && use.Answer.IsKnown ? Method.Simulation.Name() : KindOf(use.Answer)).ToList();
        var usual = kinds.Where(kind => kind.Key != Margin && kind.First().Answer.IsKnown).MaxBy(kind => kind.Count());
        List<Line> lines = [];
        foreach (var kind in kinds.OrderBy(kind => kind == usual ? 0 : kind.Key == Margin ? 1 : 2))
        {
            string label = kind != usual && kind.Key != Margin ? marks[kind.Key] = $"[{marks.Count + 1}]"
                : kinds.Count == 1 ? "Method" : kind == usual ? "Unmarked" : $"With {Margin}";
            lines.Add(new Line(label, Describe(kind)));
        }

        Lines = lines;
    }

    /// <summary>Each kind of method after its mark.</summary>
    public IReadOnlyList<Line> Lines { get; }

    /// <summary>The kind of method and the method, unless the one already names the other.</summary>
    public static string Describe(Answer answer) => Lead(answer) + answer.How;

    public string Mark(Answer answer) => marks.GetValueOrDefault(KindOf(answer), "");

    private static string Lead(Answer answer)
    {
        string kind = answer.Method.Name();
        bool isNamed = answer.Method is Method.Simulation or Method.Replay && answer.How.Contains(kind, StringComparison.Ordinal);
        return isNamed || !answer.IsKnown ? "" : $"{kind}: ";
    }

    // Why a figure is not known, and whether a replay drew random numbers, matter cell by cell.
    private static string KindOf(Answer answer) =>
        Readable.HasMargin(answer) ? Margin
        : !answer.IsKnown || (answer.Method == Method.Replay && answer.How.Contains("draws", StringComparison.Ordinal)) ? Describe(answer)
        : answer.Method.Name();

    private static IEnumerable<Use> UsesIn(Table table) =>
        from row in table.Rows
        from entry in row.Index()
        where entry.Item.Answer is not null
        select new Use(entry.Item.Answer!, NameOf(row, table), table.Columns[entry.Index]);

    private static string NameOf(IReadOnlyList<Cell> row, Table table) =>
        string.Join(' ', row.Take(table.KeyColumns).Zip(table.Columns, (key, column) => key is { Text: not null, Number: not null } ? $"{column}={key.Text}" : key.Text)).Trim();

    private static string Describe(IEnumerable<Use> kind)
    {
        var methods = kind.GroupBy(use => RunLength().Replace(use.Answer.How, "")).ToList();
        string lead = kind.Select(use => Lead(use.Answer)).MinBy(text => text.Length)!;
        string rest = methods.Count > MostNamed ? $"; and {methods.Count - MostNamed:N0} more, which --format json names" : "";
        return lead + string.Join("; ", methods.Take(MostNamed).Select(method => WithRunLengths(method) + Place(method, kind))) + rest;
    }

    // Runs that differ only in their length are one method.
    private static string WithRunLengths(IEnumerable<Use> uses)
    {
        string[] lengths = [.. uses.Select(use => RunLength().Match(use.Answer.How).Value).Distinct().OrderBy(text => text.Length).ThenBy(text => text, StringComparer.Ordinal)];
        return lengths.Length > 1 ? RunLength().Replace(uses.First().Answer.How, $"{lengths[0]} to {lengths[^1]}") : uses.First().Answer.How;
    }

    // The row, the column or the cell that a method is confined to, where that sets it apart from the others of its kind.
    private static string Place(IEnumerable<Use> method, IEnumerable<Use> kind)
    {
        string Only(Func<Use, string> read) => method.Select(read).Distinct().ToList() is [var name] && kind.Any(use => read(use) != name) ? name : "";
        string place = $"{Only(use => use.Row)} {Only(use => use.Column)}".Trim();
        return place.Length > 0 ? $" ({place})" : "";
    }

    [GeneratedRegex("(?<=, )[0-9][0-9,]*(?= (jobs|runs))")]
    private static partial Regex RunLength();

    private sealed record Use(Answer Answer, string Row, string Column);
}
