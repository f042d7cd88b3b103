namespace Sojourn.Traces.Values;

/// <summary>The parts of a stamp as written, before the order of its date and its zone are known.</summary>
internal struct WrittenStamp
{
    private static readonly int UnixDay = new DateOnly(1970, 1, 1).DayNumber;

    /// <summary>The numbers of the date in the order written; year, month and day unless <see cref="OrderIsOpen"/>.</summary>
    public (int First, int Second, int Third) Date;
    public bool HasDate, HasClock, OrderIsOpen;
    public char DateSeparator;
    public int SecondOfDay;
    public decimal Fraction;

    /// <summary>Seconds east of UTC.</summary>
    public int? Offset;

    /// <summary>It ends in a zone's abbreviation that has no one offset.</summary>
    public bool HasUnknownZone;

    /// <summary>Days since 1970, or null if there is no such date in that order.</summary>
    public readonly int? Day(DateOrder order)
    {
        var (year, month, day) = (OrderIsOpen ? order : DateOrder.YearFirst) switch
        {
            DateOrder.DayFirst => (Date.Third, Date.Second, Date.First),
            DateOrder.MonthFirst => (Date.Third, Date.First, Date.Second),
            _ => Date,
        };

        // Two-digit years turn over where POSIX has them do so.
        year += year >= 100 ? 0 : year < 69 ? 2000 : 1900;
        return year is >= 1000 and <= 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber - UnixDay
            : null;
    }
}
