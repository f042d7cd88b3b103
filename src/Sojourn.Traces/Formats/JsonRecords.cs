using System.Text.RegularExpressions;
using Sojourn.Traces.Input;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Formats;

/// <summary>Cuts JSON into the texts of its records without parsing them, so that a broken record costs only itself and an array of any size streams.</summary>
internal static partial class JsonRecords
{
    public static InputException TooDeep(long line) =>
        new($"The JSON at line {line} nests deeper than the limit of {TraceLimits.JsonNesting} levels. Flatten it to one object a job.");

    /// <summary><paramref name="start"/> is where the JSON starts in the head of the text.</summary>
    public static (string Format, IEnumerable<(long Line, ReadOnlyMemory<char> Text)> Records) Of(TextSource text, int start)
    {
        var head = text.Head.AsSpan(start);
        var nesting = default(Nesting);
        int end = 0;
        do
        {
            nesting.Pass(head[end++]);
        }
        while (end < head.Length && nesting.Depth > 0);

        bool several = head[end..].TrimStart().TrimStart(',').TrimStart() is ['{' or '[', ..];
        bool oneLine = head[..end].IndexOfAny('\r', '\n') < 0;
        int secondLine = head.IndexOfAny('\r', '\n');
        bool brokenFirstLine = head[0] == '{' && secondLine > 0 && head[secondLine..].TrimStart("\r\n") is ['{', '"', ..] && head[..secondLine].TrimEnd() is not [.., '[' or ','];
        if (brokenFirstLine || (several && oneLine && head[end..].TrimStart(" \t,") is ['\r' or '\n', ..]))
        {
            return ("JSON Lines", Lines(text));
        }

        // A browser's HAR file lists its pages before its requests.
        int from = Math.Max(0, head[..end].Contains("\"startedDateTime\"", StringComparison.Ordinal) ? head[..end].IndexOf("\"entries\"") : 0);
        int list = head[0] == '[' ? 0 : !several && ListOfObjects().Match(text.Head, start + from, end - from) is { Success: true } inner ? inner.Index - start : -1;
        return list >= 0 ? ("JSON array", Streamed(text, start + list + 1, inList: true))
            : oneLine && !several ? ("JSON Lines", Lines(text))
            : ("JSON", Streamed(text, start, inList: false));
    }

    private static IEnumerable<(long, ReadOnlyMemory<char>)> Lines(TextSource text)
    {
        using var lines = text.Lines();
        char[] record = [];
        while (lines.Next())
        {
            var line = Cells.Trim(lines.Text).TrimEnd(',');
            if (line is not ([] or ['#', ..] or ['/', '/', ..] or ['`', '`', '`', ..]))
            {
                record = record.Length < line.Length ? new char[2 * line.Length] : record;
                line.CopyTo(record);
                yield return (lines.Number, record.AsMemory(0, line.Length));
            }
        }
    }

    private static IEnumerable<(long, ReadOnlyMemory<char>)> Streamed(TextSource text, int start, bool inList)
    {
        using var reader = text.Open();
        char[] record = new char[1024];
        var nesting = default(Nesting);
        bool wrapped = inList && text.Head.AsSpan(0, start).Contains('{');
        long line = 1, firstLine = 1;
        int length = 0;
        for (int next, previous = 0; (next = reader.Read()) >= 0; previous = next)
        {
            char c = (char)next;
            line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
            if (start > 0)
            {
                start--;
                continue;
            }

            bool between = nesting is { Depth: 0, InString: false };
            if (between && c is ',' or ']' or '\r' or '\n')
            {
                if (length > 0)
                {
                    yield return (firstLine, record.AsMemory(0, length));
                }

                length = 0;
                if (c == ']' && inList)
                {
                    Require.That(wrapped || !HasMore(reader), $"More JSON follows the array that ends at line {line}. Put all the jobs in one array, or one on each line.");
                    yield break;
                }
            }
            else if (length > 0 || !char.IsWhiteSpace(c))
            {
                firstLine = length == 0 ? line : firstLine;
                nesting.Pass(c);
                Grow(ref record, length, firstLine, nesting.Depth);
                record[length++] = c;
                if (!between && nesting is { Depth: 0, InString: false })
                {
                    yield return (firstLine, record.AsMemory(0, length));
                    length = 0;
                }
            }
        }

        Require.That(!inList && nesting.Depth == 0, $"The JSON is cut short or has an unmatched quote or bracket, at or after line {firstLine}. Export it again.");
    }

    private static void Grow(ref char[] record, int length, long line, int depth)
    {
        if (depth > TraceLimits.JsonNesting || length >= TraceLimits.LineLength)
        {
            throw depth > TraceLimits.JsonNesting
                ? TooDeep(line)
                : new InputException($"The JSON record at line {line} is longer than the limit of {Wording.Count(TraceLimits.LineLength, "character")}. A log has one small record a job.");
        }

        if (length == record.Length)
        {
            Array.Resize(ref record, 2 * length);
        }
    }

    private static bool HasMore(TextReader reader)
    {
        int next;
        while ((next = reader.Read()) >= 0 && next is not ('[' or '{' or (>= '0' and <= '9')))
        {
        }

        return next >= 0;
    }

    [GeneratedRegex("""(?<="\s{0,9}:\s{0,99})\[\s*\{""")]
    private static partial Regex ListOfObjects();

    private struct Nesting
    {
        private bool escaped;

        public int Depth { get; private set; }

        public bool InString { get; private set; }

        public void Pass(char c)
        {
            if (InString)
            {
                (InString, escaped) = (escaped || c != '"', !escaped && c == '\\');
            }
            else
            {
                InString = c == '"';
                Depth = Math.Max(0, Depth + (c is '{' or '[' ? 1 : c is '}' or ']' ? -1 : 0));
            }
        }
    }
}
