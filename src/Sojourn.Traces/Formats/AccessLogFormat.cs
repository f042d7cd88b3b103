using Sojourn.Traces.Columns;
using Sojourn.Traces.Input;
using Sojourn.Traces.Jobs;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Formats;

/// <summary>
/// The common and combined log formats with a request time added. nginx writes $request_time in decimal seconds and stamps the
/// line as it logs it, at the end. Apache writes %D in whole microseconds and stamps the moment it received the request.
/// </summary>
internal static class AccessLogFormat
{
    // No server answers every request within this many microseconds, so such numbers are %T or %{ms}T.
    private const int ImplausibleMicroseconds = 30;

    public static Table? TryOpen(TextSource text, TraceOptions options)
    {
        if (options.Time is [>= '0' and <= '9', ..] || !text.Head.Contains("] ", StringComparison.Ordinal))
        {
            return null;
        }

        var sample = Row.Sample(Words(text, keepKeys: true), Grid.SampleRows);
        var lines = sample.Select(row => (Row: row, Time: TimeAt(row), Request: RequestAt(row))).Where(line => line.Time >= 0 && line.Request > line.Time).ToList();
        if (lines.Count * 2 < sample.Count || lines.Count == 0)
        {
            return null;
        }

        var (first, time, request) = lines.GroupBy(line => (line.Row.Count, line.Time, line.Request)).MaxBy(group => group.Count())!.First();
        var columns = Table.Named(Enumerable.Range(0, first.Count).Select(i => NameOf(first, i, time, request)));
        var table = new Table("access log", columns, Rows(text, first.Count, time));
        var rows = Row.Sample(table.Rows.Where(row => row.Problem is null));
        var duration = options.Duration is null ? FindDuration(columns, rows, request, options) : table.TryFind(options.Duration, "--duration");
        bool nginx = duration is not null && IsDecimal(duration, rows);

        // Envoy's lines start with the stamp and count milliseconds, so Apache's unit is not assumed for them.
        bool apache = duration is not null && !nginx && (time, request) is not (0, 1);
        Require.That(!apache || duration is null || options.DurationUnit is not null || options.ArrivalsOnly || duration.Unit is not null
            || rows.Exists(row => !Numbers.TryPlain(row[duration.Index], out decimal value) ? Cells.IsValue(row[duration.Index].ToString()) : value >= ImplausibleMicroseconds),
            $"The request times in {duration?.Label} are too small to be Apache's %D, in microseconds. Give their unit with --duration-unit s or ms (or us, if they are).");
        return table with
        {
            Format = nginx ? "nginx access log" : apache ? "Apache access log" : table.Format,
            Convention = new()
            {
                Time = [columns[time]],
                TimeIs = nginx ? TimeIs.End : TimeIs.Start,
                Duration = duration,
                UnitOf = column => column.Index <= request + 2 && column != duration ? null : IsDecimal(column, rows) ? 1 : column == duration && apache ? 1e-6m : null,
                HoldsResponseTimes = true,
                Doubt = apache && options is { DurationUnit: null, ArrivalsOnly: false } ? DoubtOfMicroseconds(duration!, rows) : null,
            },
        };
    }

    private static Warning? DoubtOfMicroseconds(Column duration, List<Row> rows) =>
        duration.Unit is null && rows.Count(row => Numbers.TryPlain(row[duration.Index], out decimal value) && value < ImplausibleMicroseconds) * 10 >= rows.Count
            ? new("assumed-unit", $"{duration.Label} was read as Apache's %D, in microseconds, but many of its values are below {ImplausibleMicroseconds}. If they are milliseconds, say so, as in --duration-unit ms.")
            : null;

    private static int TimeAt(Row row) =>
        Enumerable.Range(0, row.Count).FirstOrDefault(i => row[i] is ['[', .., ']'] && StampParser.TryParse(row[i], out var stamp) && stamp.HasDate, -1);

    // The request is followed by a status of three digits.
    private static int RequestAt(Row row) =>
        Enumerable.Range(0, row.Count).FirstOrDefault(i => row[i] is ['"', ..] && Splitter.Unquoted(row[i + 1]) is [>= '1' and <= '5', _, >= '0' and <= '9'], -1);

