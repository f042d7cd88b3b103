namespace Sojourn.Traces;

/// <summary>Which moment of a job its stamp records.</summary>
public enum TimeIs
{
    /// <summary>The job's arrival.</summary>
    Start,

    /// <summary>The job's end; it arrived one duration earlier.</summary>
    End,
}

/// <summary>The order of the parts of a date such as 01/02/03.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    DayFirst,

    /// <summary>Month, day, year.</summary>
    MonthFirst,

    /// <summary>Year, month, day.</summary>
    YearFirst,
}

/// <summary>The character before the fraction of a number. The other one may separate thousands.</summary>
public enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>
/// What a log does not say for itself. Whatever is left out is recognised where that is safe, and refused where it is not.
/// A column is a name in any letter case, or a position from 1.
/// </summary>
public sealed record TraceOptions
{
    /// <summary>The column of stamps. <c>COL+COL</c> joins a date and a clock column.</summary>
    public string? Time { get; init; }

    /// <summary>Whether a stamp is the start or the end of its job.</summary>
    public TimeIs? TimeIs { get; init; }

    /// <summary>The time column holds gaps, and the first job arrives after the first gap.</summary>
    public bool Gaps { get; init; }

    /// <summary>The column of service times, or a linear form such as <c>0.2ms*input+30ms*output</c>.</summary>
    public string? Duration { get; init; }

    /// <summary>The column in which service starts; by default the arrival.</summary>
    public string? Start { get; init; }

    /// <summary>The column in which service ends.</summary>
    public string? End { get; init; }

    /// <summary>Gives a trace without durations, for a model that draws them from a law.</summary>
    public bool ArrivalsOnly { get; init; }

    /// <summary>The unit of numeric stamps or gaps where the file names none, such as <c>ms</c>.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>The unit of durations where the file names none.</summary>
    public string? DurationUnit { get; init; }

    /// <summary>The zone of stamps without an offset: an IANA name or an offset such as <c>+02:00</c>. By default UTC.</summary>
    public string? Zone { get; init; }

    /// <summary>Settles dates that could be read in more than one order.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>Settles numbers such as 1,234.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The encoding of a file with no byte-order mark, such as <c>windows-1251</c>. By default UTF-8, or failing that Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>The name or position of the sheet to read in a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>Conditions on rows, each <c>COL=VALUE</c> or <c>COL!=VALUE</c>. Several values for one column are alternatives.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Keeps arrivals from this moment on: a stamp, or a time such as <c>10min</c>.</summary>
    public string? From { get; init; }

    /// <summary>Keeps arrivals before this moment.</summary>
    public string? To { get; init; }

    /// <summary>Spreads stamps over the tick of the clock that wrote them, at random but the same way every time.</summary>
    public bool Spread { get; init; }

    /// <summary>Makes an unusable row an error. Otherwise it is skipped and counted.</summary>
    public bool Strict { get; init; }
}
