using System.Globalization;
using Sojourn.Parsing;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Sojourn.Cli.Input;

/// <summary>Reads a model from a TOML file whose keys are the model flags' names.</summary>
internal static class ModelFile
{
    /// <summary>The newest value of the <c>format</c> key that this version reads. A file without the key has format 1.</summary>
    public const int Format = 1;

    public static ModelSettings Read(string path)
    {
        var document = SyntaxParser.Parse(TextFile.Read(path, Limits.SpecLength), path);
        string Line(SourceSpan span) => $"{path}, line {span.Start.Line + 1}";
        var entries = document.KeyValues.ToLookup(entry => KeyOf(entry).Equals("format", StringComparison.OrdinalIgnoreCase));

        // Before any other complaint: a newer file may hold anything.
        foreach (var entry in entries[true].Where(entry => entry.Value is not null))
        {
            CheckFormat(TextOf(entry.Value, Line(entry.Span)), Line(entry.Span));
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            throw new InputException(
                $"{Line(error.Span)}: this is not valid TOML: {error.Message.TrimEnd('.')}. Each line is key = value, with text in straight quotes, as in service = \"exp(mean=20ms)\".");
        }

        if (document.Tables.FirstOrDefault() is { } table)
        {
            throw new InputException($"{Line(table.Span)}: a model file has no [sections]. Remove that line and keep the keys at the top.");
        }

        var settings = new ModelSettings();
        foreach (var entry in entries[false])
        {
            string place = $"{Line(entry.Span)}, {KeyOf(entry)}";
            settings = settings.With(KeyOf(entry), new Setting(TextOf(entry.Value, place), place, Path.GetDirectoryName(path) ?? ""));
        }

        return settings;
    }

    private static void CheckFormat(string text, string line)
    {
        long format = Require.Whole(Units.Parse(text, Dimension.Plain, $"{line}: format"), 1, int.MaxValue, $"{line}: format");
        Require.That(format <= Format, $"{line}: the file has format {format}, and Sojourn {Help.Version} reads up to format {Format}. Update Sojourn to read it.");
    }

    private static string KeyOf(KeyValueSyntax entry)
    {
        static string? Part(BareKeyOrStringValueSyntax? key) => key is StringValueSyntax quoted ? quoted.Value : (key as BareKeySyntax)?.Key?.Text;
        return Part(entry.Key?.Key) + string.Concat(entry.Key?.DotKeys.Select(part => "." + Part(part.Key)) ?? []);
    }

    private static string TextOf(ValueSyntax? value, string place) => value switch
    {
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax whole => whole.Value.ToString(CultureInfo.InvariantCulture),
        FloatValueSyntax number => Spec.Number(number.Value),
        ArraySyntax list when list.Items.All(item => item.Value is StringValueSyntax) => string.Join(',', list.Items.Select(item => TextOf(item.Value, place))),
        _ => throw new InputException($"{place}: expected a number, text in quotes such as \"exp(mean=20ms)\", or a list of disciplines."),
    };
}
