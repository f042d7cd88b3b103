namespace Sojourn.Bounds;

/// <summary>Two numbers between which a figure surely lies.</summary>
internal readonly record struct Bracket(double Low, double High)
{
    public double Width => High - Low;

    /// <summary>The width over the middle; 2 for a bracket that is open on either side.</summary>
    public double RelativeWidth => Low >= High ? 0 : double.IsFinite(High) ? 2 * Width / (Low + High) : 2;
}
