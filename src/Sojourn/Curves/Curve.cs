namespace Sojourn.Curves;

/// <summary>An answer at one value of a chart's horizontal axis.</summary>
internal readonly record struct CurvePoint(double X, Answer Y)
{
    /// <summary>A value that has no error worth drawing.</summary>
    public CurvePoint(double x, double y, Method method)
        : this(x, new Answer(y, y, y, method, ""))
    {
    }

    /// <summary>Whether there is a number here, with a finite interval.</summary>
    public bool IsUsable => double.IsFinite(X) && double.IsFinite(Y.Value) && double.IsFinite(Y.High - Y.Low);
}

/// <summary>Points in ascending order of x. A point that is not usable breaks the line.</summary>
internal sealed record Curve(IReadOnlyList<CurvePoint> Points)
{
    public static Curve Empty { get; } = new([]);

    /// <summary>Where the curve changes sign, by linear interpolation. A value that could be noise or rounding has no sign.</summary>
    public IReadOnlyList<double> Crossings()
    {
        // Of many 95% intervals around zero some miss it, so a simulated value must clear twice its margin.
        CurvePoint[] signed = [.. Points.Where(point => point.IsUsable && Math.Abs(point.Y.Value) > (point.Y.Method == Method.Simulation ? 2 : 1) * point.Y.HalfWidth)];
        return
        [
            .. from pair in signed.Zip(signed.Skip(1))
               where (pair.First.Y.Value > 0) != (pair.Second.Y.Value > 0)
               select double.Lerp(pair.First.X, pair.Second.X, pair.First.Y.Value / (pair.First.Y.Value - pair.Second.Y.Value)),
        ];
    }
}
