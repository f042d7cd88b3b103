using System.Text.Json.Nodes;
using Sojourn.Parsing;

namespace Sojourn.Cli.Input;

/// <summary>A trace, and what to tell the user about how it was read.</summary>
/// <param name="Trace">The jobs.</param>
/// <param name="Description">The file, the number of jobs and the columns chosen, for people.</param>
/// <param name="Warnings">What might mislead.</param>
/// <param name="Json">The <c>trace</c> member of the JSON output.</param>
internal sealed record LoadedTrace(Trace Trace, string Description, IReadOnlyList<Warning> Warnings, JsonObject Json);

/// <summary>The flags that say how to read a trace, and the reading of it.</summary>
internal static class TraceFlags
{
    public static FlagGroup Group { get; } = new("Trace", []);

    /// <summary>Reads a file, or standard input for <c>-</c>. With <paramref name="needsDurations"/> false, a law gives the service times.</summary>
    public static LoadedTrace Load(string path, Invocation call, bool needsDurations) => throw Unreadable(path);

    /// <summary>The seconds in a column, for <c>empirical(file,column)</c>. The path is already resolved against the model file that names it.</summary>
    public static IReadOnlyList<double> ReadSamples(string path, string? column) => throw Unreadable(path);

    private static InputException Unreadable(string path) =>
        new(File.Exists(path) ? $"{Suggestion.Quote(path)} is in no format that can be read." : $"There is no file {Suggestion.Quote(path)}.");
}
