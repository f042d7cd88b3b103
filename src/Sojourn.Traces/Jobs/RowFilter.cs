using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>The conditions of --where. All must hold, except that several values required of one column are alternatives.</summary>
internal sealed class RowFilter
{
    private readonly Condition[] conditions;

    public RowFilter(Table table, IReadOnlyList<string> texts) =>
        conditions = [.. texts.Select(text => Parse(table, text)).GroupBy(one => (one.Column, one.Wanted), one => one.Value).Select(group => new Condition(group.Key.Column, group.Key.Wanted, [.. group]))];

    public bool Requires(Column column) => conditions.Any(condition => condition.Column == column && condition.Wanted);

    public bool Keeps(Row row)
    {
        foreach (var (column, wanted, values) in conditions)
        {
            bool found = false;
            foreach (string value in values)
            {
                found |= row.Is(column.Index, value) || (Numbers.TryPlain(value, out decimal number) && Numbers.TryPlain(row[column.Index], out decimal cell) && cell == number && cell.Scale != number.Scale);
            }

            if (found != wanted)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Values that the conditions' columns do hold.</summary>
    public string Describe(List<Row> rows) => string.Join(' ', conditions.Select(condition => condition.Column).Distinct().Select(column =>
        $"{column.Label} holds values such as {Wording.List(rows.Select(row => Wording.Quote(row[column.Index])).Distinct().Take(5))}."));

    private static (Column Column, bool Wanted, string Value) Parse(Table table, string text)
    {
        int sign = text.IndexOf('=');
        Require.That(sign > 0 && text[sign - 1] is not ('<' or '>'), $"--where is {Wording.Quote(text)}, but a condition is COL=VALUE or COL!=VALUE.");
        bool wanted = text[sign - 1] != '!';
        string value = text[(text.AsSpan(sign) is ['=', '=', ..] ? sign + 2 : sign + 1)..].Trim();
        return (table.Find(text[..(wanted ? sign : sign - 1)], "--where"), wanted, Splitter.Unquoted(value).ToString());
    }

    private sealed record Condition(Column Column, bool Wanted, string[] Values);
}
