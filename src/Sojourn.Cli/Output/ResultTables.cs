namespace Sojourn.Cli.Output;

/// <summary>Lays the results out as tables.</summary>
internal static class ResultTables
{
    /// <summary>A row per result and a column per figure, with whether it is stable where that is in doubt; for one result, a row per figure.</summary>
    public static Table ForPeople(IReadOnlyList<ResultRow> results)
    {
        if (results is [{ Point.Count: 0, Label: null } only])
        {
            var table = new Table(null, [only.Discipline.Name(), "value", "method"]) { NamesMethods = true };
            foreach (var named in only.Figures)
            {
                table.Add(named.Name, Cell.Of(named), Legend.Describe(named.Answer));
            }

            return table;
        }

        bool inDoubt = results.Any(row => row.Stable == false || row.StabilityNote is not null || row.Error is not null);
        Column stable = new("stable", row => row.Error is not null ? "no answer" : row.Stable switch { true => "yes", false => "no", null => "?" });

        // A sweep under one discipline names it with its model.
        bool saysNothing = results.All(row => row.Discipline == results[0].Discipline && row.Point.Count > 0 && !row.Point.Any(pair => IsDiscipline(pair.Key)));
        var keys = Keys(results, "model");
        return Build(results, saysNothing ? keys[..^1] : keys, inDoubt ? [stable, .. Figures(results)] : Figures(results));
    }

    /// <summary>A row per result, with the same columns whatever the answers are.</summary>
    public static Table ForPrograms(IReadOnlyList<ResultRow> results)
    {
        List<Column> columns = [new("stable", row => row.Stable switch { true => "true", false => "false", null => null }), .. Figures(results)];
        if (results.Any(row => row.Error is not null || row.Point.Count > 0))
        {
            columns.Add(new("error", row => row.Error));
        }

        return Build(results, Keys(results, "label"), columns);
    }

    /// <summary>What tells this row from the others, in a few words.</summary>
    public static string NameOf(ResultRow row) =>
        string.Join(' ', row.Point.Where(pair => !IsDiscipline(pair.Key)).Select(pair => $"{pair.Key}={pair.Value}").Prepend(row.Label).Append(row.Discipline.Name()).OfType<string>());

    private static List<Column> Keys(IReadOnlyList<ResultRow> results, string labels)
    {
        List<Column> keys = results.Any(row => row.Label is not null) ? [new(labels, row => row.Label)] : [];
        foreach (string key in results.SelectMany(row => row.Point).Select(pair => pair.Key).Distinct().Where(key => !IsDiscipline(key)))
        {
            // load and capacity name both a setting and a figure.
            bool isFigureToo = results.Any(row => row.Figures.Any(named => named.Name == key));
            keys.Add(new(isFigureToo ? $"point.{key}" : key, row => Cell.AsWritten(row.Point.FirstOrDefault(pair => pair.Key == key).Value)));
        }

        return [.. keys, new("discipline", row => row.Discipline.Name())];
    }

    private static List<Column> Figures(IReadOnlyList<ResultRow> results) =>
    [
        .. results.SelectMany(row => row.Figures).Select(named => named.Name).Distinct()
            .Select(name => new Column(name, row => Cell.Of(row.Figures.FirstOrDefault(named => named.Name == name)))),
    ];

    private static Table Build(IReadOnlyList<ResultRow> results, List<Column> keys, List<Column> others)
    {
        Column[] columns = [.. keys, .. others];
        var table = new Table(null, [.. columns.Select(column => column.Name)]) { KeyColumns = keys.Count };
        table.Rows.AddRange(results.Select(row => columns.Select(column => column.Read(row)).ToArray()));
        return table;
    }

    private static bool IsDiscipline(string key) => key == ModelFlags.Discipline.Name;

    private sealed record Column(string Name, Func<ResultRow, Cell> Read);
}
