using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>Stamps written as dates, or as times of day. Where a clock repeats itself, the order of the rows tells which pass is meant.</summary>
internal sealed class DatedStamps : Stamps
{
    private const long Day = 86400, Hour = 3600;

    // Rows are logged a little out of order. Beyond half an hour, their order says nothing of a clock change.
    private const long UsualDisorder = 60, GreatestDisorder = 1800;

    private readonly Context context;
    private readonly string? zone;
    private readonly LocalClock? clock;
    private readonly SameMinute sameMinute = new();
    private (int, int, int) date;
    private long? day, previous;
    private long longestStepBack, stepsBack, lineOfStepBack, repeated, midnights;
    private readonly bool hasDates;
    private bool sawLocal, sawOtherThanUtc;

    public DatedStamps(Moment moment, Context context)
        : base(moment)
    {
        this.context = context;
        zone = context.Table.Convention.IsUtc ? null : context.Options.Zone;
        clock = zone is null ? null : new LocalClock(Zones.Find(zone));
        var kinds = moment.Filled(context.Sample.Take(100)).Select(cell => StampParser.TryParse(cell, out var stamp) ? stamp.HasDate : (bool?)null).OfType<bool>().ToList();
        hasDates = kinds.Count(dated => dated) * 2 >= kinds.Count;
    }

    public override bool IsDated => hasDates;

    public override string Unit => !IsDated ? "time of day" : !sawLocal ? "dates with offsets" : $"dates in {zone ?? "UTC"}";

    public static bool Fit(List<string> cells, bool clocksToo)
    {
        int fitting = cells.Count(cell => StampParser.TryParse(cell, out var stamp) && (stamp.HasDate || clocksToo));

        // Among plain numbers, some spell a compact date by chance.
        return fitting > 0 && fitting * (cells.Exists(cell => !cell.All(char.IsAsciiDigit) && StampParser.TryParse(cell, out _)) ? 2 : 1) >= cells.Count(Cells.IsValue);
    }

    public override string? Read(Row row, decimal? earlier, out decimal seconds)
    {
        var cell = Moment.In(row);
        if (sameMinute.TryRead(cell, out long instant, out seconds))
        {
            previous = instant;
            return null;
        }

        sameMinute.Forget();
        return ReadInFull(cell, row, earlier, out seconds);
    }

    public override decimal? ReadBound(string text, decimal first, string flag)
    {
        if (!StampParser.TryParse(text, out var stamp))
        {
            return IsDated && Numbers.TryPlain(text, out decimal value) ? value * NumericStamps.EpochUnit(value) : null;
        }

        Require.That(!IsDated || stamp.Offset is not null || clock is not null || !sawOtherThanUtc,
            $"The file's stamps have offsets, so {flag} needs one too, as in 2024-03-13T08:00+01:00. Or give --zone.");
        Require.That(!stamp.HasUnknownZone && (!stamp.HasDate || (IsDated && !stamp.OrderIsOpen && stamp.Day(DateOrder.YearFirst) is not null)),
            $"{flag} is {Wording.Quote(text)}. Write it as {(IsDated ? "2024-03-13T08:00:00" : "a time of day, since the file has no dates")}.");
        long? At(long day) => (day * Day + stamp.SecondOfDay) is var local && (stamp.Offset is not null || clock is null || !IsDated)
            ? local - (stamp.Offset ?? 0)
            : clock.Instants(local)?.Earlier ?? clock.Instants(local + Hour)?.Earlier;

        // A time of day is the first at which the clock shows it, from six hours before the first arrival on.
        long firstDay = (long)Math.Floor(Math.Clamp(first, -1e10m, 1e11m) / Day);
        return stamp.Fraction + (stamp.HasDate ? At(stamp.Day(DateOrder.YearFirst)!.Value) : Enumerable.Range(-1, 4).Select(days => At(firstDay + days)).FirstOrDefault(at => at > first - 6 * Hour));
    }

