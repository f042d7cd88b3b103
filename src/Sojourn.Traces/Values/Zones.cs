namespace Sojourn.Traces.Values;

/// <summary>Time zones and offsets, in seconds east of UTC.</summary>
internal static class Zones
{
    private const int LargestOffset = 14 * 3600;

    public static TimeZoneInfo Find(string name)
    {
        var scan = new Scanner(name.Trim());
        var word = scan.Word();
        int? offset = scan.AtEnd && word is "Z" or "z" ? 0 : scan.Next is '+' or '-' && (word.IsEmpty || OffsetOf(word) == 0) ? ReadOffset(ref scan) : null;
        if (offset is { } seconds && scan.AtEnd)
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, TimeSpan.FromSeconds(seconds), name, name);
        }

        return name.Length is > 0 and < 100 && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '_' or '+' or '-' or ' ')
            && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)
            ? zone
            : throw new InputException($"--zone is {Wording.Quote(name)}, which this system does not know. Use a name such as Europe/Berlin, or an offset such as +02:00.");
    }

    /// <summary>Reads +01:00, +0100 or +1.</summary>
    public static int? ReadOffset(ref Scanner scan)
    {
        int sign = scan.Take('+') || !scan.Take('-') ? 1 : -1;
        int width = scan.Digits(out long hours, 2);
        bool colon = scan.Take(':');
        int minuteWidth = scan.Digits(out long minutes, 2);
        long seconds = hours * 3600 + minutes * 60;
        return width > 0 && (minuteWidth == 2 || (minuteWidth == 0 && !colon)) && minutes < 60 && seconds <= LargestOffset ? sign * (int)seconds : null;
    }

    /// <summary>Null for an abbreviation that is unknown or, like CST and IST, stands for several zones.</summary>
    public static int? OffsetOf(ReadOnlySpan<char> abbreviation) => 3600 * abbreviation switch
    {
        "Z" or "z" or "UTC" or "utc" or "GMT" or "gmt" or "WET" => 0,
        "CET" or "MEZ" or "WEST" => 1,
        "CEST" or "MESZ" or "EET" => 2,
        "EEST" or "MSK" => 3,
        "JST" or "KST" => 9,
        "AEST" => 10,
        "AEDT" => 11,
        "EDT" => -4,
        "EST" => -5,
        "MDT" => -6,
        "MST" or "PDT" => -7,
        "PST" => -8,
        _ => (int?)null,
    };
}
