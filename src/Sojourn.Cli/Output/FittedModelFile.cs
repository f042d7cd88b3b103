using System.Text.RegularExpressions;
using Sojourn.Parsing;

namespace Sojourn.Cli.Output;

/// <summary>The TOML file that a fitted model is saved in. The place is checked before the fit, and the file appears whole or not at all.</summary>
internal sealed partial class FittedModelFile
{
    private readonly string path;

    public FittedModelFile(string path, string input)
    {
        Name = Suggestion.Printable(path);
        Require.That(path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase), $"--out needs a name that ends in .toml, by which the other commands know a model, but is {Suggestion.Quote(path)}.");
        this.path = Path.GetFullPath(path);
        Require.That(!Directory.Exists(this.path), $"--out names the folder '{Name}'. Name a file.");
        Require.That(Directory.Exists(Path.GetDirectoryName(this.path)), $"The folder of '{Name}' does not exist. Make it first.");

        // The input's own name does not end in .toml, but it may be a link to a file whose name does.
        string? linked = File.Exists(input) ? new FileInfo(input).ResolveLinkTarget(returnFinalTarget: true)?.Name : null;
        Require.That(!Path.GetFileName(path).Equals(linked, StringComparison.OrdinalIgnoreCase), $"--out could overwrite the trace, which is a link to '{Name}'. Choose another name.");
    }

    public string Name { get; }

    public void Write(ModelSettings settings)
    {
        string[] lines =
        [
            "# Fitted by sojourn fit. A number without a unit is in seconds.",
            $"format = {ModelFile.Format}",
            .. ModelSettings.Keys.Where(settings.Values.ContainsKey).Select(key => $"{key} = {Value(settings.Values[key].Text.Trim())}"),
        ];
        string draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            File.WriteAllText(draft, string.Join('\n', lines) + "\n");
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static string Value(string text) =>
        PlainNumber().IsMatch(text) ? text : $"\"{Suggestion.Printable(text).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    [GeneratedRegex(@"^(0|[1-9][0-9]{0,15})(\.[0-9]+)?$")]
    private static partial Regex PlainNumber();
}
