using System.Text.Json.Nodes;
using Sojourn.Models;
using Sojourn.Orders.Queues;

namespace Sojourn.Cli.Commands;

/// <summary>Puts a comparison of two queues into a document.</summary>
internal static class ComparisonLayout
{
    public static void Fill(ResultDocument document, QueueComparison comparison, IReadOnlyList<Figure> figures, IReadOnlyList<string> changes)
    {
        // The comparison has the rows' warnings, with the system that each is about.
        ResultRow Row(Analysis analysis, string label) =>
            ResultRow.Of(analysis, figures) with { Label = label, Warnings = [], Members = new() { ["model"] = JsonFormat.ObjectOf(ModelSummary.Parts(analysis.Model, document.Trace?.Trace)) } };
        document.Results.AddRange([Row(comparison.A, "a"), Row(comparison.B, "b")]);
        document.Warnings.AddRange(comparison.Warnings);

        NamedAnswer[] differences = [.. figures.Select(figure => new NamedAnswer(figure, comparison.Differences[figure]))];
        string load = $"load={Readable.Number(comparison.B.Model.Load)}";
        var table = new Table($"b is a with {string.Join(" and ", changes)}{(changes.Contains(load) ? "" : $", at {load.Replace('=', ' ')}")}:", ["figure", "b - a", "in b it is"]);
        foreach (var (figure, difference) in figures.Zip(differences))
        {
            table.Add(figure.Name, Cell.Of(IsRounding(comparison, figure) ? difference with { Answer = difference.Answer with { Value = 0, Low = 0, High = 0 } } : difference), Reading(comparison, figure));
        }

        document.Finding = Finding(comparison, figures[0]);
        document.Tables.AddRange(comparison.Orderings.Count > 0 ? [table, Guarantees(comparison)] : [table]);
        document.Notes.AddRange(comparison.Unordered.GroupBy(entry => entry.Value, entry => entry.Key).Select(alike => $"No theorem orders {string.Join(", ", alike)}: {alike.Key}."));
        document.CsvTable = ResultTables.ForPrograms([.. document.Results, new ResultRow(comparison.B.Model.Discipline, null, differences) { Label = "b-a" }]);
        document.Members["differences"] = Json.Answers(differences);
        document.Members["orderings"] = ObjectOf(comparison.Orderings, ordering => new JsonObject { ["smaller"] = Spell(ordering.Smaller), ["order"] = "st", ["because"] = ordering.Because });
        document.Members["unordered"] = ObjectOf(comparison.Unordered, because => because);
    }

    private static JsonObject ObjectOf<T>(IReadOnlyDictionary<string, T> entries, Func<T, JsonNode> write) =>
        new(entries.Select(entry => KeyValuePair.Create<string, JsonNode?>(entry.Key, write(entry.Value))));

    private static string Spell(Smaller smaller) => smaller.ToString().ToLowerInvariant();

    // Quantities that share a verdict and its reason give the reason once.
    private static Table Guarantees(QueueComparison comparison)
    {
        var table = new Table("Which is stochastically smaller, by theorem:", ["quantity", "smaller", "because"]);
        var rows = comparison.Orderings.Select(entry => (entry.Key, Verdict: Spell(entry.Value.Smaller), entry.Value.Because));
        foreach (var alike in rows.GroupBy(row => (row.Verdict, row.Because)))
        {
            foreach (var (index, row) in alike.Index())
            {
                table.Add(row.Key, row.Verdict, index == 0 ? row.Because : "likewise");
            }
        }

        return table;
    }

    // People are shown 0 for an exact difference that is nothing but the two answers' last digits.
    private static bool IsRounding(QueueComparison comparison, Figure figure) =>
        comparison.Differences[figure] is { Method: Method.Exact or Method.Replay, Low: <= 0, High: >= 0 } difference && difference.HalfWidth <= 1e-9 * comparison.A[figure].Value;

    private static string Reading(QueueComparison comparison, Figure figure)
    {
        var difference = comparison.Differences[figure];
        double share = Math.Abs(difference.Value / comparison.A[figure].Value);
        string by = share is > 0 and < double.PositiveInfinity ? $" by {Orders.Wording.Number(100 * share, share is < 0.95 or > 10 ? 2 : 3)}%" : "";
        return difference switch
        {
            { IsKnown: false } => Subtraction.IsInfinite(comparison.A[figure]) && Subtraction.IsInfinite(comparison.B[figure]) ? "infinite, as in a" : "not known",
            { Low: double.PositiveInfinity } => "infinite, unlike in a",
            { High: double.NegativeInfinity } => "finite, unlike in a",
            { High: < 0 } => $"lower{by}",
            { Low: > 0 } => $"higher{by}",
            _ when IsRounding(comparison, figure) => "the same",
            _ when double.IsInfinity(difference.HalfWidth) => "not settled",
            { Method: Method.Simulation } => "within the noise of a's",
            { Method: Method.Bound } => "within the brackets' width of a's",
            _ => "within the numerical error of a's",
        };
    }

    private static string Finding(QueueComparison comparison, Figure figure)
    {
        string quantity = figure.Quantity.Name();
        string guarantee = comparison.Orderings.GetValueOrDefault(quantity)?.Smaller switch
        {
            Smaller.Equal => $"; {quantity} has the same law in both",
            { } smaller => $"; by theorem, no percentile of {quantity} is {(smaller == Smaller.B ? "higher" : "lower")} in b",
            null => comparison.Unordered.ContainsKey(quantity) ? $"; no theorem orders {quantity} as a whole" : "",
        };
        return $"In b, {figure} is {Reading(comparison, figure)}{guarantee}.";
    }
}
