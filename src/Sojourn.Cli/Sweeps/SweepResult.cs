using System.Text.Json.Nodes;

namespace Sojourn.Cli.Sweeps;

/// <summary>The finished points of a sweep, just run or read from a folder. It is the document's <see cref="ResultDocument.Details"/>.</summary>
/// <param name="Outline">What the sweep is about.</param>
/// <param name="Rows">By the point's number. Each has its <see cref="ResultRow.Point"/> in the order of the axes, and no <see cref="ResultRow.Analysis"/>.</param>
internal sealed record SweepResult(Outline Outline, SortedDictionary<int, ResultRow> Rows)
{
    /// <summary>The code of the warning that results lack some of the points asked for.</summary>
    public const string MissingPoints = "missing-points";

    private const int WarningsOfAKind = 5;

    public IReadOnlyList<Axis> Axes => Outline.Grid.Axes;

    /// <exception cref="InputException">Every point failed, which means a slip in the command.</exception>
    public ResultDocument ToDocument()
    {
        var failed = Rows.Where(row => row.Value.Error is not null).ToList();
        if (failed.Count == Outline.Grid.Count)
        {
            throw new InputException($"Every point failed. At {Outline.Grid.NameOf(failed[0].Key)}: {failed[0].Value.Error}");
        }

        var document = new ResultDocument { Details = this };
        document.Subject.AddRange(Outline.Subject);
        document.Notes.AddRange(Outline.Notes);
        foreach (var (key, value) in Outline.Members)
        {
            document.Members[key] = value?.DeepClone();
        }

        document.Results.AddRange(Rows.Values.Select(WithOwnWarnings));
        document.Warnings.AddRange([.. Outline.Warnings, .. PointWarnings()]);
        if (failed.Count > 0)
        {
            document.Warnings.Add(new Warning("failed-points", $"{failed.Count:N0} of {Rows.Count:N0} points failed; their rows say why."));
        }

        document.CsvTable = CsvTable();
        return document;
    }

    // The document would list a row's warnings without saying which point they are about.
    private static ResultRow WithOwnWarnings(ResultRow row) => row.Warnings.Count == 0 ? row : row with
    {
        Warnings = [],
        Members = new() { ["warnings"] = new JsonArray([.. row.Warnings.Select(warning => new JsonObject { ["code"] = warning.Code, ["message"] = warning.Message })]) },
    };

    private IEnumerable<Warning> PointWarnings()
    {
        var raised = Rows.SelectMany(row => row.Value.Warnings.Distinct().Select(warning => (Number: row.Key, Warning: warning)));
        foreach (var kind in raised.GroupBy(entry => entry.Warning.Code))
        {
            var messages = kind.GroupBy(entry => entry.Warning.Message, entry => entry.Number).ToList();
            foreach (var alike in messages.Take(WarningsOfAKind))
            {
                string others = alike.Count() > 1 ? $" and {alike.Count() - 1:N0} more" : "";
                yield return new Warning(kind.Key, $"At {Outline.Grid.NameOf(alike.First())}{others}: {alike.Key}");
            }

            if (messages.Count > WarningsOfAKind)
            {
                yield return new Warning(kind.Key, $"In all, {kind.DistinctBy(entry => entry.Number).Count():N0} points have this warning. JSON and CSV mark each of them.");
            }
        }
    }

    private Table CsvTable()
    {
        var plain = ResultTables.ForPrograms([.. Rows.Values]);
        var table = new Table(null, [.. plain.Columns, "warnings"]) { KeyColumns = plain.KeyColumns };
        foreach (var (cells, row) in plain.Rows.Zip(Rows.Values))
        {
            table.Add([.. cells, string.Join(' ', row.Warnings.Select(warning => warning.Code).Distinct())]);
        }

        return table;
    }
}
