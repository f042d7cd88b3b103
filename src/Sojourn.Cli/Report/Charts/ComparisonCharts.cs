using Sojourn.Cli.Report.Drawing;
using Sojourn.Curves;
using Sojourn.Models;

namespace Sojourn.Cli.Report.Charts;

/// <summary>Two queues or two laws: both tails, their difference, and where they cross.</summary>
internal static class ComparisonCharts
{
    private const double RarestOfLaws = 1e-6;

    /// <summary>The tail is that of the first quantity asked about.</summary>
    public static IEnumerable<Chart> Of(QueueComparison comparison, QuickRuns runs)
    {
        QueueModel a = comparison.A.Model, b = comparison.B.Model;
        var quantity = comparison.A.Answers.Keys.Select(figure => figure.Quantity).FirstOrDefault(each => !each.IsScalar(), AnalyzeCharts.MainQuantity(runs.Options));
        var tails = TailCurves.Compare(a, b, quantity, runs);
        string[] names = a.Discipline == b.Discipline ? ["a", "b"] : [$"a ({a.Discipline.Name()})", $"b ({b.Discipline.Name()})"];
        return TailChart.WithDifference(
            TailChart.Of(tails, names, TailCurves.Rarest), tails.Difference, $"P({quantity.Name()} > x) in b, less that in a", "Below zero, b exceeds x less often than a.");
    }

    public static IEnumerable<Chart> Of(LawComparison comparison)
    {
        var (x, y) = comparison.Laws;
        var curves = new LawCurves([x, y], RarestOfLaws);
        var tails = new Chart("Tails of the two laws", TailChart.AxisOf("t", Unit.Seconds, curves.Spacing), TailChart.Probability("P(value > t)", RarestOfLaws), [new("X", curves.Survival(x)), new("Y", curves.Survival(y))])
        {
            Caption = "A law is smaller in the usual order if its curve is nowhere above the other.",
        };
        return TailChart.WithDifference(tails, curves.Difference(x, y), "P(Y > t) − P(X > t)", "Above zero, Y exceeds t more often than X. The verdicts also weigh what lies beyond the chart.");
    }
}
