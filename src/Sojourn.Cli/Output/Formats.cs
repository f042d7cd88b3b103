using Sojourn.Cli.Report;

namespace Sojourn.Cli.Output;

/// <summary>The output formats, and the flags that every command has for them.</summary>
internal static class Formats
{
    // The first is the default. A new format registers here.
    private static readonly OrderedDictionary<string, Action<ResultDocument, Terminal>> Writers = new()
    {
        ["table"] = TableFormat.Write,
        ["json"] = JsonFormat.Write,
        ["csv"] = CsvFormat.Write,
        ["markdown"] = MarkdownFormat.Write,
    };

    public static readonly Flag Format = new("format", "NAME", $"{string.Join(", ", Writers.Keys)}. Default: table. JSON and CSV give times in seconds.");

    private static readonly Flag Report = new("report", "FILE.html", "Also write a self-contained page with the finding, charts, results and methods.");

    public static IEnumerable<string> Names => Writers.Keys;

    public static FlagGroup Group { get; } = new("Output", [Format, Report]);

    public static ReportFile? ChosenReport(Invocation call) => call.Text(Report) is { } path ? new ReportFile(path, Report) : null;

    public static Action<ResultDocument, Terminal> Chosen(Invocation call) => Writers[call.Choice(Format, [.. Writers.Keys]) ?? Writers.GetAt(0).Key];
}
