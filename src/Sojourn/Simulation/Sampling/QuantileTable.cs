using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Sampling;

/// <summary>
/// The quantile function of any law as cubic pieces, 32 to each halving of either tail's probability, found from a uniform's
/// own exponent and leading bits. Each piece is checked when built. One that fails is cut into finer ones. What still
/// fails, at a kink say, and the last millionth of each tail, use the exact quantile instead.
/// </summary>
internal sealed class QuantileTable : Sampler, IPackLoop
{
    /// <summary>A piece is kept if it is this close, relatively, in either the value or its tail probability.</summary>
    public const double Tolerance = 3e-7;

    private const int CellBits = 5, Halvings = 20, Shift = 52 - CellBits;
    private const int Cuts = 16, MostDepth = 2, MostFinePieces = 2048;

    // Per tail: one cell for all that is too deep, the pieces, and one for exactly ½.
    private const int CellsPerTail = (Halvings << CellBits) + 2;
    private const ulong FirstCell = ((1022UL - Halvings) << CellBits) - 1;

    private readonly Law law;
    private readonly Piece[] pieces = new Piece[2 * CellsPerTail];
    private readonly List<Piece> finer = [];

    public QuantileTable(Law law)
    {
        this.law = law;
        Array.Fill(pieces, Piece.Failed(-1));
        Build(isUpper: true, pieces.AsSpan(0, CellsPerTail));
        Build(isUpper: false, pieces.AsSpan(CellsPerTail));
    }

    public override void Transform(Span<double> block)
    {
        for (int start = 0; start < block.Length; start += 256)
        {
            Packs.Run(this, block.Slice(start, Math.Min(256, block.Length - start)));
        }
    }

    public override double At(double uniform)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(Math.Max(Math.Min(uniform, 1 - uniform), Edge(0)));
        double fraction = BitConverter.UInt64BitsToDouble((bits << (12 + CellBits) >> 12) | 0x3FF0000000000000) - 1;
        var piece = pieces[(int)((bits >> Shift) - FirstCell) + (uniform > 0.5 ? CellsPerTail : 0)];
        for (; double.IsNaN(piece.Constant) && piece.FirstFiner >= 0; fraction = fraction * Cuts % 1)
        {
            piece = finer[piece.FirstFiner + (int)(fraction * Cuts)];
        }

        return double.IsNaN(piece.Constant) ? law.UpperQuantile(uniform) : piece.At(fraction);
    }

    [MethodImpl(Packs.Hot), SkipLocalsInit]
    public void Run<T>(Span<double> block)
        where T : struct, IPack<T>
    {
        Span<double> cells = stackalloc double[256], fractions = stackalloc double[256];
        ref double values = ref MemoryMarshal.GetReference(block);
        ref double cell = ref cells[0];
        ref double fraction = ref fractions[0];
        T one = T.Of(1), deepest = T.Of(Edge(0));
        for (int i = 0; i < block.Length; i += T.Count)
        {
            var uniform = T.Load(ref values, i);
            var tail = T.Max(T.Min(uniform, one - uniform), deepest);
            var offset = T.IfGreater(uniform, T.Of(0.5), T.OfBits(unchecked(CellsPerTail - FirstCell)), T.OfBits(unchecked(0 - FirstCell)));
            T.AddBits(tail >> Shift, offset).Store(ref cell, i);
            (((tail << (12 + CellBits) >> 12) | one) - one).Store(ref fraction, i);
        }

        ref var table = ref pieces[0];
        for (nint i = 0; i < block.Length; i++)
        {
            double value = Unsafe.Add(ref table, (nint)Unsafe.As<double, long>(ref Unsafe.Add(ref cell, i))).At(Unsafe.Add(ref fraction, i));
            Unsafe.Add(ref values, i) = double.IsNaN(value) ? At(Unsafe.Add(ref values, i)) : value;
        }
    }

    // The tail probability at which a cell starts.
    private static double Edge(int cell) => BitConverter.UInt64BitsToDouble((FirstCell + (ulong)cell) << Shift);

    private void Build(bool isUpper, Span<Piece> tail)
    {
        double Probability(double x) => isUpper ? law.Survival(x) : law.Cdf(x);
        double sign = isUpper ? -1 : 1;

        // Newton's method from a good guess is far cheaper than a fresh search, when it works.
        (double X, double Slope) Node(double level, double guess)
        {
            for (int step = 0; step < 4 && guess > 0 && law.Density(guess) is > 0 and < double.PositiveInfinity and var density; step++)
            {
                double miss = Probability(guess) - level, move = sign * miss / density;
                guess -= move;
                if (Math.Abs(miss) <= 1e-8 * level && Math.Abs(move) <= 1e-8 * guess)
                {
                    return (guess, sign / density);
                }
            }

            double x = isUpper ? law.UpperQuantile(level) : law.Quantile(level);
            return (x, sign / law.Density(x));
        }

        // Fills the pieces from the last down, each from the probability at its edge.
        void Fill(Span<Piece> row, Func<int, double> edge, (double X, double Slope) end, int depth)
        {
            for (int cell = row.Length - 1; cell >= 0; cell--)
            {
                double level = edge(cell), width = edge(cell + 1) - level;
                var start = Node(level, end.X - width * end.Slope);
                row[cell] = Hermite(start, end, level, width, Probability) ?? Piece.Failed(-1);
                if (double.IsNaN(row[cell].Constant) && depth < MostDepth && finer.Count < MostFinePieces)
                {
                    var cuts = new Piece[Cuts];
                    Fill(cuts, cut => level + width * cut / Cuts, end, depth + 1);
                    row[cell] = Piece.Failed(finer.Count);
                    finer.AddRange(cuts);
                }

                end = start;
            }
        }

        Fill(tail[1..^1], cell => Edge(cell + 1), Node(0.5, double.NaN), depth: 0);
    }

    // Null if it is not close enough. Such a cubic is at its worst in the middle; a kink or an atom inside spoils it anywhere.
    private Piece? Hermite((double X, double Slope) start, (double X, double Slope) end, double level, double width, Func<double, double> probability)
    {
        double rise = end.X - start.X, first = start.Slope * width, last = end.Slope * width;
        var piece = new Piece(start.X, first, 3 * rise - 2 * first - last, first + last - 2 * rise);
        double middle = piece.At(0.5), low = Math.Min(start.X, end.X), high = Math.Max(start.X, end.X);
        bool smooth = middle > low && middle < high && first / rise < 3 && last / rise < 3
            && law.Atoms.CountUpTo(high) == law.Atoms.CountUpTo(Math.BitDecrement(low)) && !law.Kinks.Any(kink => kink > low && kink < high)
            && Math.Abs(probability(middle) - (level + width / 2)) <= Tolerance * Math.Max(level, middle * width / Math.Abs(rise));
        return rise == 0 || high < 1e-290 ? new Piece(start.X, 0, 0, 0) : smooth ? piece : null;
    }

    private readonly record struct Piece(double Constant, double Linear, double Quadratic, double Cubic)
    {
        /// <summary>For a failed piece, where its finer ones start; negative if it has none.</summary>
        public int FirstFiner => (int)Linear;

        public static Piece Failed(int firstFiner) => new(double.NaN, firstFiner, 0, 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double At(double t) => double.MultiplyAddEstimate(double.MultiplyAddEstimate(double.MultiplyAddEstimate(Cubic, t, Quadratic), t, Linear), t, Constant);
    }
}
