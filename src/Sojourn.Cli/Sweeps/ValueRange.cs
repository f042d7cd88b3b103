using System.Globalization;
using Sojourn.Parsing;

namespace Sojourn.Cli.Sweeps;

/// <summary>Writes out <c>FROM:TO:STEP</c>, in decimal arithmetic so that 0.1:0.7:0.2 meets 0.7.</summary>
internal static class ValueRange
{
    // Within these, fifteen digits and any change of unit fit a decimal.
    private const double Smallest = 1e-13, Largest = 1e13;

    /// <summary>The values with their unit, both ends included: the last step is shorter if need be.</summary>
    public static IEnumerable<string> Expand(string range, string place)
    {
        place = $"{place}: the range {Suggestion.Quote(range)}";
        Measure[] parts = [.. range.Split(':').Select(part => Measure.Read(part) ?? throw new InputException($"{place} needs numbers, as in 0.5:0.9:0.1 or 10ms:50ms:10ms."))];
        Require.That(parts.Length <= 3, $"{place} has too many parts. Write FROM:TO:STEP.");
        Measure[] sized = [.. parts.Where(part => part.Suffix != "" || Digits(part, place) != 0)];
        Require.That(sized.DistinctBy(part => (part.Dimension, part.Suffix == "")).Count() <= 1, $"{place} needs the same kind of unit on each number, as in 500ms:2s:250ms.");

        // The finest unit measures the others without a remainder.
        var finest = sized.MinBy(part => Ratio(part, sized[0])) ?? parts[0];
        decimal[] numbers = [.. parts.Select(part => Digits(part, place) * Ratio(part, finest))];
        decimal from = numbers[0], to = numbers[1];
        Require.That(parts.Length == 3 || (finest.Suffix == "" && decimal.IsInteger(from) && decimal.IsInteger(to)), $"{place} needs a step: FROM:TO:STEP.");
        decimal step = parts.Length == 3 ? numbers[2] : to < from ? -1 : 1;
        Require.That(step != 0, $"{place} has a step of zero.");
        Require.That(Math.Sign(to - from) != -Math.Sign(step), $"{place} steps away from its end. Write FROM:TO:STEP, with a negative step to go down.");
        Require.That((double)(to - from) / (double)step <= Grid.MostPoints, $"{place} is past the limit of {Grid.MostPoints:N0} points. Take a longer step.");
        int steps = (int)Math.Ceiling((to - from) / step);
        return Enumerable.Range(0, steps).Select(i => from + i * step).Append(to)
            .Select(value => value.ToString("0.############################", CultureInfo.InvariantCulture) + finest.Suffix);
    }

    private static decimal Digits(Measure part, string place)
    {
        double size = Math.Abs(double.Parse(part.Digits, CultureInfo.InvariantCulture));
        Require.That(size is 0 or (>= Smallest and <= Largest), $"{place} may hold sizes from 1e-13 to 1e13. Use another unit, or list the values.");
        return size == 0 ? 0 : decimal.Parse(part.Digits, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>How many of the second's unit make one of the first's.</summary>
    private static decimal Ratio(Measure part, Measure other) =>
        Units.Seconds(part.Suffix.TrimStart('/')) is not { } own || Units.Seconds(other.Suffix.TrimStart('/')) is not { } others ? 1
        : part.Dimension == Dimension.Rate ? others / own
        : own / others;
}
