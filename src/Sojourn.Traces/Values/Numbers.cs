using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sojourn.Traces.Values;

/// <summary>What the spelling of a number shows of its decimal mark.</summary>
internal enum NumberForm
{
    None,
    Whole,
    Point,
    Comma,

    /// <summary>1.234</summary>
    PointOrThousands,

    /// <summary>1,234</summary>
    CommaOrThousands,
}

/// <summary>Numbers as logs and spreadsheets write them, read exactly.</summary>
internal static class Numbers
{
    private const int Longest = 64;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    public static bool IsGroupSpace(char c) => c is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019';

    public static decimal Scaled(ulong digits, int decimals) => new((int)digits, (int)(digits >> 32), 0, false, (byte)decimals);

    /// <summary>A whole number and the digits of a fraction; mostly without decimal arithmetic, which is slow.</summary>
    public static decimal Sum(long whole, long digits, int decimals) => decimals <= 9 && (ulong)whole < uint.MaxValue
        ? Scaled((ulong)(whole * (long)PowersOfTen[decimals] + digits), decimals)
        : whole + Scaled((ulong)digits, decimals);

    /// <summary>The product; for a unit that is a second or a decimal part of one, without multiplying.</summary>
    public static decimal InUnit(decimal value, decimal unit)
    {
        var (parts, factor) = (Unsafe.BitCast<decimal, Parts>(value), Unsafe.BitCast<decimal, Parts>(unit));
        return factor is { Low: 1, High: 0 } && parts.Scale + factor.Scale <= 28 ? Unsafe.BitCast<Parts, decimal>(parts with { Flags = parts.Flags + factor.Flags }) : value * unit;
    }

    /// <summary>Succeeds for whole nanoseconds small enough that their differences fit a long.</summary>
    public static bool TryNanoseconds(decimal seconds, out long nanoseconds)
    {
        var parts = Unsafe.BitCast<decimal, Parts>(seconds);
        if (parts.Scale > 9)
        {
            nanoseconds = 0;
            return decimal.Round(seconds, 9) is var rounded && rounded == seconds && TryNanoseconds(rounded, out nanoseconds);
        }

        var product = Math.BigMul(parts.Low, (ulong)(long)PowersOfTen[9 - parts.Scale]);
        nanoseconds = parts.Flags < 0 ? -(long)product : (long)product;
        return parts.High == 0 && product < 1UL << 62;
    }

    public static decimal FromNanoseconds(long nanoseconds) => nanoseconds < 0 ? -Scaled((ulong)-nanoseconds, 9) : Scaled((ulong)nanoseconds, 9);

    /// <summary>The quick way for the usual cell: up to 19 digits, with at most a point.</summary>
    public static bool TryPlain(ReadOnlySpan<char> text, out decimal value)
    {
        value = default;
        ulong digits = 0;
        int point = -1;
        for (int i = 0; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                digits = digits * 10 + digit;
            }
            else if (text[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        if (text.Length - (point < 0 ? 0 : 1) is 0 or > 19)
        {
            return false;
        }

        value = Scaled(digits, point < 0 ? 0 : text.Length - 1 - point);
        return true;
    }

    public static NumberForm FormOf(ReadOnlySpan<char> text)
    {
        bool point = TryParse(text, DecimalMark.Point, out _), comma = TryParse(text, DecimalMark.Comma, out _);
        return (point, comma) switch
        {
            (false, false) => NumberForm.None,
            (true, false) => NumberForm.Point,
            (false, true) => NumberForm.Comma,
            _ => text.Contains('.') ? NumberForm.PointOrThousands : text.Contains(',') ? NumberForm.CommaOrThousands : NumberForm.Whole,
        };
    }

    /// <summary>Thousands may be separated by the other mark, a space or an apostrophe, but only in proper groups of three.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out decimal value)
    {
        value = default;
        if (text.Length is 0 or > Longest)
        {
            return false;
        }

        var (point, other) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        Span<char> plain = stackalloc char[Longest];
        int length = 0, run = 0;
        char grouping = default;
        bool inWhole = true;
        foreach (char written in text)
        {
            char c = written == '\u2212' ? '-' : Cells.Narrow(written);
            if (c == other || IsGroupSpace(c))
            {
                bool proper = grouping == default ? run is >= 1 and <= 3 && plain[length - run] != '0' : run == 3 && c == grouping;
                if (!inWhole || !proper)
                {
                    return false;
                }

                (grouping, run) = (c, 0);
                continue;
            }

            if (char.IsAsciiDigit(c))
            {
                run += inWhole ? 1 : 0;
            }
            else if (c == point || (c is 'e' or 'E' && grouping == default))
            {
                inWhole = false;
            }
            else if (c is not ('+' or '-'))
            {
                return false;
            }

            plain[length++] = c == point ? '.' : c;
        }

        return (grouping == default || run == 3)
            && decimal.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && Math.Abs(value) <= TraceLimits.Magnitude;
    }

    /// <summary>The nearest double, which a cast does not promise.</summary>
    public static double ToDouble(decimal value)
    {
        var parts = Unsafe.BitCast<decimal, Parts>(value);
        if (parts is { High: 0, Low: < 1UL << 53 } && parts.Scale < PowersOfTen.Length)
        {
            // Both are exact doubles, so the quotient is rounded once.
            double size = (long)parts.Low / PowersOfTen[parts.Scale];
            return parts.Flags < 0 ? 0 - size : size;
        }

        return ThroughText(value);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double ThroughText(decimal value)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    /// <summary>A decimal's layout, which is that of the native DECIMAL. GetBits is too slow for every row.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Parts(int Flags, uint High, ulong Low)
    {
        public int Scale => (byte)(Flags >> 16);
    }
}
