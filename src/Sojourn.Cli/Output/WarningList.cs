using System.Text.RegularExpressions;

namespace Sojourn.Cli.Output;

/// <summary>Keeps a run under many disciplines from saying one thing many times.</summary>
internal static partial class WarningList
{
    /// <summary>Each warning once, and those that differ only in the discipline they start with as one.</summary>
    public static IReadOnlyList<Warning> Merged(IEnumerable<Warning> warnings) =>
    [
        .. from warning in warnings.Distinct()
           let lead = UnderDiscipline().Match(warning.Message)
           group lead.Groups["name"].Value by (warning.Code, lead.Success, Text: warning.Message[lead.Length..]) into alike
           select new Warning(alike.Key.Code, alike.Key.Success ? $"Under {string.Join(", ", alike)} {alike.Key.Text}" : alike.Key.Text),
    ];

    [GeneratedRegex("^Under (?<name>[a-z-]+) (?=the )")]
    private static partial Regex UnderDiscipline();
}
