using Sojourn.Parsing;

namespace Sojourn.Traces.Values;

/// <summary>How much a cell says of its own unit.</summary>
internal enum DurationForm
{
    Bare,

    /// <summary>05:30, which may be minutes and seconds or hours and minutes.</summary>
    TwoParts,
    Complete,
}

/// <summary>Lengths of time: 1.5, 250ms, 1m30s, PT1.5S, 05:30, 01:24:56, 2-01:24:56, 2.01:24:56 and "2 days 01:24:56".</summary>
internal static class DurationParser
{
    private const int Longest = 64;

    /// <summary><paramref name="unit"/> is for a bare number. If it is an hour or more, 05:30 is hours and minutes.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, NumberReader numbers, decimal unit, out decimal seconds, out DurationForm form)
    {
        form = DurationForm.Bare;
        if (numbers.TryRead(text, out seconds))
        {
            seconds = Numbers.InUnit(seconds, unit);
            return true;
        }

        return TryParseWithUnits(text, numbers, unit, out seconds, out form);
    }

    /// <summary>The length of the number that starts the text, with any space after it.</summary>
    public static int NumberLength(ReadOnlySpan<char> text)
    {
        int end = 0;
        while (end < text.Length && (!char.IsLetter(text[end]) || text[end..] is ['e' or 'E', '+' or '-' or (>= '0' and <= '9'), ..]))
        {
            end++;
        }

        return end;
    }

    private static bool TryParseWithUnits(ReadOnlySpan<char> text, NumberReader numbers, decimal unit, out decimal seconds, out DurationForm form)
    {
        (seconds, form) = (0, DurationForm.Complete);
        if (text.Length is 0 or > Longest)
        {
            return false;
        }

        // ISO 8601: an M before the T is a month, which has no fixed length.
        bool iso = text is ['P', _, ..];
        if (iso && text.IndexOf('M') is >= 0 and int month && !text[..month].Contains('T'))
        {
            return false;
        }

        text = iso ? text[1..] : text;
        for (decimal previous = decimal.MaxValue; !text.IsEmpty;)
        {
            text = iso ? text.TrimStart('T') : text;
            int digits = NumberLength(text), end = digits;
            while (end < text.Length && char.IsLetter(text[end]))
            {
                end++;
            }

            if (end == digits)
            {
                bool read = TryClock(text, unit, out decimal clock, ref form);
                seconds += clock;
                return read && previous >= 86400;
            }

            var word = iso ? text[digits..end].TrimEnd('T') : text[digits..end];
            if (UnitOf(word) is not { } length || length >= previous || !numbers.TryRead(text[..digits].Trim(), out decimal count)
                || (count < 0 && (end < text.Length || seconds != 0)))
            {
                return false;
            }

            (seconds, previous) = (seconds + count * length, length);
            text = text[end..].TrimStart(", ");
        }

        return Math.Abs(seconds) <= TraceLimits.Magnitude;
    }

    private static decimal? UnitOf(ReadOnlySpan<char> word) => word switch
    {
        "ms" => 0.001m,
        "s" => 1m,
        "m" or "M" => 60m,
        _ => Units.Seconds(word.ToString()),
    };

    private static bool TryClock(ReadOnlySpan<char> text, decimal unit, out decimal seconds, ref DurationForm form)
    {
        seconds = 0;
        var scan = new Scanner(text);
        if (scan.Digits(out long first) is 0 or > 9)
        {
            return false;
        }

        bool hasDays = scan.Take('-') || scan.Take('.');
        long days = hasDays ? first : 0;
        if ((hasDays && scan.Digits(out first) is not (1 or 2)) || !scan.Take(':') || scan.Digits(out long second) != 2 || second > 59)
        {
            return false;
        }

        long third = 0;
        bool threeParts = scan.Take(':');
        if (threeParts && (scan.Digits(out third) != 2 || third > 59))
        {
            return false;
        }

        decimal fraction = scan.Take('.') || scan.Take(',') ? scan.Fraction() : 0;
        bool open = !threeParts && !hasDays && fraction.Scale == 0;
        bool hours = threeParts || hasDays || (open && unit >= 3600);
        form = open ? DurationForm.TwoParts : form;
        seconds = days * 86400 + (hours ? first * 3600 + second * 60 + third : first * 60 + second) + fraction;
        return scan.AtEnd;
    }
}
