using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Statistics;

/// <summary>
/// Sums, counts above thresholds and a histogram, in constant memory. Values come in rows of eight lanes, which are either
/// eight replicas or all one.
/// </summary>
internal sealed class Tally(int replicas, double[] thresholds, Bins? bins) : ITally
{
    /// <summary>A value that equals a threshold but for rounding does not exceed it.</summary>
    public const double TieMargin = 1 + 1e-12;

    private const int Lanes = Packs.Lanes, Chunk = 512;
    private const int WeightRow = 0, SumRow = 1, SquareRow = 2, FirstThresholdRow = 3;

    private readonly int replicas = replicas;
    private readonly double[] thresholds = thresholds;
    private readonly double[] totals = new double[(FirstThresholdRow + thresholds.Length) * Lanes];
    private readonly double[] histogram = new double[Lanes + (bins?.Count ?? 0) * replicas];

    public int Replicas => replicas;

    public Bins? Bins => bins;

    /// <summary>No bin above this one holds anything.</summary>
    public int HighestBin { get; private set; }

    public double Weight(int replica) => Total(WeightRow, replica);

    public double Sum(int replica) => Total(SumRow, replica);

    public double Squares(int replica) => Total(SquareRow, replica);

    public double Above(double threshold, int replica) => Total(FirstThresholdRow + Array.IndexOf(thresholds, threshold), replica);

    /// <summary>Each replica's weight in one bin.</summary>
    public ReadOnlySpan<double> Bin(int bin) => histogram.AsSpan(Lanes + bin * replicas, replicas);

    public void AddTotals(double sum, double weight, int lane = 0)
    {
        totals[SumRow * Lanes + lane] += sum;
        totals[WeightRow * Lanes + lane] += weight;
    }

    /// <summary>For estimators that work out the weight above a threshold themselves.</summary>
    public void AddAbove(double threshold, double weight) => totals[(FirstThresholdRow + Array.IndexOf(thresholds, threshold)) * Lanes] += weight;

    [MethodImpl(Packs.Hot)]
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        int whole = values.Length - values.Length % Lanes;
        for (int start = 0; start < whole; start += Chunk)
        {
            var chunk = MemoryMarshal.CreateSpan(ref Unsafe.AsRef(in values[start]), Math.Min(Chunk, whole - start));
            Packs.Run(new Loop(this, weights.IsEmpty ? default : weights.Slice(start, chunk.Length)), chunk);
        }

        if (whole < values.Length)
        {
            // A last short row is filled up with weightless zeros.
            Span<double> row = stackalloc double[Lanes], rowWeights = stackalloc double[Lanes];
            for (int i = whole; i < values.Length; i++)
            {
                (row[i - whole], rowWeights[i - whole]) = (values[i], weights.IsEmpty ? 1 : weights[i]);
            }

            Packs.Run(new Loop(this, rowWeights), row);
        }
    }

    private double Total(int row, int replica) => replicas == Lanes ? totals[row * Lanes + replica] : Numerics.Elementary.Sum(totals.AsSpan(row * Lanes, Lanes));

    private readonly ref struct Loop(Tally tally, ReadOnlySpan<double> weights) : IPackLoop
    {
        private static readonly double[] Ones = [.. Enumerable.Repeat(1.0, Chunk)];

        private readonly ReadOnlySpan<double> weights = weights.IsEmpty ? Ones : weights;

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            ref double values = ref MemoryMarshal.GetReference(block);
            ref double weight = ref MemoryMarshal.GetReference(weights);
            ref double totals = ref tally.totals[0];
            var zero = T.Of(0);
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T mass = zero, sum = zero, squares = zero;
                for (int i = lane; i < block.Length; i += Lanes)
                {
                    T x = T.Load(ref values, i), w = T.Load(ref weight, i), weighted = x * w;
                    mass += w;
                    sum += weighted;
                    squares += weighted * x;
                }

                Accumulate(ref totals, WeightRow * Lanes + lane, mass);
                Accumulate(ref totals, SumRow * Lanes + lane, sum);
                Accumulate(ref totals, SquareRow * Lanes + lane, squares);
                for (int row = 0; row < tally.thresholds.Length; row++)
                {
                    T threshold = T.Of(tally.thresholds[row] * TieMargin), above = zero;
                    for (int i = lane; i < block.Length; i += Lanes)
                    {
                        above += T.IfGreater(T.Load(ref values, i), threshold, T.Load(ref weight, i), zero);
                    }

                    Accumulate(ref totals, (FirstThresholdRow + row) * Lanes + lane, above);
                }
            }

            if (tally.Bins is { } bins)
            {
                Count<T>(block, bins);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Accumulate<T>(ref double totals, int offset, T amount)
            where T : struct, IPack<T> => (T.Load(ref totals, offset) + amount).Store(ref totals, offset);

        [MethodImpl(Packs.Hot), SkipLocalsInit]
        private void Count<T>(Span<double> block, Bins bins)
            where T : struct, IPack<T>
        {
            Span<double> places = stackalloc double[Chunk];
            ref double values = ref MemoryMarshal.GetReference(block);
            ref double place = ref places[0];
            T most = T.Of(bins.Start(bins.Count - 1));
            int shift = bins.Shift, spread = tally.replicas == Lanes ? 3 : 0;

            // Most values may fall below the range. Sent to one cell, each would wait for the last; so each lane has its own.
            Span<double> floors = stackalloc double[Lanes], offsets = stackalloc double[Lanes];
            for (int lane = 0; lane < Lanes; lane++)
            {
                floors[lane] = bins.Start(spread == 0 ? -lane : 0);
                offsets[lane] = BitConverter.Int64BitsToDouble((-bins.First << spread) + (spread == 0 ? 0 : lane));
            }

            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T least = T.Load(ref floors[0], lane), offset = T.Load(ref offsets[0], lane), highest = least;
                for (int i = lane; i < block.Length; i += Lanes)
                {
                    // Written so that even a NaN lands inside the histogram, which is indexed unchecked.
                    var clamped = T.IfGreater(T.Load(ref values, i), least, T.Min(T.Load(ref values, i), most), least);
                    highest = T.Max(highest, clamped);
                    T.AddBits(clamped >> shift << spread, offset).Store(ref place, i);
                }

                highest.Store(ref floors[0], lane);
            }

            foreach (double highest in floors)
            {
                tally.HighestBin = Math.Max(tally.HighestBin, (int)((BitConverter.DoubleToInt64Bits(highest) >> shift) - bins.First));
            }

            ref double histogram = ref tally.histogram[Lanes];
            ref double weight = ref MemoryMarshal.GetReference(weights);
            ref long cell = ref Unsafe.As<double, long>(ref place);
            for (int left = block.Length; left > 0; left -= 4, cell = ref Unsafe.Add(ref cell, 4), weight = ref Unsafe.Add(ref weight, 4))
            {
                Unsafe.Add(ref histogram, (nint)cell) += weight;
                Unsafe.Add(ref histogram, (nint)Unsafe.Add(ref cell, 1)) += Unsafe.Add(ref weight, 1);
                Unsafe.Add(ref histogram, (nint)Unsafe.Add(ref cell, 2)) += Unsafe.Add(ref weight, 2);
                Unsafe.Add(ref histogram, (nint)Unsafe.Add(ref cell, 3)) += Unsafe.Add(ref weight, 3);
            }

            histogram += Packs.Sum(tally.histogram.AsSpan(0, Lanes));
            tally.histogram.AsSpan(0, Lanes).Clear();
        }
    }
}
