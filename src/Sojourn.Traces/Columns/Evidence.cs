using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Columns;

/// <summary>Settles a date's order or a decimal mark from the rest of the file, reading as far as it takes, or refuses to.</summary>
internal sealed class Evidence(Table table, TraceOptions options, Remarks remarks)
{
    private static readonly DateOrder[] Orders = [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst];

    private DateOrder? order = options.DateOrder;

    /// <summary>The columns that may hold times. Others, such as versions, say nothing of the decimal mark.</summary>
    private IEnumerable<Column> Timed => table.Columns.Where(column => column.Role != Role.None || column.Name.Length == 0).Take(20);

    public NumberReader NumbersOf(Column column) => new(options.DecimalMark, text => MarkOf(column, text));

    /// <summary><paramref name="text"/> is the date that raises the question, and <paramref name="row"/> holds it.</summary>
    public DateOrder OrderOf(WrittenStamp stamp, Row row, ReadOnlySpan<char> text) => order ??= FindOrder(stamp, row, text.ToString());

    private DateOrder FindOrder(WrittenStamp example, Row asking, string text)
    {
        int[] columns = [.. Enumerable.Range(0, asking.Count).Where(i => StampParser.TryParse(asking[i], out var stamp) && stamp.OrderIsOpen && stamp.DateSeparator == example.DateSeparator)];
        var possible = Orders.Where(one => one != DateOrder.YearFirst || example.Date.Third < 100).ToDictionary(one => one, _ => (First: int.MaxValue, Last: int.MinValue));
        (int, int, int) seen = default;
        foreach (var row in table.Rows.TakeWhile(_ => possible.Count > 1))
        {
            foreach (int column in columns)
            {
                if (StampParser.TryParse(row[column], out var stamp) && stamp.OrderIsOpen && stamp.Date != seen)
                {
                    seen = stamp.Date;
                    Narrow(possible, stamp);
                }
            }
        }

        // 13/03/24 beside 14/03/24 is a day apart, not a year.
        var brief = possible.Where(one => one.Value.Last - (long)one.Value.First < 300).Select(one => one.Key).ToList();
        var left = brief.Count > 0 && possible.ContainsKey(DateOrder.YearFirst)
            ? possible.Keys.Where(one => one == DateOrder.YearFirst ? brief.Contains(one) : brief is not [DateOrder.YearFirst]).ToList()
            : [.. possible.Keys];
        bool agree = left.Select(one => possible[one]).Distinct().Count() == 1 && possible[left[0]].First == possible[left[0]].Last;

        // No country writes the month first with dots.
        if (left.Count == 1 || agree || (example.DateSeparator == '.' && left[0] == DateOrder.DayFirst))
        {
            return left[0];
        }

        if (left.TrueForAll(one => possible[one].First == possible[one].Last) && options is { Zone: null, From: null, To: null })
        {
            remarks.Note($"its one date was read {(left[0] == DateOrder.DayFirst ? "day" : "month")} first, which changes no figure (see --date-order)");
            return left[0];
        }

        string flags = string.Join(" or ", left.Select(one => "--date-order " + one switch { DateOrder.DayFirst => "dmy", DateOrder.MonthFirst => "mdy", _ => "ymd" }));
        throw new InputException($"No date in the file shows which number is the day and which the month, as in {Wording.Quote(text)} on line {asking.Line}. Settle it with {flags}.");
    }

    private static void Narrow(Dictionary<DateOrder, (int First, int Last)> possible, WrittenStamp stamp)
    {
        if (possible.Keys.All(one => stamp.Day(one) is null))
        {
            return;
        }

        foreach (var (one, (first, last)) in possible.ToList())
        {
            if (stamp.Day(one) is { } day)
            {
                possible[one] = (Math.Min(first, day), Math.Max(last, day));
            }
            else
            {
                possible.Remove(one);
            }
        }
    }

    private static bool HasCommaFraction(ReadOnlySpan<char> cell, out WrittenStamp stamp)
    {
        stamp = default;
        return cell.LastIndexOf(',') is > 2 and int comma && cell[comma..] is [_, >= '0' and <= '9', ..] && StampParser.TryParse(cell, out stamp) && stamp.Fraction.Scale > 0;
    }

    private static bool ShowsComma(ReadOnlySpan<char> cell) => Numbers.FormOf(NumberIn(cell)) == NumberForm.Comma || HasCommaFraction(cell, out _);

    private static ReadOnlySpan<char> NumberIn(ReadOnlySpan<char> cell) => cell[..DurationParser.NumberLength(cell)].Trim();

