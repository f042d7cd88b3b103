using Sojourn.Cli.Commands;
using Sojourn.Cli.Report.Drawing;
using Sojourn.Curves;

namespace Sojourn.Cli.Report.Charts;

/// <summary>Each target's figure against the value that was solved for.</summary>
internal static class PlanCharts
{
    public static IEnumerable<Chart> Of(PlanDetails details, QuickRuns runs)
    {
        var plans = details.Plans.Where(each => each.Plan.Candidates.Count > 0).ToList();
        if (plans.Count == 0)
        {
            yield break;
        }

        var curves = new PlanCurves([.. plans.Select(each => each.Plan)], runs);
        var (name, unit) = details.Variable == PlanVariable.Rate ? ("arrival rate", Unit.PerSecond) : (details.Variable.ToString().ToLowerInvariant(), Unit.None);
        var x = TailChart.AxisOf(name, unit, curves.Span) with { IsWhole = details.Variable is PlanVariable.Servers or PlanVariable.Capacity };
        foreach (var targets in details.Targets.GroupBy(target => target.Figure))
        {
            Series[] series = [.. plans.Select((each, index) => new Series(each.Discipline.Name(), curves[index, targets.Key]) { HasDots = x.IsWhole })];
            var values = series.SelectMany(each => each.Curve.Points).Select(point => point.Y.Value).Where(value => value > 0).Concat(targets.Select(target => target.Limit));
            var y = new ChartAxis(targets.Key.Name, NamedAnswer.UnitOf(targets.Key), Chart.NeedsLog(values, span: 6));
            yield return new Chart($"{targets.Key.Name} against {name}", x, y, series)
            {
                Levels = [.. targets.Select(target => new Rule(target.Limit, $"target {(target.IsUpperLimit ? "≤" : "≥")} {Readable.Number(target.Limit, y.Unit)}"))],
                Marks = Answers(plans.Select(each => (each.Discipline, each.Plan.Found)), unit),
                Regions = curves.Unstable is var (from, to) ? [new Region(from, to, curves.IsReplay ? "load above 1" : "unstable")] : [],
                Caption = "The upright line is the value found.",
            };
        }
    }

    /// <summary>A line at each value found, named by its disciplines if they differ.</summary>
    public static Rule[] Answers(IEnumerable<(Discipline Discipline, Answer Found)> answers, Unit unit)
    {
        var groups = answers.Where(each => each.Found.IsKnown).GroupBy(each => Readable.Number(each.Found.Value, unit)).ToList();
        string Names(Discipline[] alike) => groups.Count == 1 ? "" : alike.Length == 1 ? $"{alike[0].Name()}: " : $"{alike[0].Name()} and {alike.Length - 1} more: ";
        return [.. groups.Select(alike => new Rule(alike.First().Found.Value, Names([.. alike.Select(each => each.Discipline)]) + alike.Key))];
    }
}
