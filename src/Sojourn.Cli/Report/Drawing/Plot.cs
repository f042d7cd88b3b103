using System.Globalization;
using Sojourn.Curves;

namespace Sojourn.Cli.Report.Drawing;

/// <summary>
/// Draws a chart as SVG. Everything is placed in percent, and only the curves are stretched, so that text and line widths
/// keep their size on a page of any width.
/// </summary>
internal sealed class Plot
{
    /// <summary>The style sheet has a colour and a dash pattern for so many series.</summary>
    public const int MostSeries = 10;

    // The side of the square that curves are drawn in, and the distance within which a point adds nothing to a line.
    private const double Side = 1000, Grain = 1.5;
    private const int MostDots = 40;

    private readonly Chart chart;
    private readonly Html html;
    private readonly Scale x, y;

    private Plot(Chart chart, Html html, CurvePoint[] points)
    {
        (this.chart, this.html) = (chart, html);
        x = new Scale(chart.X, [.. points.Select(point => point.X), .. chart.Regions.SelectMany(region => new[] { region.From, region.To })], rounds: false);

        // On a linear scale zero and the bands are in view. On a log scale a band may reach down without end.
        var heights = chart.Y.IsLog ? points.Select(point => point.Y.Value) : points.SelectMany(point => new[] { point.Y.Low, point.Y.High }).Append(0);
        y = new Scale(chart.Y, [.. heights, .. chart.Levels.Select(level => level.At).Where(at => at > 0 || !chart.Y.IsLog)], rounds: true);
    }

    public static void Write(Chart chart, Html html)
    {
        html.Add($"<figure><h3>{chart.Title}</h3>");
        if (chart.Series.SelectMany(series => series.Curve.Points).Where(chart.Shows).ToArray() is [_, ..] points)
        {
            new Plot(chart, html, points).Draw();
        }

        html.Add($"<figcaption>{Caption.Of(chart)}</figcaption></figure>");
    }

    private static bool IsInside(double percent) => percent is >= -0.01 and <= 100.01;

    // The last point of each run is always kept.
    private static string Path(IEnumerable<(double X, double Y)> percents)
    {
        List<(double X, double Y)> all = [.. percents.Select(point => (point.X * Side / 100, point.Y * Side / 100))], kept = [];
        foreach (var (index, point) in all.Index())
        {
            if (index == 0 || index == all.Count - 1 || Math.Abs(point.X - kept[^1].X) + Math.Abs(point.Y - kept[^1].Y) / 2 >= Grain)
            {
                kept.Add(point);
            }
        }

        return "M" + string.Join(' ', kept.Select(point => string.Create(CultureInfo.InvariantCulture, $"{point.X:0.#},{point.Y:0.#}")));
    }

    private double Across(double value) => 100 * x.Share(value);

    private double Down(double value) => 100 * (1 - y.Share(value));

    private void Draw()
    {
        DrawLegend();
        double gutter = 1.2 + y.Ticks.Select(tick => tick.Label.Length).DefaultIfEmpty().Max();
        html.Add($"<div class=\"ytitle\">{y.Title}</div><div class=\"plot\" style=\"margin-left:{Math.Max(6.2, gutter)}ch\"><svg role=\"img\" aria-label=\"{chart.Title}: {y.Title} against {x.Title}\">");
        DrawRegions();
        DrawGrid();
        html.Add($"<svg viewBox=\"0 -6 {Side} {Side + 12}\" y=\"-0.6%\" height=\"101.2%\" preserveAspectRatio=\"none\">");
        foreach (var (index, series) in chart.Series.Index())
        {
            DrawCurve(series.Curve, index);
        }

        html.Add($"</svg>");
        foreach (var (index, series) in chart.Series.Index())
        {
            DrawDots(series, index);
        }

        DrawRules();
        html.Add($"</svg><div class=\"xtitle\">{x.Title}</div></div>");
    }

    private void DrawLegend()
    {
        html.Add($"<ul class=\"legend\">");
        foreach (var (index, series) in chart.Series.Index().Where(each => each.Item.Name.Length > 0 && each.Item.Curve.Points.Any(chart.Shows)))
        {
            html.Add($"<li><svg class=\"s{index}\" aria-hidden=\"true\"><path class=\"line\" d=\"M0,6H36\"/></svg>{series.Name}</li>");
        }

        html.Add($"</ul>");
    }

    private void DrawRegions()
    {
        foreach (var region in chart.Regions)
        {
            double left = Math.Max(0, Across(region.From)), right = Math.Min(100, Across(region.To));
            if (right > left)
            {
                html.Add($"<rect class=\"region\" x=\"{left}%\" width=\"{right - left}%\" height=\"100%\"/>");
                DrawLabel(left < 50 ? left : right, 50, 0, region.Label);
            }
        }
    }

