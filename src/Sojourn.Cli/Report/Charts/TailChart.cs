using Sojourn.Cli.Report.Drawing;
using Sojourn.Curves;
using Sojourn.Models;

namespace Sojourn.Cli.Report.Charts;

/// <summary>Tails on a log scale and their difference, which several commands draw.</summary>
internal static class TailChart
{
    private const int MostCrossings = 4;

    public static ChartAxis AxisOf(string title, Unit unit, Spacing spacing) => new(title, unit, spacing.IsLog) { From = spacing.From, To = spacing.To };

    public static ChartAxis Probability(string title, double rarest) => new(title, IsLog: true) { From = rarest, To = 1 };

    /// <summary>The floor that leaves one of so many values in view.</summary>
    public static double FloorFor(int count) => Math.Pow(10, -Math.Ceiling(Math.Log10(1.05 * count)));

    public static Chart Of(TailCurves tails, IEnumerable<string> names, double rarest)
    {
        var quantity = tails.Quantity;
        string name = quantity.Name(), title = quantity.IsTime() ? $"{name} time" : quantity == Quantity.Jobs ? "jobs present" : name;
        var x = AxisOf($"{title} x", quantity.IsTime() ? Unit.Seconds : Unit.None, tails.Spacing) with { IsWhole = quantity.IsCount() };
        return new Chart($"Tail of {title}", x, Probability($"P({name} > x)", rarest), [.. names.Zip(tails.Curves, (each, curve) => new Series(each, curve))])
        {
            Caption = "Lower is better. A curve passes 0.01 at its 99th percentile.",
        };
    }

    /// <summary>The two tails with their crossings marked, and below them the difference.</summary>
    public static IEnumerable<Chart> WithDifference(Chart tails, Curve difference, string title, string reading)
    {
        var crossings = difference.Crossings();

        // Crossings are interpolated between points, so more than two digits would claim too much.
        double SizeOf(double at) => DisplayUnit.For(at, tails.X.Unit).Size;
        string Place(double at) => Readable.Number(double.Parse($"{at / SizeOf(at):G2}", provider: null) * SizeOf(at), tails.X.Unit);
        Rule[] marks = [.. crossings.Take(MostCrossings).Select(at => new Rule(at, $"cross near {Place(at)}"))];
        string count = !difference.Points.Any(point => point.IsUsable) ? "" : crossings.Count switch
        {
            0 => " No crossing shows in this range.",
            <= MostCrossings => $" The curves cross near {string.Join(" and ", crossings.Select(Place))}.",
            _ => $" The curves cross at least {crossings.Count} times; the first {MostCrossings} are marked.",
        };
        yield return tails with { Marks = [.. marks.Select(mark => mark with { IsLabelledBelow = true })] };
        yield return new Chart("Difference of the tails", tails.X, new ChartAxis(title), [new Series("", difference)]) { Marks = marks, Caption = reading + count };
    }
}
