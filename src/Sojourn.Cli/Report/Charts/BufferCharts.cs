using Sojourn.Cli.Commands;
using Sojourn.Cli.Report.Drawing;
using Sojourn.Curves;

namespace Sojourn.Cli.Report.Charts;

/// <summary>Overflow and loss against the capacity; the one with a target comes first.</summary>
internal static class BufferCharts
{
    // Powers of ten below the target that stay in view.
    private const double Depth = 1e-4;

    public static IEnumerable<Chart> Of(BufferDetails details, QuickRuns runs)
    {
        var curves = runs.Each(details.Sizings, CapacityCurves.Of);
        Chart Draw(string name, string meaning, double? target, Func<CapacityCurves, Curve> pick)
        {
            Series[] series = [.. details.Sizings.Zip(curves, (sizing, each) => new Series(sizing.Model.Discipline.Name(), pick(each)) { HasDots = true })];
            bool fallsFar = series.SelectMany(each => each.Curve.Points).Any(point => point.Y.Value > 0 && point.Y.Value < Depth * target);
            var y = new ChartAxis(meaning, IsLog: true) { From = fallsFar ? Depth * target : null };
            return new Chart($"{name} against capacity", new ChartAxis("capacity (jobs, those in service included)") { IsWhole = true }, y, series)
            {
                Levels = target is { } limit ? [new Rule(limit, $"target {Readable.Number(limit)}")] : [],
                Marks = PlanCharts.Answers(details.Sizings.Select(sizing => (sizing.Model.Discipline, sizing.Capacity)), Unit.None),
                Caption = "The upright line is the capacity found. A share of zero has no place on this scale.",
            };
        }

        Chart overflow = Draw("Overflow", "share of busy periods that refuse a job", details.Overflow, each => each.Overflow), loss = Draw("Loss", "share of jobs refused", details.Loss, each => each.Loss);
        return details.Overflow is null ? [loss, overflow] : [overflow, loss];
    }
}
