using System.Globalization;
using Sojourn.Parsing;
using Tomlyn;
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
        var document = Parse(path);
        string Line(SourceSpan span) => $"{path}, line {span.Start.Line + 1}";
        var entries = document.KeyValues.ToLookup(entry => KeyOf(entry).Equals("format", StringComparison.OrdinalIgnoreCase));

        // Before any other complaint: a newer file may hold anything.
        foreach (var entry in entries[true].Where(entry => entry.Value is not null))
        {
            CheckFormat(TextOf(entry.Value, Line(entry.Span)), Line(entry.Span));
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            string advice = error.Message.Contains("escape", StringComparison.Ordinal)
                ? "Put single quotes around text with backslashes."
                : "Each line is key = value, with text in straight quotes, as in service = \"exp(mean=20ms)\".";
            throw new InputException($"{Line(error.Span)}: this is not valid TOML: {error.Message.TrimEnd('.')}. {advice}");
        }

        if (document.Tables.FirstOrDefault() is { } table)
        {
            throw new InputException($"{Line(table.Span)}: a model file has no [sections]. Remove that line and keep the keys at the top.");
        }

        Require.That(entries[false].Any(), $"{path} holds no model. Give it lines such as load = 0.8 and service = \"exp(mean=20ms)\".");
        var settings = new ModelSettings();
        foreach (var entry in entries[false])
        {
            string place = $"{Line(entry.Span)}, {KeyOf(entry)}";
            settings = settings.With(KeyOf(entry), new Setting(TextOf(entry.Value, place), place, Path.GetDirectoryName(path) ?? ""));
        }

        return settings;
    }

    private static DocumentSyntax Parse(string path)
    {
        try
        {
            return SyntaxParser.Parse(TextFile.Read(path, Limits.SpecLength), path);
        }
        catch (TomlException problem)
        {
            throw new InputException($"{path} cannot be read as TOML: {problem.Message.Split(". ")[0].TrimEnd('.')}.", problem);
        }
    }

    private static void CheckFormat(string text, string line)
    {
        long format = WholeNumber.Parse(text, 1, int.MaxValue, $"{line}: format");
        Require.That(format <= Format, $"{line}: the file has format {format}, and Sojourn {Help.Version} reads up to format {Format}. Update Sojourn to read it.");
    }

    private static string KeyOf(KeyValueSyntax entry)
    {
        static string? Part(BareKeyOrStringValueSyntax? key) => key is StringValueSyntax quoted ? quoted.Value : (key as BareKeySyntax)?.Key?.Text;
        return Part(entry.Key?.Key) + string.Concat(entry.Key?.DotKeys.Select(part => "." + Part(part.Key)) ?? []);
    }

    private static string TextOf(ValueSyntax? value, string place) => value switch
    {
        StringValueSyntax text when text.Value?.Contains(TextFile.Undecodable) == true =>
            throw new InputException($"{place}: the value has a character in an unknown encoding. Save the file as UTF-8."),
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax whole => whole.Value.ToString(CultureInfo.InvariantCulture),
        FloatValueSyntax number => Spec.Number(number.Value),
        ArraySyntax list when list.Items.All(item => item.Value is StringValueSyntax) => string.Join(',', list.Items.Select(item => TextOf(item.Value, place))),
        _ => throw new InputException($"{place}: expected a number, text in quotes such as \"exp(mean=20ms)\", or a list of disciplines."),
    };
}
