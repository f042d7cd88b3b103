using Sojourn.Cli.Report.Drawing;
using Sojourn.Cli.Sweeps;
using Sojourn.Curves;
using Sojourn.Parsing;

namespace Sojourn.Cli.Report.Charts;

/// <summary>Each figure against the setting with the most values, with a curve for each combination of the others.</summary>
internal sealed class SweepCharts
{
    private const int MostCharts = 8, MostNames = 24, RoomForNames = 36;

    private readonly ChartAxis x;
    private readonly Dictionary<string, double> places;
    private readonly List<IGrouping<string, (double X, ResultRow Row)>> groups;
    private readonly string caption = "";

    private SweepCharts(SweepResult sweep)
    {
        var (index, axis) = sweep.Axes.Index().MaxBy(each => (each.Item.Values.Count > 1, IsNumeric(each.Item), each.Item.Key != ModelFlags.Discipline.Name, each.Item.Values.Count));
        if (IsNumeric(axis))
        {
            places = axis.Values.ToDictionary(value => value, value => Measure.Read(value)!.Value!.Value);
            var unit = axis.Values.Max(value => Measure.Read(value)!.Dimension is var kind && kind == Dimension.Time ? Unit.Seconds : kind == Dimension.Rate ? Unit.PerSecond : Unit.None);

            // Values such as 1, 10, 100 ask for a log scale; 1 to 100 in equal steps do not.
            double[] sorted = [.. places.Values.Order()];
            bool isLog = Chart.NeedsLog(sorted) && sorted[(sorted.Length - 1) / 2] < sorted[^1] / 5 && sorted.Length > 2;
            x = new ChartAxis(axis.Key, unit, isLog) { From = sorted[0], To = sorted[^1], IsWhole = unit == Unit.None && sorted.All(double.IsInteger) };
        }
        else
        {
            string[] names = [.. axis.Values.Take(MostNames)];
            places = names.Index().ToDictionary(each => each.Item, each => each.Index + 1.0);
            bool fits = names.Length * (names.Max(name => name.Length) + 1) <= RoomForNames;
            x = new ChartAxis(axis.Key) { Names = fits ? names : [.. names.Select((_, place) => $"{place + 1}")] };
            caption = fits ? "" : $"{string.Join("; ", names.Select((name, place) => $"{place + 1} is {name}"))}. ";
            caption += names.Length < axis.Values.Count ? $"Only the first {MostNames} of {axis.Values.Count:N0} values are drawn. " : "";
        }

        string NameOf(ResultRow row) => string.Join(' ', row.Point.Where((_, place) => place != index && sweep.Axes[place].Values.Count > 1)
            .Select(pair => pair.Key == ModelFlags.Discipline.Name ? pair.Value : $"{pair.Key}={pair.Value}"));
        groups = [.. sweep.Rows.Values.Where(row => places.ContainsKey(row.Point[index].Value)).GroupBy(NameOf, row => (places[row.Point[index].Value], row))];
        if (groups.Count > Plot.MostSeries)
        {
            caption += $"Of {groups.Count:N0} combinations of the other settings, {Plot.MostSeries} are drawn, evenly spread. ";
            groups = [.. Enumerable.Range(0, Plot.MostSeries).Select(place => groups[place * (groups.Count - 1) / (Plot.MostSeries - 1)])];
        }
    }

    public static IEnumerable<Chart> Of(SweepResult sweep)
    {
        var charts = new SweepCharts(sweep);
        return sweep.Rows.Values.SelectMany(row => row.Figures).DistinctBy(named => named.Name).Take(MostCharts).Select(charts.Draw);
    }

    private static bool IsNumeric(Axis axis) => axis.Values.All(value => Measure.Read(value)?.Value is not null);

    private Chart Draw(NamedAnswer figure)
    {
        Answer Read(ResultRow row) => row.Figures.FirstOrDefault(named => named.Name == figure.Name)?.Answer ?? Answer.Unknown("the point failed");
        Series[] series = [.. groups.Select(group => new Series(group.Key, new([.. group.OrderBy(point => point.X).Select(point => new CurvePoint(point.X, Read(point.Row)))])) { HasDots = true })];
        bool isLog = Chart.NeedsLog(series.SelectMany(each => each.Curve.Points).Select(point => point.Y.Value));
        var regions = Unstable();
        string gaps = groups.SelectMany(group => group).Any(point => point.Row.Stable == false) ? "An infinite figure has no point. Shading starts at the first value found unstable under every setting drawn." : "";
        return new Chart($"{figure.Name} against {x.Title}", x, new ChartAxis(figure.Name, figure.Unit, isLog), series) { Regions = regions, Caption = (caption + gaps).Trim() };
    }

    // The true edge lies somewhere between two values. Only a value that stands alone is widened, so that it shows.
    private List<Region> Unstable()
    {
        var values = groups.SelectMany(group => group).GroupBy(point => point.X).Select(alike => (X: alike.Key, IsUnstable: alike.All(point => point.Row.Stable == false))).OrderBy(value => value.X).ToList();
        List<Region> regions = [];
        for (int first = 0, last; first < values.Count; first = last + 1)
        {
            for (last = first; last + 1 < values.Count && values[last + 1].IsUnstable == values[first].IsUnstable;)
            {
                last++;
            }

            double Reach(int from, int to) => x.Names is not null ? values[from].X + (to - from) / 2.0 : first == last && to >= 0 && to < values.Count ? double.Lerp(values[from].X, values[to].X, 0.15) : values[from].X;
            if (values[first].IsUnstable)
            {
                regions.Add(new Region(Reach(first, first - 1), Reach(last, last + 1), regions.Count == 0 ? "unstable" : ""));
            }
        }

        return regions;
    }
}
