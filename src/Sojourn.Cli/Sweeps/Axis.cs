using Sojourn.Parsing;

namespace Sojourn.Cli.Sweeps;

/// <summary>One thing that a sweep varies.</summary>
/// <param name="Key">A model flag's name, or a law's parameter such as <c>service.cv</c>.</param>
/// <param name="Values">As a user would write each; <see cref="Measure"/> reads those that are numbers.</param>
internal sealed record Axis(string Key, IReadOnlyList<string> Values)
{
    public bool IsParameter => Key.Contains('.');

    /// <summary>Reads <c>KEY=VALUES</c>, a comma list of values and ranges.</summary>
    public static Axis Parse(string assignment, Flag flag)
    {
        var (key, list) = ModelSettings.Split(assignment, flag);
        string name = key.Split('.')[0], place = $"{flag} {Suggestion.Printable(key)}";
        var alone = new ModelSettings().With(name, new Setting(list, place));
        key = name.ToLowerInvariant() + key[name.Length..];
        if (key == ModelFlags.Discipline.Name)
        {
            return Of(alone.Disciplines);
        }

        List<string> values = [];
        foreach (string item in Items(list, place))
        {
            Require.That(item.Length > 0, $"{place} lacks a value. Give a list such as 1,2,4 or a range such as 0.5:0.9:0.1.");
            values.AddRange(item is [not (>= 'A' and <= 'z') and not ('"' or '\''), ..] && item.Contains(':') ? ValueRange.Expand(item, place) : [item]);
            Require.That(values.Count <= Grid.MostPoints, $"{place} is past the limit of {Grid.MostPoints:N0} points.");
        }

        return new Axis(key, [.. values.Distinct()]);
    }

    public static Axis Of(IEnumerable<Discipline> disciplines) => new(ModelFlags.Discipline.Name, [.. disciplines.Select(discipline => discipline.Name())]);

    // The spec grammar knows which commas belong to a law, a list or a quoted name.
    private static IEnumerable<string> Items(string list, string place)
    {
        if (!list.AsSpan().ContainsAny("([\"'"))
        {
            return list.Split(',', StringSplitOptions.TrimEntries);
        }

        try
        {
            return ((Spec.Sequence)SpecParser.Parse($"[{list}]")).Items.Select(item => item.ToString());
        }
        catch (InputException problem)
        {
            throw new InputException($"{place}: {problem.Message}", problem);
        }
    }
}
