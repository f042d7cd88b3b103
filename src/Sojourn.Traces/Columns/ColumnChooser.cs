using Sojourn.Traces.Jobs;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Columns;

/// <summary>Picks the columns that the user did not name, from their names and a sample of their cells. A tie is refused, never broken.</summary>
internal sealed class ColumnChooser
{
    private readonly Table table;
    private readonly List<Row> sample;
    private readonly TraceOptions options;
    private readonly Evidence evidence;
    private readonly CellKind[] kinds;
    private readonly List<Moment> moments;

    public ColumnChooser(Context context)
    {
        (table, sample, options, evidence) = (context.Table, context.Sample, context.Options, context.Evidence);
        kinds = [.. table.Columns.Select(column => column.KindIn(sample))];
        var values = table.Columns.Where(column => Cells.IsValue(kinds[column.Index])).ToList();
        var joined = values.Where(IsDateOnly).Select(date => ClockFor(date, values) is { } clock ? new Moment([date, clock]) : null).OfType<Moment>().ToList();
        moments = [.. joined, .. values.Except(joined.SelectMany(moment => moment.Parts)).Select(column => new Moment([column]))];
    }

    public Moment Time()
    {
        if (options.Time is not null || table.Convention.Time is not null)
        {
            return options.Time is null ? new(table.Convention.Time!) : Moment.Find(table, options.Time, "--time");
        }

        var taken = new[] { options.Duration, options.End }.OfType<string>().Select(name => table.TryFind(name, "--duration")).ToList();
        var free = moments.FindAll(moment => !taken.Contains(moment.First));
        var stamps = free.FindAll(moment => moment.Role == Role.Stamp || (moment.Role == Role.Start && options.Start is null && options.End is null && !Has(Role.End)));
        List<Moment>[] tiers =
        [
            options.Gaps ? free.FindAll(moment => moment.Role == Role.Gap) : [],
            free.FindAll(moment => moment.Role == Role.Arrival),
            stamps.FindAll(moment => IsDated(moment) && !IsDay(moment)),
            free.FindAll(moment => moment.Role == Role.Start && IsDated(moment) && !IsDay(moment)),
            stamps.FindAll(moment => !IsDay(moment)),
            free.FindAll(moment => moment.Role == Role.Start),
            stamps,
            free.FindAll(moment => moment.Role != Role.End && (kinds[moment.First.Index] == CellKind.Date || (!table.HasHeader && IsDated(moment)))),
            free.FindAll(moment => moment.Role == Role.Gap),
            free.FindAll(moment => moment.Role == Role.End),
        ];
        return One(tiers, moment => moment.Label, "the arrival times", "--time") ?? Unnamed(free);
    }

    /// <summary>The column of durations, if there is one. A response time yields to <paramref name="hasInterval"/>, a start and an end after the arrival.</summary>
    public Column? Duration(Moment? time, bool hasInterval)
    {
        if (table.Convention.Time is not null)
        {
            return table.Convention.Duration;
        }

        var free = moments.Where(moment => moment.Parts.Count == 1 && !IsDated(moment) && time?.Parts.Contains(moment.First) != true).Select(moment => moment.First).ToList();
        bool CarriesUnits(Column column) => kinds[column.Index] == CellKind.Duration && column.Role is Role.None or Role.Stamp;
        bool IsTimeTaken(Column column) => column.Key == "time" && (time is null || IsDated(time) || column.Unit is not null);
        var general = free.FindAll(column => column.Role is Role.Duration or Role.Response);
        List<Column>[] tiers =
        [
            // A bare "service" is as likely the number of a service.
            free.FindAll(column => column.Role == Role.Service && (column.Key != "service" || column.Unit is not null || general.Count == 0)),
            general.FindAll(column => column.Role == Role.Duration || !hasInterval),
            hasInterval ? [] : free.FindAll(column => column.Role == Role.OtherDuration || CarriesUnits(column) || IsTimeTaken(column)),
            table.HasHeader ? [] : free,
        ];
        return One(tiers, column => column.Label, "the durations", "--duration");
    }

