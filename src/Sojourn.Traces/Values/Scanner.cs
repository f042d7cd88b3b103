using System.Runtime.CompilerServices;

namespace Sojourn.Traces.Values;

/// <summary>A cursor over a cell.</summary>
internal ref struct Scanner(ReadOnlySpan<char> text)
{
    private const int MostDigits = 18;

    private readonly ReadOnlySpan<char> text = text;
    private int at;

    public readonly bool AtEnd => at >= text.Length;

    /// <summary>The next character; zero at the end.</summary>
    public readonly char Next => (uint)at < (uint)text.Length ? text[at] : '\0';

    public readonly ReadOnlySpan<char> Rest => text[at..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(char expected)
    {
        bool found = Next == expected;
        at += found ? 1 : 0;
        return found;
    }

    /// <summary>Passes any of these characters, and tells whether there was one.</summary>
    public bool Skip(ReadOnlySpan<char> characters)
    {
        int start = at;
        while (!AtEnd && characters.Contains(Next))
        {
            at++;
        }

        return at > start;
    }

    /// <summary>Reads up to <paramref name="most"/> digits, and tells how many there were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Digits(out long value, int most = MostDigits)
    {
        var rest = Rest;
        long sum = 0;
        int count = 0;
        for (; count < rest.Length && count < most && char.IsAsciiDigit(rest[count]); count++)
        {
            sum = sum * 10 + (rest[count] - '0');
        }

        at += count;
        value = sum;
        return count;
    }

    /// <summary>The digits after a decimal mark, to attoseconds.</summary>
    public decimal Fraction()
    {
        int count = Digits(out long digits);
        if (count == MostDigits)
        {
            Skip("0123456789");
        }

        return Numbers.Scaled((ulong)digits, count);
    }

    public ReadOnlySpan<char> Word()
    {
        int start = at;
        while (char.IsLetter(Next))
        {
            at++;
        }

        return text[start..at];
    }
}
