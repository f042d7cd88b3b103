namespace Sojourn.Curves;

/// <summary>Counts non-negative values in bins under 1% wide, each closed at its upper end, and sums a weight beside them.</summary>
internal sealed class LogBins
{
    // A double's exponent and the top seven bits of its mantissa make the index.
    private const int Shift = 45;

    private readonly Dictionary<long, Bin> bins = [];

    public long Count { get; private set; }

    public IEnumerable<Bin> Ascending => bins.OrderBy(entry => entry.Key).Select(entry => entry.Value);

    public void Add(double value, double weight = 0)
    {
        long index = (BitConverter.DoubleToInt64Bits(Math.Max(0, value)) - 1) >> Shift;
        if (!bins.TryGetValue(index, out var bin))
        {
            bins[index] = bin = new Bin { Least = value, Most = value };
        }

        (bin.Least, bin.Most) = (Math.Min(bin.Least, value), Math.Max(bin.Most, value));
        bin.Count++;
        bin.Sum += value;
        bin.Weight += weight;
        Count++;
    }

    /// <summary>The share of the values above x, just before each bin's least value and at its largest.</summary>
    public Curve Tail()
    {
        List<CurvePoint> points = [];
        long above = Count;
        foreach (var bin in Ascending)
        {
            points.Add(new(Math.Max(0, Math.BitDecrement(bin.Least)), (double)above / Count, Method.Replay));
            points.Add(new(bin.Most, (double)(above -= bin.Count) / Count, Method.Replay));
        }

        return new(points);
    }

    /// <summary>The top of the bin that holds this quantile.</summary>
    public double Quantile(double level)
    {
        long passed = 0;
        return Ascending.First(bin => (passed += bin.Count) >= level * Count).Most;
    }

    internal sealed class Bin
    {
        public long Count { get; set; }

        public double Least { get; set; }

        public double Most { get; set; }

        public double Sum { get; set; }

        public double Weight { get; set; }
    }
}
