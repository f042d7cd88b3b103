using Sojourn.Parsing;

namespace Sojourn.Cli.Output;

/// <summary>One tidy table (RFC 4180) for spreadsheets and data frames. A column of answers becomes four: value, low, high and method.</summary>
internal static class CsvFormat
{
    private static readonly string[] AnswerSuffixes = ["", ".low", ".high", ".method"];

    public static void Write(ResultDocument document, Terminal terminal)
    {
        var table = document.CsvTable ?? (document is { Results: [], Tables: [var first, ..] } ? first : ResultTables.ForPrograms(document.Results));
        bool[] holdsAnswers = [.. table.Columns.Select((_, index) => table.Rows.Any(row => row[index].Answer is not null))];
        void WriteRow(IEnumerable<string> fields) => terminal.Output.WriteLine(string.Join(',', fields));

        WriteRow(table.Columns.SelectMany((name, index) => AnswerSuffixes.Take(holdsAnswers[index] ? AnswerSuffixes.Length : 1).Select(suffix => Text(name + suffix))));
        foreach (var row in table.Rows)
        {
            WriteRow(row.SelectMany((cell, index) => Fields(cell, holdsAnswers[index])));
        }
    }

    /// <summary>A field that a spreadsheet shows as text: what would start a formula gets an apostrophe in front.</summary>
    public static string Text(string text)
    {
        text = PlainText.Safe(text);
        text = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;

        // Semicolons too, since spreadsheets in many locales split on them.
        return text.AsSpan().IndexOfAny(',', '"', ';') >= 0 ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    private static string[] Fields(Cell cell, bool isAnswerColumn)
    {
        if (cell.Answer is { } answer)
        {
            return [Number(answer.Value), Number(answer.Low), Number(answer.High), answer.Method.Name()];
        }

        string field = cell.Number is { } number ? Number(number) : Text(cell.Text ?? "");
        return isAnswerColumn ? [field, "", "", ""] : [field];
    }

    private static string Number(double value) => double.IsNaN(value) ? "" : Spec.Number(value + 0.0);
}
