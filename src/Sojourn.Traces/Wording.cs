using System.Globalization;
using Sojourn.Parsing;

namespace Sojourn.Traces;

/// <summary>Counts, times and lists as messages give them.</summary>
internal static class Wording
{
    private const int LongestList = 20;

    private static readonly (string Name, decimal Seconds)[] TimeUnits =
        [("d", 86400m), ("h", 3600m), ("min", 60m), ("s", 1m), ("ms", 1e-3m), ("us", 1e-6m), ("ns", 1e-9m)];

    public static string Count(long count, string noun) => string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Unit(decimal seconds) => TimeUnits.First(unit => unit.Seconds == seconds).Name;

    public static string Time(double seconds)
    {
        var (name, length) = TimeUnits.FirstOrDefault(unit => seconds >= (double)unit.Seconds, TimeUnits[seconds > 0 ? ^1 : 3]);
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / (double)length:#,0.##} {name}");
    }

    public static string Quote(ReadOnlySpan<char> text) => Suggestion.Quote(text[..Math.Min(text.Length, 100)].ToString());

    public static string List(IEnumerable<string> items)
    {
        string[] shown = [.. items.Take(LongestList + 1)];
        return string.Join(", ", shown.Take(LongestList)) + (shown.Length > LongestList ? ", ..." : "");
    }
}
