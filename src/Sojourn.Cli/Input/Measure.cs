using System.Text.RegularExpressions;
using Sojourn.Parsing;

namespace Sojourn.Cli.Input;

/// <summary>A number as it was written, with any unit: of time, of rate, or a percent sign.</summary>
internal sealed partial record Measure(string Digits, string Suffix, Dimension Dimension)
{
    /// <summary>In seconds, per second, or plain; null if it is too large for a double.</summary>
    public double? Value => double.IsFinite(double.Parse(Digits, System.Globalization.CultureInfo.InvariantCulture)) ? Units.Parse(Digits + Suffix, Dimension, "a value") : null;

    /// <summary>Null for text that is not a number with a known unit.</summary>
    public static Measure? Read(string? text)
    {
        if (NumberAndSuffix().Match(text?.Trim() ?? "") is not { Success: true } match)
        {
            return null;
        }

        string digits = match.Groups["digits"].Value, suffix = match.Groups["suffix"].Value;
        return suffix is "" or "%" ? new(digits, suffix, Dimension.Plain)
            : Units.Seconds(suffix.TrimStart('/')) is null ? null
            : new(digits, suffix, suffix[0] == '/' ? Dimension.Rate : Dimension.Time);
    }

    [GeneratedRegex(@"^(?<digits>[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?) *(?<suffix>%|/?\p{L}+|)$")]
    private static partial Regex NumberAndSuffix();
}
