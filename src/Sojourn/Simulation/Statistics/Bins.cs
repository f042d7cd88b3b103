namespace Sojourn.Simulation.Statistics;

/// <summary>
/// Histogram bins named by a double's exponent and leading bits, so that each is narrow relative to its place. The first bin
/// also takes all that lies below the range, and the last all above it.
/// </summary>
internal sealed class Bins
{
    private const int MostBins = 1 << 16;

    private Bins(int lowExponent, int highExponent, int bits)
    {
        Shift = 52 - bits;
        First = ((long)(lowExponent + 1023) << bits) - 1;
        Count = ((highExponent - lowExponent) << bits) + 2;
    }

    /// <summary>One bin to a factor of two, over every scale that a model can have: for finding out where fine bins belong.</summary>
    public static Bins Coarse { get; } = new(-1000, 200, 0);

    public int Shift { get; }

    /// <summary>The leading bits of the first bin.</summary>
    public long First { get; }

    public int Count { get; }

    /// <summary>Bins from low to high with this relative width, or as near to it as memory allows.</summary>
    public static Bins Covering(double low, double high, double relativeWidth)
    {
        int from = Math.Clamp(Math.ILogB(low), -1000, 200), to = Math.Clamp(Math.ILogB(high), from, 200) + 1;
        return new Bins(from, to, Math.Clamp((int)Math.Ceiling(-Math.Log2(relativeWidth)), 6, Math.ILogB(MostBins * 4.0 / (to - from))));
    }

    public double Start(int bin) => BitConverter.Int64BitsToDouble((First + bin) << Shift);

    public double LowerEdge(int bin) => bin <= 0 ? 0 : bin >= Count ? double.PositiveInfinity : Start(bin);
}