    private DecimalMark MarkOf(Column column, string text)
    {
        bool comma = text.Contains(',');
        if (!comma && !table.PointsMayGroup && UsualPoint(column, text) is { } usual)
        {
            return usual;
        }

        var (asWritten, asThousands) = comma ? (DecimalMark.Comma, DecimalMark.Point) : (DecimalMark.Point, DecimalMark.Comma);
        var own = Survey(column.Index, table.Rows);
        var others = own.Mark is null && !own.Conflict ? Timed.Where(other => other != column).Select(other => Survey(other.Index, table.Rows)).ToList() : [];
        bool european = table.Separator == ';';
        DecimalMark? mark = own switch
        {
            { Conflict: true } => null,
            { Mark: { } shown } => shown,
            _ when others.Select(other => other.Mark).OfType<DecimalMark>().Distinct().ToList() is [var shown] => shown,

            // Whatever writes 12345 writes no thousands separators.
            { Ungrouped: true } => asWritten,

            // A comma in the stamps may be the file's decimal mark, or only a logger's habit.
            _ when !comma && others.Exists(other => other.CommaInStamps) => null,

            // Three decimals in every row is a fixed format, while 250 beside 1,500 is not.
            { Whole: false } when comma == european => ByCustom(column, text, asWritten, weak: IsWeak(column)),
            { Whole: true, EndsInZero: true } when comma != european && (comma || others.Exists(other => other.DottedDates)) => ByCustom(column, text, asThousands, weak: false),
            _ => null,
        };
        return mark ?? throw new InputException(
            $"In {column.Label}, {Wording.Quote(text)} may have a decimal mark or a thousands separator, and the file doesn't settle which. Say what marks its decimals: --decimal point or --decimal comma.");
    }

    // Where programs write points, the first rows are evidence enough, and a long file is not read twice.
    private DecimalMark? UsualPoint(Column column, string text)
    {
        if (table.Separator is null)
        {
            return DecimalMark.Point;
        }

        var rows = Row.Sample(table.Rows, 100);
        if (rows.Exists(row => Timed.Any(other => ShowsComma(row[other.Index]))))
        {
            return null;
        }

        var own = Survey(column.Index, table.Rows.Take(TraceLimits.SampleRows));

        // Whoever groups thousands with points writes decimal commas, and so does not separate cells with commas.
        return table.Separator == ',' || own.Mark == DecimalMark.Point || own.Ungrouped || Timed.Any(other => Survey(other.Index, rows).Mark == DecimalMark.Point) ? DecimalMark.Point
            : table.Separator == '|' && own.Whole ? null
            : ByCustom(column, text, DecimalMark.Point, weak: IsWeak(column));
    }

    // Seconds are often written to three decimals, but milliseconds as often run into the thousands.
    private bool IsWeak(Column column) => table.Separator is not (',' or ' ') && column.Unit is not >= 1;

    private DecimalMark ByCustom(Column column, string text, DecimalMark mark, bool weak)
    {
        bool isDecimal = text.Contains(',') == (mark == DecimalMark.Comma);
        string reading = $"{Wording.Quote(text)} in {column.Label} was taken to have a {(isDecimal ? "decimal mark" : "thousands separator")}";
        remarks.Note($"by custom, {reading}; if not, add --decimal {(mark == DecimalMark.Point ? "comma" : "point")}");
        if (weak)
        {
            remarks.Warn("assumed-decimal", $"{reading}, but the file doesn't show that, and the times may be a thousand times as long. Settle it with --decimal point or --decimal comma.");
        }

        return mark;
    }

    private static Clues Survey(int column, IEnumerable<Row> rows)
    {
        var clues = default(Clues);
        int shown = 0;
        foreach (var row in rows.Where(row => row.Problem is null).TakeWhile(_ => shown < 100))
        {
            var number = NumberIn(row[column]);
            var form = Numbers.FormOf(number);
            bool commaStamp = HasCommaFraction(row[column], out var stamp), germanStamp = commaStamp && stamp.DateSeparator == '.';
            clues.CommaInStamps |= commaStamp;
            clues.DottedDates = clues.DottedDates || (row[column] is [_, _, '.', _, _, '.', ..] && StampParser.TryParse(row[column], out _));
            if (form is NumberForm.Point or NumberForm.Comma || germanStamp)
            {
                var mark = form == NumberForm.Point ? DecimalMark.Point : DecimalMark.Comma;
                (clues.Conflict, clues.Mark) = (clues.Conflict || (clues.Mark ?? mark) != mark, mark);
                shown++;
            }

            clues.Whole |= form == NumberForm.Whole && number is not "0";
            clues.Ungrouped |= form == NumberForm.Whole && number.Length > 4 && !number.ContainsAnyExceptInRange('0', '9');
            clues.EndsInZero |= form is NumberForm.PointOrThousands or NumberForm.CommaOrThousands && number is [.., '0'];
        }

        return clues;
    }

    private record struct Clues(DecimalMark? Mark, bool Conflict, bool Whole, bool Ungrouped, bool EndsInZero, bool CommaInStamps, bool DottedDates);
}
