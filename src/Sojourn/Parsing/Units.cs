using System.Globalization;

namespace Sojourn.Parsing;

/// <summary>What a number measures, which decides the units it may carry.</summary>
internal enum Dimension
{
    Plain,
    Time,
    Rate,
}

/// <summary>Reads numbers with units: times as seconds, rates as per second.</summary>
internal static class Units
{
    private const string TimeUnits = "ns, us, ms, s, min, h or d";

    /// <summary>The length of a time unit in seconds, or null if the word is not one.</summary>
    public static decimal? Seconds(string unit) => unit.ToLowerInvariant() switch
    {
        "ns" or "nsec" or "nanos" or "nanosecond" or "nanoseconds" => 0.000000001m,
        "us" or "µs" or "μs" or "usec" or "micros" or "microsecond" or "microseconds" => 0.000001m,
        "ms" or "msec" or "millis" or "millisecond" or "milliseconds" => 0.001m,
        "s" or "sec" or "secs" or "second" or "seconds" => 1m,
        "min" or "mins" or "minute" or "minutes" => 60m,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600m,
        "d" or "day" or "days" => 86400m,
        _ => null,
    };

    /// <summary>Reads "12ms", "400/s" or "0.9". A plain number may be a percentage. <paramref name="name"/> starts any message.</summary>
    public static double Parse(string text, Dimension dimension, string name)
    {
        text = text.Trim();
        int length = NumberLength(text);
        if (!double.TryParse(text.AsSpan(0, length), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) || !double.IsFinite(number))
        {
            string example = dimension switch { Dimension.Time => "1.5 or 250ms", Dimension.Rate => "0.9 or 400/s", _ => "0.9" };
            throw new InputException($"{name} needs a number such as {example}, but is {Suggestion.Quote(text)}.");
        }

        string unit = text[length..].Trim();
        return (dimension, unit) switch
        {
            (_, "") => number,
            (Dimension.Plain, "%") => Scale(number, 0.01m),
            (Dimension.Time, _) when Seconds(unit) is { } seconds => Scale(number, seconds),
            (Dimension.Rate, ['/', .. var per]) when Seconds(per.Trim()) is { } seconds => seconds < 1 ? Scale(number, 1 / seconds) : number / (double)seconds,
            (_, [',', ..]) => throw new InputException($"{name} is {Suggestion.Quote(text)}. Write decimals with a point, and no thousands separator."),
            (Dimension.Time, _) => throw new InputException($"{name} is a time, so its unit is {TimeUnits}, not {Suggestion.Quote(unit)}."),
            (Dimension.Rate, _) => throw new InputException($"{name} is a rate, so its unit is a slash and {TimeUnits} (as in 400/s), not {Suggestion.Quote(unit)}."),
            _ => throw new InputException($"{name} is a plain number and takes no unit, but is {Suggestion.Quote(text)}."),
        };
    }

    // In decimal where it fits, so that 0.07ms is the same double as 0.00007.
    private static double Scale(double number, decimal factor) =>
        Math.Abs(number) is > 1e-9 and < 1e15 && (double)(decimal)number == number
            ? double.Parse(((decimal)number * factor).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : number * (double)factor;

    private static int NumberLength(string text)
    {
        int end = text is ['+' or '-', ..] ? 1 : 0;
        while (end < text.Length && (char.IsAsciiDigit(text[end]) || text[end] == '.'))
        {
            end++;
        }

        if (text.AsSpan(end) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            for (end += 2; end < text.Length && char.IsAsciiDigit(text[end]);)
            {
                end++;
            }
        }

        return end;
    }
}
