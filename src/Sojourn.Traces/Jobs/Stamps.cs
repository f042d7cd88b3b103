using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Jobs;

/// <summary>Reads a column of stamps as exact seconds.</summary>
internal abstract class Stamps(Moment moment)
{
    public Moment Moment => moment;

    /// <summary>Whether the seconds count from 1970.</summary>
    public abstract bool IsDated { get; }

    /// <summary>The unit or zone, once the rows have been read.</summary>
    public abstract string Unit { get; }

    /// <summary>Whether numbers were taken for seconds for want of a unit.</summary>
    public virtual bool AssumedSeconds => false;

    public static Stamps Of(Moment moment, Context context, bool gaps = false)
    {
        var cells = moment.Filled(context.Sample.Take(100));
        cells = cells.Count > 0 ? cells : moment.Filled(context.Sample);

        // Digits that happen to spell a date are a number if they have a unit, and 12:30 is then a length of time.
        bool unitless = context.UnitOf(moment.First, context.Options.TimeUnit, "--time-unit") is null;
        bool dated = moment.Parts.Count > 1 || (DatedStamps.Fit(cells, clocksToo: unitless && !gaps) && (unitless || cells.Exists(cell => cell.Any(c => c is '-' or '/' or ':' or 'T'))));
        Require.That(!(dated && gaps), $"--gaps takes {moment.Label} for gaps between arrivals, but it holds dates. Leave out --gaps.");
        return dated ? new DatedStamps(moment, context) : new NumericStamps(moment, context, cells, gaps);
    }

    /// <summary>Gives the problem, or null. <paramref name="earlier"/> is an earlier moment of the same job, which settles a clock that repeats itself.</summary>
    public abstract string? Read(Row row, decimal? earlier, out decimal seconds);

    /// <summary>Reads a bound that the user wrote like the file's stamps; null if it is not one. <paramref name="first"/> is the first arrival.</summary>
    public abstract decimal? ReadBound(string text, decimal first, string flag);

    /// <summary>Refuses, or warns of, what only the whole column shows.</summary>
    public virtual void Finish()
    {
    }
}
