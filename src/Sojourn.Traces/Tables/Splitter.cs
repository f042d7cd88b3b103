using System.Buffers;
using Sojourn.Parsing;
using Sojourn.Traces.Input;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Tables;

/// <summary>Cuts lines into cells. Unlike in a strict CSV parser, a stray quote stays in its line and never swallows the jobs after it.</summary>
/// <param name="Separator">A space stands for any run of spaces and tabs; null leaves each line one cell.</param>
/// <param name="JoinsStamps">Between spaces, a date and the time of day after it are one cell.</param>
internal sealed record Splitter(char? Separator, bool JoinsStamps = false)
{
    private static readonly SearchValues<char> RulerCharacters = SearchValues.Create("-=+|: \t");

    /// <summary>The rows that hold anything, without rulers and code fences.</summary>
    public IEnumerable<Row> Rows(TextSource text)
    {
        using var lines = text.Lines();
        var row = new Row();
        while (lines.Next())
        {
            if (Fill(row, lines))
            {
                yield return row;
            }
        }
    }

    /// <summary>Takes the next word, which quotes or square brackets may hold together. A backslash escapes a quote, as in access logs.</summary>
    public static ReadOnlySpan<char> NextWord(ref ReadOnlySpan<char> rest, bool brackets)
    {
        int end = 0;
        for (char closer = default; end < rest.Length && (closer != default || rest[end] is not (' ' or '\t')); end++)
        {
            if (closer == default)
            {
                closer = rest[end] == '"' && (end == 0 || rest[end - 1] is '=' or '"') ? '"' : rest[end] == '[' && brackets && end == 0 ? ']' : default;
            }
            else if (rest[end] == closer)
            {
                closer = default;
            }
            else if (rest[end] == '\\' && end + 1 < rest.Length)
            {
                end++;
            }
        }

        var word = rest[..end];
        rest = rest[end..].TrimStart(" \t");
        return word;
    }

    public static ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> word) => word is ['"', .., '"'] ? word[1..^1] : word;

    private static bool IsDecoration(ReadOnlySpan<char> line) =>
        line.StartsWith("```") || line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) || line.StartsWith("\"sep=")
        || (!line.ContainsAnyExcept(RulerCharacters) && (line.Contains("--", StringComparison.Ordinal) || line.Contains("==", StringComparison.Ordinal)));

    private static bool TrySplitQuoted(Row row, LineReader lines, char separator)
    {
        for (int at = 0; at <= lines.Text.Length;)
        {
            var rest = lines.Text[at..];
            if (rest.TrimStart(' ') is ['"', .. var inside])
            {
                at = ReadQuoted(row, lines, at + rest.Length - inside.Length);
                if (at < 0 || lines.Text[at..].TrimStart(' ') is [var next, ..] && next != separator)
                {
                    return false;
                }

                at += lines.Text[at..].IndexOf(separator) is >= 0 and int gap ? gap + 1 : lines.Text.Length;
            }
            else
            {
                int length = rest.IndexOf(separator) is >= 0 and int end ? end : rest.Length;
                row.Add(rest[..length]);
                at += length + 1;
            }
        }

        return true;
    }

    /// <summary>Adds the cell that starts after an opening quote, and gives the position after the closing one, or -1.</summary>
    private static int ReadQuoted(Row row, LineReader lines, int at)
    {
        row.Add([]);
        while (true)
        {
            var rest = lines.Text[at..];
            int quote = rest.IndexOf('"');
            bool doubled = quote >= 0 && rest[quote..] is [_, '"', ..];
            row.Append(quote < 0 ? rest : rest[..(doubled ? quote + 1 : quote)]);
            at += quote < 0 ? rest.Length : quote + (doubled ? 2 : 1);
            if (quote < 0 ? !lines.Extend() : !doubled)
            {
                return quote < 0 ? -1 : at;
            }
        }
    }

    private static void SplitPlain(Row row, ReadOnlySpan<char> line, char separator)
    {
        int start = row.Store(line);
        for (int length; (length = line.IndexOf(separator)) >= 0; start += length + 1)
        {
            row.AddRange(start, length);
            line = line[(length + 1)..];
        }

        row.AddRange(start, line.Length);
    }

    private bool Fill(Row row, LineReader lines)
    {
        var line = lines.Text;
        bool usual = line is [>= '0' and <= '9', ..];
        bool comment = !usual && Cells.StartsComment(line.TrimStart());
        row.Reset(lines.Number);
        if (Separator is not { } separator)
        {
            row.Add(Unquoted(line.Trim()));
        }
        else if (separator == ' ')
        {
            SplitWords(row, line.Trim());
        }
        else if (!line.Contains('"'))
        {
            SplitPlain(row, line, separator);
        }
        else if (!TrySplitQuoted(row, lines, separator) || (comment && lines.Extra > 0))
        {
            lines.Retract();
            row.Reset(lines.Number);
            SplitPlain(row, lines.Text, separator);
        }

        row.IsComment = comment;
        return usual || (row.Width > 0 && !IsDecoration(lines.Text.TrimStart()));
    }

    private void SplitWords(Row row, ReadOnlySpan<char> line)
    {
        while (!line.IsEmpty)
        {
            var word = NextWord(ref line, brackets: false);
            if (row.Count > 0 && Continues(row[row.Count - 1], word))
            {
                row.Append(" ");
                row.Append(word);
            }
            else
            {
                row.Add(Unquoted(word));
            }
        }
    }

    // "250 ms", "Latency (ms)", "8:00:00 PM" and, where stamps are joined, "2024-03-13 08:00:00 +0100".
    private bool Continues(ReadOnlySpan<char> previous, ReadOnlySpan<char> word) => word switch
    {
        ['(', .., ')'] or ['[', .., ']'] => word.Length <= 14 && Units.Seconds(word[1..^1].ToString()) is not null && previous is [.., not (')' or ']')],
        "ns" or "us" or "µs" or "ms" or "s" or "sec" or "min" => Numbers.FormOf(previous) != NumberForm.None,
        "AM" or "PM" or "am" or "pm" => previous.Contains(':'),
        _ => JoinsStamps && (word.Contains(':') || previous.Contains(':')) && Cells.KindOf($"{previous} {word}") == CellKind.Date,
    };
}
