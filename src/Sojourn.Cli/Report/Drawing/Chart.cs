using Sojourn.Curves;

namespace Sojourn.Cli.Report.Drawing;

/// <summary>What one direction of a chart shows. Its ends follow the data unless they are given.</summary>
internal sealed record ChartAxis(string Title, Unit Unit = Unit.None, bool IsLog = false)
{
    public double? From { get; init; }

    public double? To { get; init; }

    public bool IsWhole { get; init; }

    /// <summary>The names of the positions 1, 2, ..., for values that are not numbers.</summary>
    public IReadOnlyList<string>? Names { get; init; }
}

/// <summary>A named curve. Its place among a chart's series gives its colour and dashes.</summary>
internal sealed record Series(string Name, Curve Curve)
{
    /// <summary>Whether each point gets a dot, to show where values were found.</summary>
    public bool HasDots { get; init; }
}

/// <summary>A labelled line across a chart, such as a target.</summary>
internal sealed record Rule(double At, string Label)
{
    /// <summary>Whether an upright line has its label at the foot, for curves that run along the top.</summary>
    public bool IsLabelledBelow { get; init; }
}

/// <summary>A shaded stretch of the horizontal axis.</summary>
internal sealed record Region(double From, double To, string Label);

/// <summary>What to draw, in the data's own units.</summary>
internal sealed record Chart(string Title, ChartAxis X, ChartAxis Y, IReadOnlyList<Series> Series)
{
    /// <summary>How to read it. The methods are added to this.</summary>
    public string Caption { get; init; } = "";

    /// <summary>Horizontal lines.</summary>
    public IReadOnlyList<Rule> Levels { get; init; } = [];

    /// <summary>Vertical lines.</summary>
    public IReadOnlyList<Rule> Marks { get; init; } = [];

    public IReadOnlyList<Region> Regions { get; init; } = [];

    /// <summary>Whether the point has a place on the axes; zero has none on a log scale.</summary>
    public bool Shows(CurvePoint point) => point.IsUsable && (!X.IsLog || point.X > 0) && (!Y.IsLog || point.Y.Value > 0);

    /// <summary>Whether values are all positive and differ by more than a factor, so that a linear axis would flatten most of them.</summary>
    public static bool NeedsLog(IEnumerable<double> values, double span = 30) => values.Where(double.IsFinite).ToList() is [_, ..] all && all.Min() > 0 && all.Max() > span * all.Min();
}
