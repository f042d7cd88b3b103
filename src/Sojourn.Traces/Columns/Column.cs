using System.Text;
using Sojourn.Parsing;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Columns;

/// <summary>A column, and what its name says: "Response Time (ms)" has the key responsetime, a unit and a role.</summary>
internal sealed record Column
{
    private const int LongestName = 200;

    private static readonly string[] AttachedUnits = ["milliseconds", "microseconds", "nanoseconds", "seconds", "millis", "micros", "nanos", "msec", "usec", "secs", "sec", "ms", "us", "ns"];

    public Column(int index, string name)
    {
        (Index, Name) = (index, name);
        name = name.Length > LongestName ? "" : name;
        var words = Words(name);
        Unit = TakeUnit(words, name);
        Key = string.Concat(words);
        Role = Roles.Of(Key, words, Unit is not null);
        if (Role == Role.None && AttachedUnits.FirstOrDefault(unit => Key.EndsWith(unit, StringComparison.Ordinal)) is { } attached
            && Key.Length > attached.Length + 2 && Roles.Of(Key[..^attached.Length], [], hasUnit: false) is not Role.None and var role)
        {
            (Key, Unit, Role) = (Key[..^attached.Length], Units.Seconds(attached), role);
        }

        // The last part of a nested key may say more than the whole: http.request.duration.
        if (Role is Role.None or Role.OtherDuration && name.LastIndexOf('.') is > 0 and int dot && new Column(index, name[(dot + 1)..]) is { Role: > Role.None and < Role.OtherDuration } leaf)
        {
            Role = leaf.Role;
        }
    }

    public int Index { get; }

    /// <summary>Empty in a table without a header.</summary>
    public string Name { get; }

    public string Key { get; }

    /// <summary>In seconds.</summary>
    public decimal? Unit { get; init; }

    public Role Role { get; init; }

    public string Label => Name.Length > 0 ? Suggestion.Quote(Name) : $"column {Index + 1}";

    /// <summary>The unit in a cell that holds nothing else, such as "ms" or "[ms]".</summary>
    public static decimal? UnitIn(string cell) => Units.Seconds(cell.Trim('(', ')', '[', ']', ' '));

    /// <summary>The commonest kind of its cells that hold anything; text only if most of them are.</summary>
    public CellKind KindIn(IEnumerable<Row> rows)
    {
        var kinds = Filled(rows).Select(Cells.KindOf).ToList();
        return kinds.Count(Cells.IsValue) * 2 < kinds.Count ? CellKind.Text : kinds.Where(Cells.IsValue).CountBy(kind => kind).OrderByDescending(kind => kind.Value).FirstOrDefault().Key;
    }

    /// <summary>Enough of its cells to judge it by.</summary>
    public IEnumerable<string> Filled(IEnumerable<Row> rows) => rows.Select(row => row[Index].ToString()).Where(cell => !Cells.IsPlaceholder(cell)).Take(100);

    private static List<string> Words(string name)
    {
        var spaced = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            // A question mark is what is left of µ in the wrong code page; it must not leave "s" behind.
            char c = Cells.Narrow(name[i]);
            spaced.Append(i > 0 && char.IsUpper(c) && char.IsLower(name[i - 1]) ? " " : "").Append(char.IsLetterOrDigit(c) || c is '?' or '\uFFFD' ? char.ToLowerInvariant(c) : ' ');
        }

        List<string> words = [];
        foreach (string word in spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (words is [.., ("m" or "u" or "µ" or "μ" or "n" or "milli" or "micro" or "nano") and var prefix] && Units.Seconds(word) == 1)
            {
                words[^1] = prefix + "s";
            }
            else
            {
                words.Add(word);
            }
        }

        // As in start_time_unix_nano.
        return words is [_, .., "milli" or "micro" or "nano"] ? [.. words[..^1], words[^1] + "s"] : words;
    }

    private static decimal? TakeUnit(List<string> words, string name)
    {
        // Some units are words in their own right (price_min, day, region_us), and count only after a name that is known.
        static bool IsSure(string word) => word is not ("min" or "d" or "h" or "day" or "hour" or "minute" or "second" or "s" or "us");
        int at = words.FindLastIndex(word => Units.Seconds(word) is not null);
        if (at < 0 || (at > 0 && (words[at - 1] is "per" or "of" || words[at - 1].All(char.IsAsciiDigit))))
        {
            return null;
        }

        string unit = words[at];
        var rest = words.Where((word, i) => i != at && !(i == at - 1 && word == "in")).ToList();
        bool known = Roles.Of(string.Concat(rest), rest, hasUnit: false) != Role.None;
        bool last = at > 0 && at == words.Count - 1;
        bool plural = name.EndsWith("(s)", StringComparison.Ordinal) && !name.EndsWith(" (s)", StringComparison.Ordinal);
        if (!(known ? last || IsSure(unit) : !name.Contains('/') && (IsSure(unit) || (last && unit is "s" or "us" && !plural))))
        {
            return null;
        }

        if (rest.Count > 0)
        {
            words.Clear();
            words.AddRange(rest);
        }

        return Units.Seconds(unit);
    }
}
