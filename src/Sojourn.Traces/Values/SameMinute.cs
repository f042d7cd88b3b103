namespace Sojourn.Traces.Values;

/// <summary>Most stamps in a log differ from the one before only in their seconds. This reads those without parsing the rest again.</summary>
internal sealed class SameMinute
{
    private const int Longest = 64;

    private readonly char[] text = new char[Longest];
    private int before, after, length;
    private long minute;

    /// <summary>Learns from a stamp that was parsed in full.</summary>
    public void Remember(ReadOnlySpan<char> cell, in WrittenStamp stamp, long instant)
    {
        before = cell.Length <= Longest ? cell.Length : 0;
        while (before > 0 && !(cell[..before] is [.., ':', _, _, ':'] && cell[before..] is [_, _] or [_, _, not (':' or (>= '0' and <= '9')), ..]))
        {
            before--;
        }

        var scan = new Scanner(cell[before..]);
        if (before == 0 || !TrySeconds(ref scan, out long second, out long digits, out int decimals) || second != stamp.SecondOfDay % 60 || Numbers.Scaled((ulong)digits, decimals) != stamp.Fraction)
        {
            Forget();
            return;
        }

        cell.CopyTo(text);
        (length, after, minute) = (cell.Length, cell.Length - scan.Rest.Length, instant - second);
    }

    public void Forget() => before = 0;

    public bool TryRead(ReadOnlySpan<char> cell, out long instant, out decimal seconds)
    {
        (instant, seconds) = (0, 0);
        if (before == 0 || !cell.StartsWith(text.AsSpan(0, before)))
        {
            return false;
        }

        var scan = new Scanner(cell[before..]);
        if (!TrySeconds(ref scan, out long second, out long digits, out int decimals) || !scan.Rest.SequenceEqual(text.AsSpan(after, length - after)))
        {
            return false;
        }

        instant = minute + second;
        seconds = Numbers.Sum(instant, digits, decimals);
        return true;
    }

    private static bool TrySeconds(ref Scanner scan, out long second, out long digits, out int decimals)
    {
        digits = 0;
        bool valid = scan.Digits(out second) == 2 && second < 60;
        decimals = scan.Take('.') || scan.Take(',') ? scan.Digits(out digits) : 0;
        return valid && !char.IsAsciiDigit(scan.Next);
    }
}
