using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Sojourn.Traces.Input;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Formats;

/// <summary>JSON Lines, or a JSON array that may lie within an object. Nested keys are joined with dots; a record may also be a number or an array.</summary>
internal sealed partial class JsonFormat
{
    private const string Invalid = "it is not a valid JSON record";
    private const int LongestKey = 1000;

    private static readonly JsonReaderOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = TraceLimits.JsonNesting + 1 };

    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);
    private byte[] bytes = [];
    private char[] path = [], cell = [];
    private bool learning = true;

    public static Table? TryOpen(TextSource text, TraceOptions options)
    {
        if (Opening().Match(text.Head) is not { Success: true } opening)
        {
            return null;
        }

        var (format, records) = JsonRecords.Of(text, opening.Groups["json"].Index);
        var json = new JsonFormat();
        Row.Sample(json.Rows(records));
        json.learning = false;
        var names = json.columns.OrderBy(column => column.Value).Select(column => column.Key);
        if (json.columns.Count == 0 && json.Rows(records).FirstOrDefault() is { } row)
        {
            throw new InputException($"The file starts like JSON, but line {row.Line} is unusable: {row.Problem ?? "it holds no single values"}. Write one object a job.");
        }

        // Records that are arrays may have a first one of names.
        return names.All(name => name.StartsWith('\0')) && Row.Sample(json.Rows(records), 1) is [{ Problem: null } first] && first.ToArray().All(name => Cells.KindOf(name) == CellKind.Text)
            ? new Table(format, Table.Named(first.ToArray()), json.Rows(records).Skip(1))
            : new Table(format, Table.Named(names.Select(name => name.StartsWith('\0') ? "" : name)), json.Rows(records));
    }

    private IEnumerable<Row> Rows(IEnumerable<(long Line, ReadOnlyMemory<char> Text)> records)
    {
        var row = new Row();
        foreach (var (line, text) in records)
        {
            row.Reset(line);
            try
            {
                // Plain lines among the JSON are common, and an exception for each would be slow.
                if (text.Span is ['{', .., '}'] or ['[', .., ']'] or ['"', .., '"'] || Numbers.TryParse(text.Span.Trim(), DecimalMark.Point, out _))
                {
                    Flatten(text.Span, row);
                }
                else
                {
                    row.Problem = Invalid;
                }
            }
            catch (Exception problem) when (problem is JsonException or InvalidOperationException)
            {
                row.Problem = Invalid;
            }

            yield return row;
        }
    }

    private void Flatten(ReadOnlySpan<char> text, Row row)
    {
        if (cell.Length < text.Length + 8)
        {
            (bytes, path, cell) = (new byte[6 * text.Length + 48], new char[2 * text.Length + 16], new char[2 * text.Length + 16]);
        }

        var reader = new Utf8JsonReader(bytes.AsSpan(0, Encoding.UTF8.GetBytes(text, bytes)), Lenient);
        Span<int> pathLengths = stackalloc int[TraceLimits.JsonNesting + 2];
        int length = 0, position = 0, listDepth = int.MaxValue;
        while (reader.Read())
        {
            int depth = reader.CurrentDepth;
            var token = reader.TokenType;
            if (token is JsonTokenType.StartObject or JsonTokenType.StartArray && depth >= TraceLimits.JsonNesting)
            {
                throw JsonRecords.TooDeep(row.Line);
            }

            // A list within a record has no one value.
            if (depth >= listDepth || (token == JsonTokenType.StartArray && depth > 0))
            {
                listDepth = depth == listDepth ? int.MaxValue : Math.Min(listDepth, depth);
            }
            else if (token == JsonTokenType.StartObject)
            {
                pathLengths[depth + 1] = length;
            }
            else if (token == JsonTokenType.PropertyName)
            {
                length = pathLengths[depth];
                if (length > 0)
                {
                    path[length++] = '.';
                }

                length += reader.CopyString(path.AsSpan(length));
            }
            else if (token is not (JsonTokenType.StartArray or JsonTokenType.EndArray or JsonTokenType.EndObject))
            {
                bool named = depth > 0 && text[0] == '{';
                Put(row, named ? path.AsSpan(0, length) : $"\0{position++}", ref reader);
            }
        }
    }

    private void Put(Row row, ReadOnlySpan<char> name, ref Utf8JsonReader reader)
    {
        if (name.Length > LongestKey)
        {
            return;
        }

        if (!columns.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int column))
        {
            if (!learning || columns.Count == TraceLimits.Columns)
            {
                return;
            }

            columns[name.ToString()] = column = columns.Count;
        }

        int length = reader.TokenType switch
        {
            JsonTokenType.Null => 0,
            JsonTokenType.String => reader.CopyString(cell),
            _ => Encoding.UTF8.GetChars(reader.ValueSpan, cell),
        };

        // Windows PowerShell writes a date as /Date(1710316800000)/, in Unix milliseconds.
        var value = cell.AsSpan(0, length);
        row.Set(column, value is ['/', 'D', 'a', 't', 'e', '(', .. var stamp, ')', '/'] ? stamp : value);
    }

    // A bracket also opens the stamp of many a plain log, so an array must go on as JSON does.
    [GeneratedRegex("""\A(?>\s*(?:(?://|#|```)[^\r\n]*\s*)*)(?:(?<json>\{\s*["}]|\[\s*(?:[\[{"\]]|-?[\d.]+(?:[eE][+-]?\d+)?\s*(?:,|\]\s*\z)))|(?>[^\r\n{"]*[\r\n]+){1,3}(?<json>\{"))""")]
    private static partial Regex Opening();
}
