using System.Text;
using Sojourn.Cli.Sweeps.Storage;
using Sojourn.Parsing;

namespace Sojourn.Cli.Report;

/// <summary>Where a report goes. The place is checked before the command's work starts.</summary>
internal sealed class ReportFile
{
    private readonly string path;

    /// <exception cref="InputException">A report cannot, or must not, be written there.</exception>
    public ReportFile(string path, Flag flag)
    {
        this.path = path;
        string place = $"{flag} '{PlainText.Safe(path)}'";
        Require.That(!Directory.Exists(path), $"{place} is a folder. Name a file in it, such as report.html.");
        Require.That(Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm", $"{place} must end in .html, as in {flag} report.html.");
        try
        {
            Require.That(Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))), $"{place} is in a folder that does not exist. Create the folder first.");
            Require.That(IsReplaceable(path), $"{place} exists and is not a web page, so it may be an input. Choose another name, or delete the file.");

            // The name is as long as the draft's will be.
            File.Create($"{path}.{Guid.NewGuid():N}{AtomicFile.DraftSuffix}", 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException || problem.GetType() == typeof(ArgumentException))
        {
            throw new InputException($"{place} cannot be written: {(problem is PathTooLongException ? "the name is too long" : "the folder or the file does not allow it")}. Choose another place.", problem);
        }
    }

    public void Write(ResultDocument? document, Invocation call)
    {
        if (document is null)
        {
            call.Terminal.Tell($"There are no results yet, so {Suggestion.Printable(path)} is left to the job that merges them.");
            return;
        }

        if (call.Terminal.IsWatched)
        {
            call.Terminal.Tell($"Writing {Suggestion.Printable(path)}.");
        }

        var charts = ReportCharts.Of(document, ReportCharts.Allowance, call.CancellationToken);
        AtomicFile.Write(path, Encoding.UTF8.GetBytes(ReportPage.Of(document, charts, call)));
    }

    // No input is a web page. Going by content protects one under any name, behind a link, or named only inside a model file.
    private static bool IsReplaceable(string path)
    {
        var file = new FileInfo(path);
        if ((file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)) is not FileInfo { Exists: true, Length: > 0 })
        {
            return true;
        }

        using var reader = new StreamReader(path);
        Span<char> start = stackalloc char[64];
        ReadOnlySpan<char> text = start[..reader.ReadBlock(start)].TrimStart();
        return text.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase) || text.StartsWith("<html", StringComparison.OrdinalIgnoreCase);
    }
}
