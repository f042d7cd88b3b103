namespace Sojourn.Traces.Values;

/// <summary>Dates and times of day: ISO 8601 and its compact form, US and European dates, English month names, and access logs' stamps.</summary>
internal static class StampParser
{
    private const string Spaces = " \u00A0\u202F";

    private static readonly string[] Months =
        ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    public static bool TryParse(ReadOnlySpan<char> text, out WrittenStamp stamp)
    {
        stamp = default;
        var scan = new Scanner(text is ['[', .., ']'] ? text[1..^1] : text);
        if (scan.Rest is [_, ':', ..] or [_, _, ':', ..])
        {
            return Clock(ref scan, ref stamp) && Zone(ref scan, ref stamp) && scan.AtEnd;
        }

        stamp.HasDate = true;
        if (!(char.IsAsciiDigit(scan.Next) ? NumericDate(ref scan, ref stamp) : NamedDate(ref scan, ref stamp)))
        {
            return false;
        }

        if (scan.AtEnd || stamp.HasClock)
        {
            return scan.AtEnd;
        }

        // Only a compact date runs straight into its clock.
        bool apart = scan.Take('T') || scan.Skip(" \u00A0t:_,@-");
        return (apart || stamp.DateSeparator == default) && Clock(ref scan, ref stamp) && (scan.AtEnd || (Zone(ref scan, ref stamp) && scan.AtEnd));
    }

    private static bool NumericDate(ref Scanner scan, ref WrittenStamp stamp)
    {
        int width = scan.Digits(out long first, 8);
        if (width == 8)
        {
            stamp.Date = ((int)(first / 10000), (int)(first / 100 % 100), (int)(first % 100));
            return stamp.Date.First is >= 1970 and < 2100 && stamp.Day(DateOrder.YearFirst) is not null;
        }

        char separator = stamp.DateSeparator = scan.Next;
        if (width is not (1 or 2 or 4) || separator is not ('-' or '/' or '.' or ' ') || !scan.Take(separator))
        {
            return false;
        }

        bool spaced = separator == '.' && scan.Take(' ');
        bool named = scan.Digits(out long second, 2) == 0;
        second = named ? Position(scan.Word(), Months) : second;
        if (second == 0 || (separator == ' ' && !named) || !(named ? scan.Skip("-/., ") : scan.Take(separator) && (!spaced || scan.Take(' '))))
        {
            return false;
        }

        int lastWidth = scan.Digits(out long third, 4);
        stamp.OrderIsOpen = width < 4 && !named;
        stamp.Date = named && width < 4 ? ((int)third, (int)second, (int)first) : ((int)first, (int)second, (int)third);
        return width == 4 ? lastWidth is 1 or 2 && first >= 1000 : lastWidth == 2 || (lastWidth == 4 && third >= 1000);
    }

    // "Wed, 13 Mar 2024", "Mar 13, 2024", and "Wed Mar 13 08:00:00 UTC 2024" as date(1) writes it.
    private static bool NamedDate(ref Scanner scan, ref WrittenStamp stamp)
    {
        var word = scan.Word();
        scan.Skip(",. ");
        if (Position(word, Weekdays) > 0)
        {
            if (char.IsAsciiDigit(scan.Next))
            {
                return NumericDate(ref scan, ref stamp);
            }

            word = scan.Word();
            scan.Skip(". ");
        }

        int month = Position(word, Months);
        if (month == 0 || scan.Digits(out long day, 2) == 0 || !scan.Skip(", ")
            || (scan.Rest is [_, _, ':', ..] && !(Clock(ref scan, ref stamp) && Zone(ref scan, ref stamp))))
        {
            return false;
        }

        scan.Skip(Spaces);
        bool hasYear = scan.Digits(out long year, 4) == 4 && year >= 1000;
        (stamp.Date, stamp.DateSeparator) = (((int)year, month, (int)day), ' ');
        return hasYear;
    }

    private static bool Clock(ref Scanner scan, ref WrittenStamp stamp)
    {
        int width = scan.Digits(out long hour, 2);
        char separator = scan.Next;
        bool compact = char.IsAsciiDigit(separator);
        if (width == 0 || !(compact || (separator is ':' or '.' or '-' && scan.Take(separator))) || scan.Digits(out long minute, 2) != 2)
        {
            return false;
        }

        long second = 0;
        if (compact ? char.IsAsciiDigit(scan.Next) : scan.Take(separator))
        {
            if (scan.Digits(out second, 2) != 2)
            {
                return false;
            }

            // After a colon, only three digits are surely milliseconds.
            bool colon = scan.Take(':');
            stamp.Fraction = colon || scan.Take('.') || scan.Take(',') || compact ? scan.Fraction() : 0;
            if (colon && stamp.Fraction.Scale != 3)
            {
                return false;
            }
        }
        else if (!compact && separator != ':')
        {
            return false;
        }

        if (scan.Next is not ('\0' or 'Z' or '+' or '-') && !HalfOfDay(ref scan, ref hour))
        {
            return false;
        }

        (stamp.SecondOfDay, stamp.HasClock) = ((int)(hour * 3600 + minute * 60 + second), true);
        return minute < 60 && second <= 60 && (hour < 24 || stamp.SecondOfDay == 86400);
    }

    private static bool HalfOfDay(ref Scanner scan, ref long hour)
    {
        var ahead = scan;
        ahead.Skip(Spaces);
        var word = ahead.Word();

        // Spanish and Canadian spreadsheets write "p. m." and "p.m.".
        bool dotted = word.Length == 1 && ahead.Rest.TrimStart('.').TrimStart(Spaces) is ['m' or 'M', '.', ..] && ahead.Skip(".mM" + Spaces);
        if (word is not [('A' or 'a' or 'P' or 'p') and var half, ..] || !(dotted || word is [_, 'M' or 'm']))
        {
            return true;
        }

        bool valid = hour <= 12;
        hour = hour % 12 + (half is 'P' or 'p' ? 12 : 0);
        scan = ahead;
        return valid;
    }

    // "Z", "+01:00", "UTC", "GMT+1", "+0100 CET" and "+01:00[Europe/Paris]". A number outranks a name.
    private static bool Zone(ref Scanner scan, ref WrittenStamp stamp)
    {
        if (scan.Rest is "Z")
        {
            stamp.Offset = 0;
            return scan.Take('Z');
        }

        scan.Skip(Spaces);
        var name = scan.Word();
        if (scan.Next is '+' or '-')
        {
            stamp.Offset = Zones.ReadOffset(ref scan);
            scan.Skip(Spaces);
            scan.Word();
            if (scan.Rest is ['[', .., ']'] or ['(', .., ')'])
            {
                scan = default;
            }

            return stamp.Offset is not null;
        }

        stamp.Offset = name.IsEmpty ? null : Zones.OffsetOf(name);
        stamp.HasUnknownZone = !name.IsEmpty && stamp.Offset is null;
        return !stamp.HasUnknownZone || (name is [_, _, .., 'T'] && name.Length <= 5 && name is not "POST" and not "GET" and not "PUT");
    }

    /// <summary>From 1; 0 if the word starts none of the names.</summary>
    private static int Position(ReadOnlySpan<char> word, string[] names)
    {
        for (int i = 0; i < names.Length && word.Length >= 3; i++)
        {
            if (names[i].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return i + 1;
            }
        }

        return 0;
    }
}
