using System.Globalization;
using System.Text.RegularExpressions;
using Sojourn.Parsing;

namespace Sojourn.Cli.Output;

/// <summary>What a document is about, in a few lines for people.</summary>
internal static partial class Subject
{
    // A law with hundreds of parameters is not for reading.
    private const int LongestSpec = 400;

    public static IEnumerable<Line> Of(ResultDocument document)
    {
        if (document.Trace is { } trace)
        {
            yield return new Line("Trace", trace.Description);
        }

        if (document.Model is { } model)
        {
            List<string> queue = [];
            foreach (var (key, value) in ModelSummary.Parts(model, document.Trace?.Trace))
            {
                if (value.Number is { } number)
                {
                    queue.Add(key == ModelFlags.Servers.Name ? $"{number} server{(number == 1 ? "" : "s")}" : $"{key} {Readable.Number(number)}");
                }
                else if (value.Text is { } spec and not "trace")
                {
                    yield return new Line(char.ToUpperInvariant(key[0]) + key[1..], Describe(key, spec, model, document.Settings));
                }
            }

            yield return new Line("Queue", string.Join(", ", queue));
        }

        foreach (var (key, value) in ModelSummary.Conditions(document.Options))
        {
            string scope = key == AnswerFlags.Size.Name ? ", for sojourn, wait and slowdown" : ", from an empty start";
            yield return new Line("Given", $"{key} {Readable.Number(value.Number ?? 0, value.Unit)}{scope}");
        }
    }

    /// <summary>A law's spec, with its mean where the spec does not show it.</summary>
    public static string OfLaw(string spec, Law law) => Shortened(spec) + (ShowsMean().IsMatch(spec) ? "" : $", mean {Readable.Number(law.Mean, Unit.Seconds)}");

    /// <summary>A law as the user wrote it, if that is known and still holds, with its mean or rate where the spec does not show it.</summary>
    private static string Describe(string key, string spec, QueueModel model, ModelSettings? settings)
    {
        string text = settings?.AsWritten(key) ?? LongDecimal().Replace(spec, digits => Rounded(digits.Value));
        return key == ModelFlags.Arrivals.Name && !text.StartsWith("poisson", StringComparison.OrdinalIgnoreCase) ? $"{Shortened(text)}, rate {Readable.Number(model.Arrivals.Rate, Unit.PerSecond)}"
            : key == ModelFlags.Service.Name ? OfLaw(text, model.Service)
            : Shortened(text);
    }

    private static string Shortened(string spec) => spec.Length > LongestSpec ? spec[..LongestSpec] + "... (in full with --format json)" : spec;

    private static string Rounded(string number) =>
        Spec.Number(double.Parse(double.Parse(number, CultureInfo.InvariantCulture).ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    [GeneratedRegex(@"(?<=[=(\[, -])[0-9]+\.[0-9]{7,}(e-?[0-9]+)?")]
    private static partial Regex LongDecimal();

    // The law's own mean, not that of one inside a mixture.
    [GeneratedRegex(@"^(det\(|\w+\([^(]*\bmean *=)")]
    private static partial Regex ShowsMean();
}
