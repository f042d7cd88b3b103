using Sojourn.Cli.Report.Drawing;
using Sojourn.Cli.Sweeps.Slurm;

namespace Sojourn.Cli.Report;

/// <summary>One self-contained page: the finding, the charts, the results, the model, the methods, the warnings and the command.</summary>
internal static class ReportPage
{
    private const int MostRows = 300;

    /// <summary><paramref name="charts"/> is null if the run was interrupted before them.</summary>
    public static string Of(ResultDocument document, IReadOnlyList<Chart>? charts, Invocation call)
    {
        var (page, warnings, html) = (Page.Of(document), document.AllWarnings(), new Html());
        string finding = page.Finding ?? Headline.Of(document);
        html.Add($"<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
        html.Add($"<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\"><link rel=\"icon\" href=\"data:,\">");
        html.Add($"<title>Sojourn: {finding}</title><style>");
        Style.Write(html);
        html.Add($"</style></head><body><header><p class=\"kind\">sojourn {call.Arguments[0]}</p><h1>{finding}</h1>");
        if (warnings.Count > 0)
        {
            html.Add($"<p class=\"alert\">Read the <a href=\"#warnings\">{(warnings.Count == 1 ? "warning" : $"{warnings.Count} warnings")}</a> before relying on this.</p>");
        }

        html.Add($"</header><main><section id=\"charts\">");
        foreach (var chart in charts ?? [])
        {
            Plot.Write(chart, html);
        }

        WriteParagraphs(charts is null ? ["The run was interrupted, so there are no charts."] : [], html);
        html.Add($"</section><h2>Results</h2>");
        foreach (var table in page.Tables)
        {
            WriteTable(table, html);
        }

        WriteParagraphs(page.Remarks, html);
        WriteLines("Model", document.Details is LawComparison { Laws: var (x, y) } ? [Describe("X", call.Operands[0], x), Describe("Y", call.Operands[1], y)] : page.Subject, html);
        WriteLines("Methods", page.Methods.Count > 0 ? page.Methods : MethodsOf(document), html);
        WriteLines("Warnings", [.. warnings.Select(warning => new Line(warning.Code, warning.Message))], html);
        html.Add($"<h2>Reproduce</h2><pre><code>sojourn {Bash.Words(call.Arguments)}</code></pre></main>");
        html.Add($"<footer>Made with Sojourn {Help.Version}.</footer></body></html>");
        return html.ToString();
    }

    private static Line Describe(string name, string spec, Law law) => new(name, $"{Shorten(spec)}, with mean {Readable.Number(law.Mean, Unit.Seconds)}");

    // A table of one result names its methods in a column, and so has no legend.
    private static Line[] MethodsOf(ResultDocument document) =>
        [.. document.Results.SelectMany(row => row.Figures).GroupBy(named => Legend.Describe(named.Answer), named => named.Name).Select(alike => new Line(string.Join(", ", alike.Distinct()), alike.Key))];

    private static void WriteParagraphs(IEnumerable<string> paragraphs, Html html)
    {
        foreach (string paragraph in paragraphs)
        {
            html.Add($"<p>{Shorten(paragraph)}</p>");
        }
    }

    private static void WriteLines(string title, IReadOnlyList<Line> lines, Html html)
    {
        if (lines.Count == 0)
        {
            return;
        }

        html.Add($"<h2 id=\"{title.ToLowerInvariant()}\">{title}</h2><dl>");
        foreach (var line in lines.Take(MostRows))
        {
            html.Add($"<dt>{line.Label}</dt><dd>{line.Text}</dd>");
        }

        html.Add($"</dl>");
        WriteRest(lines.Count, html);
    }

    private static void WriteTable(WrittenTable table, Html html)
    {
        static string Kind(WrittenColumn column) => column.IsNumeric ? "number" : column.Texts.Any(text => text.Length > 30) ? "prose" : "word";
        string[] kinds = [.. table.Columns.Select(Kind)];
        if (table.Title is { } title)
        {
            html.Add($"<h3>{title.TrimEnd(':')}</h3>");
        }

        html.Add($"<div class=\"table\"><table><thead><tr>");
        foreach (var (column, kind) in table.Columns.Zip(kinds))
        {
            html.Add($"<th class=\"{kind}\">{column.Name}</th>");
        }

        html.Add($"</tr></thead><tbody>");
        for (int row = 0; row < Math.Min(MostRows, table.Columns[0].Texts.Count); row++)
        {
            html.Add($"<tr>");
            foreach (var (column, kind) in table.Columns.Zip(kinds))
            {
                html.Add($"<td class=\"{kind}\">{column.Texts[row]}<small>{column.Marks[row]}</small></td>");
            }

            html.Add($"</tr>");
        }

        html.Add($"</tbody></table></div>");
        WriteRest(table.Columns[0].Texts.Count, html);
    }

    private static void WriteRest(int count, Html html) => WriteParagraphs(count > MostRows ? [$"These are the first {MostRows} of {count:N0}; --format json gives them all."] : [], html);

    // A remark may name thousands of a sweep's points, and ends with its reason.
    private static string Shorten(string text) => text.Length > 2000 ? $"{text[..1000]} … {text[^500..]}" : text;
}
