using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Sojourn.Numerics;

/// <summary>
/// The radix-2 Fourier transform of one size, with a proven bound on its rounding error, which a library's transform does not
/// promise. Frequencies are left in bit-reversed order, since they are only ever combined point by point.
/// </summary>
internal sealed class Fft
{
    private const int CachedQuads = 256;

    // Entry half + j of each is that part of e^(−iπj/half).
    private readonly double[] cosines;
    private readonly double[] sines;

    /// <summary>Prepares the smallest power of two that is at least this size.</summary>
    public Fft(int atLeast)
    {
        Size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(atLeast, 8));
        (cosines, sines) = (new double[Size], new double[Size]);
        int half = Size / 2;
        for (int j = 0; j < half / 2; j++)
        {
            var (sine, cosine) = double.SinCosPi((double)j / half);
            (cosines[half + j], sines[half + j]) = (cosine, -sine);
            (cosines[half + half / 2 + j], sines[half + half / 2 + j]) = (-sine, -cosine);
        }

        for (int i = half - 1; i > 0; i--)
        {
            (cosines[i], sines[i]) = (cosines[2 * i], sines[2 * i]);
        }
    }

    public int Size { get; }

    /// <summary>Bounds the error of a transform, relative in the 2-norm: each of the log₂ n stages adds under five epsilons.</summary>
    public double RelativeError => 5 * Elementary.MachineEpsilon * (BitOperations.Log2((uint)Size) + 1);

    /// <summary>Where the conjugate of a frequency of a real sequence lies.</summary>
    public static int Mirror(int index) => index < 2 ? index : (3 << BitOperations.Log2((uint)index)) - 1 - index;

    public void Forward(double[] real, double[] imaginary) => Split(Quads(real), Quads(imaginary));

    /// <summary>Undoes <see cref="Forward"/>, but for a factor of <see cref="Size"/>.</summary>
    public void Backward(double[] real, double[] imaginary) => Join(Quads(imaginary), Quads(real));

    // The two shortest stages, which work within a vector. Each is its own transpose.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad AcrossHalves(Quad x) => Vector256.Shuffle(x, Vector256.Create(2L, 3, 0, 1)) + x * Vector256.Create(1.0, 1, -1, -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad AcrossNeighbours(Quad x) => Vector256.Shuffle(x, Vector256.Create(1L, 0, 3, 2)) + x * Vector256.Create(1.0, -1, 1, -1);

    // Between them the last lane is multiplied by −i.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Quad Re, Quad Im) TurnLast(Quad re, Quad im)
    {
        var last = Vector256.Create(0L, 0, 0, -1).AsDouble();
        return (Vector256.ConditionalSelect(last, im, re), Vector256.ConditionalSelect(last, -re, im));
    }

    private Span<Quad> Quads(double[] values) => MemoryMarshal.Cast<double, Quad>(values.AsSpan(0, Size));

    // Halves the problem until it fits the cache, and then runs stage after stage.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(Span<Quad> re, Span<Quad> im)
    {
        for (int half = re.Length / 2; half > 0; half /= 2)
        {
            Stage(re, im, half, joining: false);
            if (half >= CachedQuads)
            {
                Split(re[..half], im[..half]);
                Split(re[half..], im[half..]);
                return;
            }
        }

        for (int i = 0; i < re.Length; i++)
        {
            var (turnedRe, turnedIm) = TurnLast(AcrossHalves(re[i]), AcrossHalves(im[i]));
            (re[i], im[i]) = (AcrossNeighbours(turnedRe), AcrossNeighbours(turnedIm));
        }
    }

    // The transpose of Split. With the real and imaginary parts exchanged it is the inverse.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(Span<Quad> re, Span<Quad> im)
    {
        if (re.Length / 2 is >= CachedQuads and var middle)
        {
            Join(re[..middle], im[..middle]);
            Join(re[middle..], im[middle..]);
            Stage(re, im, middle, joining: true);
            return;
        }

        for (int i = 0; i < re.Length; i++)
        {
            var (turnedRe, turnedIm) = TurnLast(AcrossNeighbours(re[i]), AcrossNeighbours(im[i]));
            (re[i], im[i]) = (AcrossHalves(turnedRe), AcrossHalves(turnedIm));
        }

        for (int half = 1; half < re.Length; half *= 2)
        {
            Stage(re, im, half, joining: true);
        }
    }

    // Butterflies between the entries that lie half apart. Both spans have a power of two above half as their length.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Stage(Span<Quad> real, Span<Quad> imaginary, int half, bool joining)
    {
        fixed (Quad* re = real, im = imaginary, cos = Quads(cosines)[half..], sin = Quads(sines)[half..])
        {
            for (nint i = 0, mask = half - 1; i < real.Length / 2; i++)
            {
                nint turn = i & mask, j = 2 * i - turn, k = j + half;
                Quad ar = re[j], ai = im[j], br = re[k], bi = im[k], c = cos[turn], s = sin[turn];
                if (joining)
                {
                    Quad tr = br * c - bi * s, ti = br * s + bi * c;
                    (re[j], im[j], re[k], im[k]) = (ar + tr, ai + ti, ar - tr, ai - ti);
                }
                else
                {
                    Quad dr = ar - br, di = ai - bi;
                    (re[j], im[j], re[k], im[k]) = (ar + br, ai + bi, dr * c - di * s, dr * s + di * c);
                }
            }
        }
    }
}
