using System.Globalization;
using Sojourn.Parsing;

namespace Sojourn.Cli.Shell;

/// <summary>Reads a count, which may be written as 2e7.</summary>
internal static class WholeNumber
{
    public static long Parse(string text, long least, long most, string place)
    {
        // First as an integer: a double would round a long seed.
        if (long.TryParse(text, CultureInfo.InvariantCulture, out long exact) && exact >= least && exact <= most)
        {
            return exact;
        }

        Require.That(text.AsSpan().ContainsAnyInRange('0', '9'), $"{place} needs a whole number, but is {Suggestion.Quote(text)}.");
        return Require.Whole(Units.Parse(text, Dimension.Plain, place), least, most, place);
    }
}