    /// <summary>The only column that is named as a start, or as an end.</summary>
    public Moment? WithRole(Role role, Moment time, string flag) =>
        One([moments.FindAll(moment => moment.Role == role && moment.First != time.First && IsDated(moment) == IsDated(time))], moment => moment.Label, $"the {flag[2..]} of service", flag);

    public IEnumerable<Moment> All(Role role) => moments.Where(moment => moment.Role == role);

    public bool Has(Role role) => All(role).Any();

    /// <summary>The only column of numbers or durations.</summary>
    public Column? OnlyValues() => moments is [{ Parts: [var only] } moment] && !IsDated(moment) ? only : null;

    private static T? One<T>(List<T>[] tiers, Func<T, string> label, string what, string flag)
        where T : class
    {
        var found = tiers.FirstOrDefault(tier => tier.Count > 0);
        return found is not { Count: > 1 } ? found?[0] : throw new InputException($"Several columns may hold {what}: {Wording.List(found.Select(label))}. Choose one with {flag}.");
    }

    // Numbers with nothing to say what they are pass for stamps only if they rise.
    private Moment Unnamed(List<Moment> free)
    {
        if (free is [{ Role: >= Role.Service and <= Role.Response } durations] && !options.Gaps)
        {
            throw new InputException($"The file has durations in {durations.Label} but no arrival times. Name their column with --time, or use the file as a law: --load 0.8 --service 'empirical(FILE)'.");
        }

        if (free.Count == 0 || (free.Count > 1 && (table.HasHeader || free.Count > 2)))
        {
            throw new InputException($"No column clearly holds the arrival times. The columns are {table.ColumnList}, and line {sample[0].Line} is "
                + $"{Wording.Quote(string.Join(", ", sample[0].ToArray()))}. Name the column with --time, by its name or its position from 1.");
        }

        var numbers = evidence.NumbersOf(free[0].First);
        decimal[] values = [.. free[0].Filled(sample).Select(cell => DurationParser.TryParse(cell, numbers, 1, out decimal value, out _) ? value : (decimal?)null).OfType<decimal>()];
        int falls = values.Zip(values.Skip(1)).Count(pair => pair.Second < pair.First);
        return options.Gaps || IsDated(free[0]) || (falls * 10 <= values.Length && (values.Length <= 1 || values[^1] > values[0]))
            ? free[0]
            : throw new InputException($"The numbers in {free[0].Label} don't rise as stamps would. If they are gaps between arrivals, add --gaps; if they are stamps out of order, --time {free[0].First.Index + 1}.");
    }

    private bool IsDay(Moment moment) => moment.Parts.Count == 1 && IsDateOnly(moment.First);

    private bool IsDated(Moment moment)
    {
        var column = moment.First;
        if (moment.Parts.Count > 1 || kinds[column.Index] != CellKind.Number)
        {
            return moment.Parts.Count > 1 || kinds[column.Index] == CellKind.Date;
        }

        // A second and a half in nanoseconds has the size of a Unix time, so the name comes first.
        var cells = column.Filled(sample).ToList();
        return column.Role is not (>= Role.Gap and <= Role.Response)
            && (NumericStamps.EpochUnit(cells) is { } unit ? (column.Unit ?? unit) == unit : column.Unit is null && DatedStamps.Fit(cells, clocksToo: false));
    }

    private bool IsDateOnly(Column column) =>
        kinds[column.Index] is CellKind.Date or CellKind.Number
        && column.Filled(sample).Where(Cells.IsValue).All(cell => StampParser.TryParse(cell, out var stamp) && stamp is { HasDate: true, HasClock: false });

    private Column? ClockFor(Column date, List<Column> values)
    {
        bool IsClock(Column column) => kinds[column.Index] == CellKind.Clock
            || (column.Role == Role.Stamp && column.Unit is null && kinds[date.Index] == CellKind.Number && column.Filled(sample).All(cell => cell.Length == 6));
        var clocks = values.FindAll(IsClock);
        return clocks.Find(clock => date.Key.Length > 0 && clock.Key == date.Key.Replace("date", "time", StringComparison.Ordinal))
            ?? clocks.Find(clock => clock.Role is Role.Stamp or Role.Arrival or Role.Start)
            ?? clocks.Find(clock => clock.Role == Role.None && clock.Index == date.Index + 1);
    }
}
