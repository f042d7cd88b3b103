using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sojourn.Numerics.Simd;

/// <summary>A loop over a block of values that can run at any vector width.</summary>
internal interface IPackLoop
{
    void Run<TPack>(Span<double> block)
        where TPack : struct, IPack<TPack>;
}

internal static class Packs
{
    /// <summary>Blocks are rows of this many lanes whatever the hardware's width, so results do not depend on it.</summary>
    public const int Lanes = 8;

    /// <summary>For loops that run for seconds: compile them fully at once, for the very processor at hand.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>The count, rounded up to whole rows.</summary>
    public static int WholeRows(int count) => (count + Lanes - 1) / Lanes * Lanes;

    /// <summary>A plain sum, in four chains so that it does not wait on itself.</summary>
    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        double a = 0, b = 0, c = 0, d = 0;
        for (; values.Length >= 4; values = values[4..])
        {
            (a, b, c, d) = (a + values[0], b + values[1], c + values[2], d + values[3]);
        }

        foreach (double value in values)
        {
            a += value;
        }

        return a + b + (c + d);
    }

    /// <summary>Runs the loop at the widest width there is. The block's length is a multiple of <see cref="Lanes"/>.</summary>
    [MethodImpl(Hot)]
    public static void Run<TLoop>(TLoop loop, Span<double> block)
        where TLoop : IPackLoop, allows ref struct
    {
        if (Vector512.IsHardwareAccelerated)
        {
            loop.Run<Pack512>(block);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            loop.Run<Pack256>(block);
        }
        else
        {
            loop.Run<Pack128>(block);
        }
    }

    /// <summary>ln x for positive normal x, within three ulps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : struct, IPack<T>
    {
        // x = m·2^e with m between √½ and √2; then ln m = 2 atanh((m − 1)/(m + 1)), by its series.
        const ulong rootHalf = 0x3FE6A09E667F3BCD, one = 0x3FF0000000000000, twoTo52 = 0x4330000000000000;
        var shifted = T.AddBits(x, T.OfBits(one - rootHalf));
        var exponent = ((shifted >> 52) | T.OfBits(twoTo52)) - T.Of(4503599627370496.0 + 1023);
        var m = T.AddBits(shifted & T.OfBits(0x000FFFFFFFFFFFFF), T.OfBits(rootHalf));
        var s = (m - T.Of(1)) / (m + T.Of(1));
        var z = s * s;
        var z2 = z * z;
        var odd = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.Of(2.0 / 19), z2, T.Of(2.0 / 15)), z2, T.Of(2.0 / 11)), z2, T.Of(2.0 / 7)), z2, T.Of(2.0 / 3));
        var even = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.Of(2.0 / 17), z2, T.Of(2.0 / 13)), z2, T.Of(2.0 / 9)), z2, T.Of(2.0 / 5));
        var series = T.MultiplyAdd(T.MultiplyAdd(even, z, odd), z, T.Of(2));
        return T.MultiplyAdd(exponent, T.Of(0.6931471805599453), s * series);
    }
}
