using System.Globalization;

namespace Sojourn.Planning;

/// <summary>The phrases that the ways of sizing a buffer share.</summary>
internal static class BufferWords
{
    public static string Name(this BufferCriterion criterion) => criterion == BufferCriterion.Loss ? "loss" : "overflow";

    /// <summary>A probability to four digits, written as users type it.</summary>
    public static string Share(double probability) => probability.ToString(probability < 1e-4 ? "0.###e0" : "G4", CultureInfo.InvariantCulture);

    /// <summary>The answer for a size that the method cannot find, though it knows that anything below <paramref name="least"/> is too small.</summary>
    public static Answer AtLeast(double least, string why) => Answer.Unknown($"at least {least:N0}; {why}") with { Low = least };
}
