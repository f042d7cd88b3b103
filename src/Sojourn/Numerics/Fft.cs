using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sojourn.Numerics;

/// <summary>
/// The radix-2 Fourier transform of one size, with a proven bound on its rounding error, which a library's transform does not
/// promise. Frequencies are left in bit-reversed order, since they are only ever combined point by point.
/// </summary>
internal sealed class Fft
{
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

    public void Forward(double[] real, double[] imaginary) => Split(real.AsSpan(0, Size), imaginary.AsSpan(0, Size));

    /// <summary>Undoes <see cref="Forward"/>, but for a factor of <see cref="Size"/>.</summary>
    public void Backward(double[] real, double[] imaginary) => Join(imaginary.AsSpan(0, Size), real.AsSpan(0, Size));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(Span<double> re, Span<double> im)
    {
        if (re.Length == 4)
        {
            var (ar, ai, br, bi) = (re[0] + re[2], im[0] + im[2], re[1] + re[3], im[1] + im[3]);
            var (cr, ci, dr, di) = (re[0] - re[2], im[0] - im[2], im[1] - im[3], re[3] - re[1]);
            (re[0], im[0], re[1], im[1]) = (ar + br, ai + bi, ar - br, ai - bi);
            (re[2], im[2], re[3], im[3]) = (cr + dr, ci + di, cr - dr, ci - di);
            return;
        }

        int half = re.Length / 2;
        for (int j = 0, k = half; j < half; j += Vector256<double>.Count, k += Vector256<double>.Count)
        {
            var (ar, ai, br, bi, c, s) = (At(re, j), At(im, j), At(re, k), At(im, k), At(cosines, k), At(sines, k));
            (At(re, j), At(im, j)) = (ar + br, ai + bi);
            (At(re, k), At(im, k)) = ((ar - br) * c - (ai - bi) * s, (ar - br) * s + (ai - bi) * c);
        }

        Split(re[..half], im[..half]);
        Split(re[half..], im[half..]);
    }

    // The transpose of Split. With the real and imaginary parts exchanged it is the inverse.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(Span<double> re, Span<double> im)
    {
        if (re.Length == 4)
        {
            var (ar, ai, br, bi) = (re[0] + re[1], im[0] + im[1], re[2] + re[3], im[2] + im[3]);
            var (cr, ci, dr, di) = (re[0] - re[1], im[0] - im[1], im[2] - im[3], re[3] - re[2]);
            (re[0], im[0], re[2], im[2]) = (ar + br, ai + bi, ar - br, ai - bi);
            (re[1], im[1], re[3], im[3]) = (cr + dr, ci + di, cr - dr, ci - di);
            return;
        }

        int half = re.Length / 2;
        Join(re[..half], im[..half]);
        Join(re[half..], im[half..]);
        for (int j = 0, k = half; j < half; j += Vector256<double>.Count, k += Vector256<double>.Count)
        {
            var (ar, ai, br, bi, c, s) = (At(re, j), At(im, j), At(re, k), At(im, k), At(cosines, k), At(sines, k));
            var (tr, ti) = (br * c - bi * s, br * s + bi * c);
            (At(re, j), At(im, j), At(re, k), At(im, k)) = (ar + tr, ai + ti, ar - tr, ai - ti);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector256<double> At(Span<double> values, int index) => ref Unsafe.As<double, Vector256<double>>(ref values[index]);
}
