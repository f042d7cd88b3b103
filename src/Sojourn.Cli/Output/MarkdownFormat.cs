using System.Text;

namespace Sojourn.Cli.Output;

/// <summary>The document as GitHub-flavoured Markdown, to paste into a review.</summary>
internal static class MarkdownFormat
{
    public static void Write(ResultDocument document, Terminal terminal)
    {
        var page = Page.Of(document);
        List<string> blocks =
        [
            Escape(page.Finding ?? ""),
            Bullets(page.Subject),
            .. page.Tables.SelectMany(table => new[] { table.Title is null ? "" : $"### {Escape(table.Title)}", Grid(table) }),
            .. page.Remarks.Select(Escape),
            Bullets(page.Methods),

            // They go to the error stream as well, but that is not pasted along.
            .. document.AllWarnings().Select(warning => $"> **Warning ({Escape(warning.Code)}):** {Escape(warning.Message)}"),
        ];
        terminal.Output.WriteLine(string.Join("\n\n", blocks.Where(block => block.Length > 0)));
    }

    /// <summary>Text that renders as itself: no markup, HTML, link or end of a cell.</summary>
    public static string Escape(string text)
    {
        text = PlainText.Safe(text).Trim();
        var escaped = new StringBuilder();
        int afterDigits = text.AsSpan().IndexOfAnyExceptInRange('0', '9');
        for (int i = 0; i < text.Length; i++)
        {
            var rest = text.AsSpan(i);
            bool startsBlock = (i == 0 && rest is ['-' or '+'] or ['-' or '+', not (>= '0' and <= '9'), ..]) || (i == afterDigits && rest is ['.' or ')'] or ['.' or ')', ' ', ..]);
            bool startsLink = rest.StartsWith("://") || (text[i] == '.' && text.AsSpan(0, i).EndsWith("www", StringComparison.OrdinalIgnoreCase));
            escaped.Append(startsBlock || startsLink || "\\`*_[]<>|&~#$@".Contains(text[i]) ? "\\" : "").Append(text[i]);
        }

        return escaped.ToString();
    }

    private static string Bullets(IReadOnlyList<Line> lines) =>
        string.Join('\n', lines.Select(line => $"- {Escape(line.Label)}{(line.Label is ['[', ..] ? "" : ":")} {Escape(line.Text)}"));

    private static string Grid(WrittenTable table)
    {
        string Row(Func<WrittenColumn, string> cell) => $"| {string.Join(" | ", table.Columns.Select(cell))} |";
        var body = Enumerable.Range(0, table.Columns[0].Texts.Count).Select(row => Row(column => Escape($"{column.Texts[row]} {column.Marks[row]}")));
        return string.Join('\n', [Row(column => Escape(column.Name)), Row(column => column.IsNumeric ? "--:" : "---"), .. body]);
    }
}
