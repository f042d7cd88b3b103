namespace Sojourn.Cli.Report.Drawing;

/// <summary>The words under a chart: how to read it, how each curve was obtained, and which are missing.</summary>
internal static class Caption
{
    public static string Of(Chart chart)
    {
        var methods = chart.Series.GroupBy(series => Describe(chart, series), series => series.Name).ToList();
        var sentences = methods.Select(alike => methods.Count == 1 ? $"{char.ToUpperInvariant(alike.Key[0])}{alike.Key[1..]}." : $"{string.Join(", ", alike)}: {alike.Key}.");
        return string.Join(' ', sentences.Prepend(chart.Series.Any(series => series.Curve.Points.Any(chart.Shows)) ? chart.Caption : "")).Trim();
    }

    private static string Describe(Chart chart, Series series)
    {
        var points = series.Curve.Points;
        if (!points.Any(chart.Shows))
        {
            return points.Any(point => point.IsUsable) ? "not drawn, as no value is above zero"
                : points.Any(point => double.IsInfinity(point.Y.Low)) ? "not drawn, as it is infinite"
                : "not drawn, as the queue is unstable, or the method did not give it in the few seconds that charts get";
        }

        return string.Join(", in part ", points.Where(chart.Shows).GroupBy(point => point.Y.Method).OrderByDescending(alike => alike.Count()).Select(alike => alike.Key switch
        {
            Method.Simulation => "simulated, with 95% intervals",
            Method.Bound => "bounded, with guaranteed brackets around a line through their middle",
            Method.Replay => "taken from the trace",
            _ => "exact",
        }));
    }
}