    private static string NameOf(Row row, int column, int time, int request) =>
        KeyLength(row[column]) is > 0 and int length ? row[column][..(length - 1)].ToString()
        : column == time ? "time"
        : column == time - 3 ? "client"
        : column == time - 1 ? "user"
        : (column - request) switch
        {
            0 => "request",
            1 => "status",
            2 => "bytes",
            3 when row[column] is ['"', ..] && row[column + 1] is ['"', ..] => "referer",
            4 when row[column] is ['"', ..] && row[column - 1] is ['"', ..] => "agent",

            // The Kubernetes ingress follows the time with the name of the upstream, in brackets.
            6 when row[column] is [.., '.', _, _, _] && row[column + 1] is ['[', .., ']'] => "request_time",
            _ => "",
        };

    private static Column? FindDuration(IReadOnlyList<Column> columns, List<Row> rows, int request, TraceOptions options)
    {
        var numeric = columns.Where(column => column.Index != request + 1 && column.Name != "bytes" && column.KindIn(rows) is CellKind.Number or CellKind.Duration).ToList();

        // $gzip_ratio has two decimals, where nginx's times have three.
        numeric.RemoveAll(column => column.Name.Length == 0 && column.Filled(rows).All(cell => cell is [>= '1' and <= '9', .., '.', _, _]));
        List<Column>[] tiers =
        [
            numeric.FindAll(column => column.Key is "rt" or "requesttime"),
            numeric.FindAll(column => column.Role is >= Role.Service and <= Role.Response),
            numeric.FindAll(column => column.Name.Length == 0 && IsDecimal(column, rows) && NumericStamps.EpochUnit([.. column.Filled(rows)]) is null),
            numeric.FindAll(column => column.Name.Length == 0 && column.Index > request),
        ];
        var found = tiers.FirstOrDefault(tier => tier.Count > 0) ?? [];

        // The whole request takes longer than any part of it.
        var longest = found.MaxBy(column => rows.Sum(row => Numbers.TryPlain(row[column.Index], out decimal value) ? value : 0));
        Require.That(found.Count < 2 || options.ArrivalsOnly,
            $"Several fields may be the request time: {Wording.List(found.Select(column => $"{column.Label} ({Wording.Quote(rows[0][column.Index])})"))}. Choose one, as in --duration {longest?.Index + 1}.");
        return found.Count == 1 ? found[0] : null;
    }

    private static bool IsDecimal(Column column, List<Row> rows) => rows.Exists(row => Numbers.TryPlain(row[column.Index], out decimal value) && value.Scale > 0);

    /// <summary>The length of "rt=" in rt=0.25; zero if the word has no key.</summary>
    private static int KeyLength(ReadOnlySpan<char> word)
    {
        int length = 0;
        while (length < word.Length && (char.IsAsciiLetter(word[length]) || word[length] == '_'))
        {
            length++;
        }

        return length > 0 && word[length..] is ['=', ..] ? length + 1 : 0;
    }

    private static IEnumerable<Row> Rows(TextSource text, int count, int time)
    {
        foreach (var row in Words(text, keepKeys: false))
        {
            row.Problem = row.Count == count && row[time] is ['[', ..] ? null : $"it has {Wording.Count(row.Count, "field")} and is not laid out like the other lines, with {count}";
            yield return row;
        }
    }

    private static IEnumerable<Row> Words(TextSource text, bool keepKeys)
    {
        using var lines = text.Lines();
        var row = new Row();
        while (lines.Next())
        {
            var line = Cells.Trim(lines.Text);
            if (line is [] or ['#', ..])
            {
                continue;
            }

            row.Reset(lines.Number);
            for (bool continues = false; !line.IsEmpty;)
            {
                // nginx lists the values of several upstream servers as "0.1, 0.2 : 0.3".
                var word = Splitter.NextWord(ref line, brackets: true);
                if (row.Count > 0 && (continues || word is ":"))
                {
                    row.Append(" ");
                    row.Append(word);
                }
                else
                {
                    row.Add(keepKeys ? word : Splitter.Unquoted(word[KeyLength(word)..]));
                }

                continues = word is ":" or [.., ','];
            }

            yield return row;
        }
    }
}
