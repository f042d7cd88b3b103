using System.Text.Json.Nodes;

namespace Sojourn.Cli.Output;

/// <summary>What a command found. Every format renders this and nothing else.</summary>
internal sealed class ResultDocument
{
    /// <summary>The model as given; null for a command that has none.</summary>
    public QueueModel? Model { get; init; }

    /// <summary>The text that the model was built from, so that people see their laws as they wrote them.</summary>
    public ModelSettings? Settings { get; init; }

    public LoadedTrace? Trace { get; init; }

    /// <summary>The options that the results were found with.</summary>
    public AnalysisOptions? Options { get; init; }

    /// <summary>Further lines for people on what the results are about.</summary>
    public List<Line> Subject { get; } = [];

    /// <summary>The conclusion in one sentence. It comes first, and is <c>finding</c> in JSON.</summary>
    public string? Finding { get; set; }

    public List<ResultRow> Results { get; } = [];

    /// <summary>Further tables for people, after the results. What programs need of them belongs in <see cref="Members"/>.</summary>
    public List<Table> Tables { get; } = [];

    /// <summary>Remarks for people, after the tables.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The command's own warnings; those of the trace and the results need not be added.</summary>
    public List<Warning> Warnings { get; } = [];

    /// <summary>Further members of the JSON document. <see cref="Json"/> makes their numbers and answers.</summary>
    public JsonObject Members { get; } = [];

    /// <summary>What CSV holds, if not the results or, without any, the first table.</summary>
    public Table? CsvTable { get; set; }

    /// <summary>The command's typed result, for a renderer that wants more than rows and tables.</summary>
    public object? Details { get; init; }

    /// <summary>The warnings of the trace, the results and the command, each once.</summary>
    public IReadOnlyList<Warning> AllWarnings() => WarningList.Merged([.. Trace?.Warnings ?? [], .. Results.SelectMany(row => row.Warnings), .. Warnings]);
}
