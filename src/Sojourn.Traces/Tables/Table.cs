using Sojourn.Parsing;
using Sojourn.Traces.Columns;

namespace Sojourn.Traces.Tables;

/// <summary>A file of any format as rows under columns.</summary>
/// <param name="Format">Its name for people and programs.</param>
/// <param name="Columns">In the order of a row's cells.</param>
/// <param name="Rows">Reads the file from its start each time it is enumerated.</param>
internal sealed record Table(string Format, IReadOnlyList<Column> Columns, IEnumerable<Row> Rows)
{
    public bool HasHeader => Columns.Any(column => column.Name.Length > 0);

    /// <summary>What is known of the program that wrote it.</summary>
    public Convention Convention { get; init; } = new();

    /// <summary>The character between cells, in delimited text.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether 1.234 may be a thousand and more, as it may in what a spreadsheet saves.</summary>
    public bool PointsMayGroup { get; init; }

    public string ColumnList => Wording.List(Columns.Where(column => !HasHeader || column.Name.Length > 0).Select(column => column.Label));

    public static IReadOnlyList<Column> Named(IEnumerable<string> names) => [.. names.Select((name, index) => new Column(index, name))];

    /// <summary>The first column with any of these keys, trying them in order.</summary>
    public Column? WithKey(params string[] keys) => keys.Select(key => Columns.FirstOrDefault(column => column.Key == key)).FirstOrDefault(column => column is not null);

    /// <summary>The column with this name or position. A name may differ in case and punctuation, and leave out the unit.</summary>
    public Column? TryFind(string name, string flag)
    {
        name = name.Trim();
        var typed = new Column(0, name);
        Func<Column, bool>[] likenesses =
        [
            column => column.Name == name && name.Length > 0,
            column => int.TryParse(name, out int position) && char.IsAsciiDigit(name[0]) && column.Index == position - 1,
            column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && name.Length > 0,
            column => column.Key == typed.Key && typed.Key.Length > 0 && (typed.Unit is null || typed.Unit == column.Unit) && name.AsSpan().IndexOfAny('*', '+') < 0 && name[0] != '-',
        ];
        var found = likenesses.Select(alike => Columns.Where(alike).ToList()).FirstOrDefault(matches => matches.Count > 0);
        return found is not { Count: > 1 }
            ? found?[0]
            : throw new InputException($"{flag} names {Wording.Quote(name)}, which fits the columns at {Wording.List(found.Select(column => $"{column.Index + 1}"))}. Give one of these positions.");
    }

    public Column Find(string name, string flag) => TryFind(name, flag) ?? throw NoSuchColumn(name, flag);

    public InputException NoSuchColumn(string name, string flag)
    {
        string advice = !HasHeader ? $"The file has no header, so give a position from 1 to {Columns.Count}."
            : Suggestion.Nearest(name, Columns.Select(column => column.Name).Where(other => other.Length > 0)) is { } nearest ? $"Did you mean {Wording.Quote(nearest)}?"
            : $"The columns are {ColumnList}.";
        return new InputException($"{flag} names {Wording.Quote(name.Trim())}, but there is no such column. {advice}");
    }
}
