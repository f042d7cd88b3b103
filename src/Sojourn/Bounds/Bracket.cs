namespace Sojourn.Bounds;

/// <summary>Two numbers between which a figure surely lies.</summary>
internal readonly record struct Bracket(double Low, double High)
{
    /// <summary>The width over the middle; 2 for a bracket that is open on either side.</summary>
    public double RelativeWidth => Low >= High ? 0 : double.IsFinite(High) ? 2 * (High - Low) / (Low + High) : 2;

    /// <summary>Whether it is narrower than another by this much of the relative width; or, since that saturates, has moved an end by a factor.</summary>
    public bool Improves(Bracket before, double by) => before.RelativeWidth - RelativeWidth > by || High < 0.7 * before.High || Low > 1.5 * before.Low;
}