    private void DrawGrid()
    {
        foreach (var (value, label) in y.Ticks)
        {
            html.Add($"<line class=\"{(value == 0 ? "zero" : "grid")}\" x2=\"100%\" y1=\"{Down(value)}%\" y2=\"{Down(value)}%\"/><text class=\"ytick\" x=\"-7\" y=\"{Down(value)}%\" dy=\"4\">{label}</text>");
        }

        // A narrow page has room for some 36 characters along the axis.
        bool isCrowded = x.Ticks.Count > 2 && x.Ticks.Count * (x.Ticks.Max(tick => tick.Label.Length) + 1) > 36;
        foreach (var (index, (value, label)) in x.Ticks.Index())
        {
            string kind = isCrowded && index % 2 == 1 ? "xtick spare" : "xtick";
            html.Add($"<line class=\"grid\" x1=\"{Across(value)}%\" x2=\"{Across(value)}%\" y2=\"100%\"/><text class=\"{kind}\" x=\"{Across(value)}%\" y=\"100%\" dy=\"18\">{label}</text>");
        }

        html.Add($"<line class=\"zero\" x2=\"100%\" y1=\"100%\" y2=\"100%\"/>");
    }

    private void DrawCurve(Curve curve, int style)
    {
        html.Add($"<g class=\"s{style}\">");
        foreach (var run in Runs(curve).Where(run => run.Count > 1))
        {
            if (run.Any(HasWidth))
            {
                var outline = run.Select(point => (Across(point.X), Down(point.Y.High))).Concat(Enumerable.Reverse(run).Select(point => (Across(point.X), Down(point.Y.Low))));
                html.Add($"<path class=\"band\" d=\"{Path(outline)}Z\"/>");
            }

            html.Add($"<path class=\"line\" d=\"{Path(run.Select(point => (Across(point.X), Down(point.Y.Value))))}\"/>");
        }

        html.Add($"</g>");
    }

    // A point that no line reaches always gets a dot, and a bar for its interval.
    private void DrawDots(Series series, int style)
    {
        var runs = Runs(series.Curve);
        bool hasDots = series.HasDots && runs.Sum(run => run.Count) <= MostDots;
        double shift = chart.X.Names is { } names ? (style - (chart.Series.Count - 1) / 2.0) * Math.Min(4, 60.0 / names.Count / chart.Series.Count) : 0;
        foreach (var (point, isAlone) in runs.Where(run => hasDots || run.Count == 1).SelectMany(run => run.Select(point => (point, run.Count == 1))))
        {
            var (across, down) = (Across(point.X) + shift, Down(point.Y.Value));
            if (IsInside(across) && IsInside(down))
            {
                html.Add($"<circle class=\"s{style}\" cx=\"{across}%\" cy=\"{down}%\" r=\"{(isAlone ? 4.5 : 2.8)}\"><title>{series.Name} {Readable.Answer(point.Y, chart.Y.Unit)}</title></circle>");
                if (isAlone && HasWidth(point))
                {
                    html.Add($"<line class=\"bar s{style}\" x1=\"{across}%\" x2=\"{across}%\" y1=\"{Math.Max(0, Down(point.Y.High))}%\" y2=\"{Math.Min(100, Down(point.Y.Low))}%\"/>");
                }
            }
        }
    }

    // All lines come before the labels, so that none strikes one through.
    private void DrawRules()
    {
        List<Rule> levels = [.. chart.Levels.Where(level => IsInside(Down(level.At)))], marks = [.. chart.Marks.Where(mark => IsInside(Across(mark.At)))];
        levels.ForEach(level => html.Add($"<line class=\"rule\" x2=\"100%\" y1=\"{Down(level.At)}%\" y2=\"{Down(level.At)}%\"/>"));
        marks.ForEach(mark => html.Add($"<line class=\"rule\" x1=\"{Across(mark.At)}%\" x2=\"{Across(mark.At)}%\" y2=\"100%\"/>"));
        levels.ForEach(level => DrawLabel(0, Down(level.At), Down(level.At) < 6 ? 15 : -6, level.Label));
        foreach (var (index, mark) in marks.Index())
        {
            DrawLabel(Across(mark.At), mark.IsLabelledBelow ? 100 : 0, mark.IsLabelledBelow ? -8 - 16 * index : 15 + 16 * index, mark.Label);
        }
    }

    // On the side that has more room.
    private void DrawLabel(double across, double down, double below, string label) =>
        html.Add($"<text class=\"label\" x=\"{across}%\" y=\"{down}%\" dx=\"{(across < 60 ? 6 : -6)}\" dy=\"{below}\" text-anchor=\"{(across < 60 ? "start" : "end")}\">{label}</text>");

    private bool HasWidth(CurvePoint point) => Down(point.Y.Low) - Down(point.Y.High) > 0.2;

    /// <summary>The stretches that one line can join. Named positions are never joined.</summary>
    private List<List<CurvePoint>> Runs(Curve curve)
    {
        List<List<CurvePoint>> runs = [[]];
        foreach (var point in curve.Points)
        {
            // A tail that is known to end falls through the floor of a log scale.
            bool ends = chart.Y is { IsLog: true, From: not null } && point is { IsUsable: true, Y.High: 0 } && runs[^1].Count > 0;
            if (chart.Shows(point) || ends)
            {
                runs[^1].Add(point);
            }

            if ((!chart.Shows(point) || chart.X.Names is not null) && runs[^1].Count > 0)
            {
                runs.Add([]);
            }
        }

        return runs;
    }
}
