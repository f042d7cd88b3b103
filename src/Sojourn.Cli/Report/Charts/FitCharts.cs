using Sojourn.Cli.Commands;
using Sojourn.Cli.Report.Drawing;
using Sojourn.Curves;
using Sojourn.Laws;
using Sojourn.Models;

namespace Sojourn.Cli.Report.Charts;

/// <summary>The data against the best fits, in the body and in the tail, and the replay against the fitted queue.</summary>
internal static class FitCharts
{
    private const int MostFits = 3;

    public static IEnumerable<Chart> Of(FitDetails details, QuickRuns runs)
    {
        List<Chart> charts = [.. details.Fit.Service is { } service ? Against("service time", service) : [], .. Against("gap between arrivals", details.Fit.Gaps)];
        if (details.Checks is [var check, ..])
        {
            var model = check.Replay.Model;
            var replayed = TraceProfile.Tails([new TraceProfile(model, runs.Options.Seed, runs.CancellationToken)]);
            var fitted = TailCurves.Of([check.Fitted.Model], Quantity.Sojourn, runs);
            var both = replayed with { Curves = [.. replayed.Curves, .. fitted.Curves] };
            var chart = TailChart.Of(both, ["replay", "fitted model"], Math.Max(TailCurves.Rarest, TailChart.FloorFor(model.Trace!.Count)));
            charts.Add(chart with { Title = $"{chart.Title} under {model.Discipline.Name()}", Caption = "A good model gives the queue the tail that the trace gives it." });
        }

        return charts;
    }

    private static IEnumerable<Chart> Against(string name, SeriesFit series)
    {
        var data = EmpiricalLaw.Of(series.Values);
        double rarest = TailChart.FloorFor(series.Values.Length);
        var curves = new LawCurves([data], rarest);
        FitCandidate[] fits = [.. series.Candidates.Prepend(series.Best).DistinctBy(FitLayout.NameOf).Take(MostFits)];
        Series[] Draw(Func<Law, Curve> curve) =>
        [
            new("data", new([.. curve(data).Points.Select(point => point with { Y = point.Y with { Method = Method.Replay } })])),
            .. fits.Select(fit => new Series(FitLayout.NameOf(fit) + (fit == series.Best ? " (best)" : ""), curve(fit.Law))),
        ];

        var body = new LawCurves([data], 0.01);
        yield return new Chart(
            $"Fits to the {name}", TailChart.AxisOf($"{name} x", Unit.Seconds, body.Spacing), new ChartAxis("share at or below x") { From = 0, To = 1 }, Draw(body.Cdf));
        yield return new Chart($"Fits to the tail of the {name}", TailChart.AxisOf($"{name} x", Unit.Seconds, curves.Spacing), TailChart.Probability("share above x", rarest), Draw(curves.Survival))
        {
            Caption = "A fit that falls below the data understates the rare large values. The data's last steps are single jobs.",
        };
    }
}
