namespace Sojourn.Curves;

/// <summary>A stretch of a horizontal axis, and how to space points along it.</summary>
internal sealed record Spacing(double From, double To, bool IsLog)
{
    // An exponential law reaches a tail of 1e-6 at 20 medians. Much beyond that, a linear axis squeezes the body into its edge.
    private const double WidestLinear = 40;

    private const int MostJumps = 8;

    /// <summary>The axis for laws of times, given the least of their lower deciles and medians, and the farthest point to show.</summary>
    public static Spacing For(double low, double median, double high) =>
        median > 0 && high > WidestLinear * median ? new(Math.Max(0.8 * low, median / 100), high, IsLog: true) : new(0, high > 0 ? high : 1, IsLog: false);

    /// <summary>Evenly spaced points, with one on either side of each jump if there are few.</summary>
    public double[] Points(int count, IEnumerable<double>? jumps = null)
    {
        var even = Enumerable.Range(0, count).Select(i => i / (count - 1.0)).Select(share => IsLog ? Math.Exp(double.Lerp(Math.Log(From), Math.Log(To), share)) : double.Lerp(From, To, share));
        double[] few = jumps?.Take(MostJumps + 1).ToArray() is { Length: <= MostJumps } all ? all : [];
        return [.. even.Concat(few.Where(x => x > From && x <= To).SelectMany(x => new[] { x * (1 - 1e-4), x * (1 + 1e-4) })).Distinct().Order()];
    }

    /// <summary>The same, rounded to whole numbers.</summary>
    public double[] WholePoints(int count) => [.. Points(count).Select(x => Math.Round(x)).Distinct()];
}