    public override void Finish()
    {
        Require.That(!(sawLocal && sawOtherThanUtc && zone is null), $"Some stamps in {Moment.Label} have an offset and others have none. Give the zone of those others with --zone.");
        Require.That(midnights == 0 || longestStepBack <= GreatestDisorder,
            $"{Moment.Label} holds times of day that are out of order and over half a day apart, so their days are unknown. Join a date column with --time DATE+TIME, or add --time-unit s if they are all of one day.");
        Require.That(repeated == 0 || longestStepBack <= GreatestDisorder,
            $"{Moment.Label} has {Wording.Count(repeated, "stamp")} in an hour that the clocks of {zone} repeat, and the rows are not in the order of time, so which pass is meant is unknown. Use stamps with offsets, or a fixed --zone such as +01:00.");
        context.Remarks.Note(midnights > 0 ? "times of day run on past midnight" : null);
        if (repeated > 0)
        {
            context.Remarks.Warn("clock-change", $"{Moment.Label} has {Wording.Count(repeated, "stamp")} in an hour that the clocks of {zone} repeat. "
                + "Those after the stamps step back were put in its second pass. If the rows are not in the order of time, use stamps with offsets.");
        }
        else if (sawLocal && zone is null && !context.Table.Convention.IsUtc && stepsBack == 1 && longestStepBack <= Hour)
        {
            context.Remarks.Warn("clock-change", $"{Moment.Label} steps back by {Wording.Time(longestStepBack)} once, near line {lineOfStepBack}. "
                + "If summer time ended there, two hours of jobs now overlap: give the zone, as in --zone Europe/Berlin.");
        }
    }

    private string? ReadInFull(ReadOnlySpan<char> cell, Row row, decimal? earlier, out decimal seconds)
    {
        (seconds, long repeatedBefore) = (0, repeated);
        if (!StampParser.TryParse(cell, out var stamp) || stamp.HasDate != hasDates || (stamp.HasDate && DayOf(stamp, row, cell) is null))
        {
            return Context.Unreadable(Moment.Label, cell, IsDated ? "a date and time" : "a time of day");
        }

        long instant = (day ?? 0) * Day + stamp.SecondOfDay - (stamp.Offset ?? 0);
        if (!stamp.HasDate)
        {
            long near = earlier is { } before ? (long)before : previous ?? instant;
            long days = (long)Math.Round((near - instant) / (double)Day);
            (instant, midnights) = (instant + days * Day, Math.Max(midnights, Math.Abs(days)));
        }
        else if (stamp.Offset is not null)
        {
            sawOtherThanUtc |= stamp.Offset != 0;
        }
        else if (FromLocal(ref instant, stamp.HasUnknownZone, earlier) is { } problem)
        {
            return $"{Moment.Label} is {Wording.Quote(cell)}, {problem}";
        }

        if (earlier is null && previous - instant is > UsualDisorder and long back)
        {
            (longestStepBack, lineOfStepBack) = (Math.Max(longestStepBack, back), row.Line);
            stepsBack += back > GreatestDisorder ? 1 : 0;
        }

        // What the same minute means may change from row to row where there is no date, or the hour repeats.
        if (stamp.HasDate && repeated == repeatedBefore)
        {
            sameMinute.Remember(cell, stamp, instant);
        }

        previous = instant;
        seconds = instant + stamp.Fraction;
        return null;
    }

    private long? DayOf(in WrittenStamp stamp, Row row, ReadOnlySpan<char> cell)
    {
        if (stamp.Date == date && day is not null)
        {
            return day;
        }

        var order = stamp.OrderIsOpen ? context.Evidence.OrderOf(stamp, row, cell) : DateOrder.YearFirst;
        (date, day) = (stamp.Date, stamp.Day(order));
        return day is null && stamp.OrderIsOpen && context.Options.DateOrder is null && (stamp.Day(DateOrder.DayFirst) ?? stamp.Day(DateOrder.MonthFirst)) is not null
            ? throw new InputException($"The date {Wording.Quote(cell)} on line {row.Line} has its day and month the other way round from others in the file. Mend the dates, or skip such rows with --date-order dmy or mdy.")
            : day;
    }

    private string? FromLocal(ref long instant, bool hasUnknownZone, decimal? earlier)
    {
        sawLocal = true;
        if (clock is null)
        {
            return hasUnknownZone ? "whose zone has no one offset; name it with --zone" : null;
        }

        if (clock.Instants(instant) is not var (first, second))
        {
            return $"which the clocks of {zone} skipped";
        }

        repeated += first == second ? 0 : 1;
        instant = (earlier is null ? first < previous - Math.Clamp(longestStepBack, UsualDisorder, GreatestDisorder) : first + 1 <= earlier) ? second : first;
        return null;
    }
}
