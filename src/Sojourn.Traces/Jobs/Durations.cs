using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>Reads each job's service time as exact seconds.</summary>
internal abstract class Durations
{
    /// <summary>The column or formula and its unit, once the rows have been read.</summary>
    public abstract Choice Choice { get; }

    /// <summary>Whether the times include waiting, going by the names of their columns.</summary>
    public abstract bool IncludeWaiting { get; }

    /// <summary>Whether the file or the user said that they are seconds.</summary>
    public virtual bool StatedInSeconds => false;

    /// <summary>The durations that the user named, or that the table plainly has; null if it has none.</summary>
    public static Durations? Of(Context context, ColumnChooser chooser, Stamps time, TimeIs timeIs)
    {
        var (table, options) = (context.Table, context.Options);
        Require.That(options.Duration is null || (options.Start is null && options.End is null), "--duration and --start or --end each give the service time. Use one of the two ways.");
        if (options.Duration is not null)
        {
            return new SummedDurations(context, LinearForm.Parse(options.Duration, table), options.Duration);
        }

        Moment? Bound(string? name, Role role, string flag) => name is null ? chooser.WithRole(role, time.Moment, flag) : Moment.Find(table, name, flag);
        bool named = options.Start is not null || options.End is not null;
        bool hasInterval = chooser.Has(Role.Start) && chooser.Has(Role.End);
        if (!named && chooser.Duration(time.Moment, hasInterval) is { } column
            && !(hasInterval && time.Moment.Role != Role.Start && column.Role == Role.Duration && RunsFromArrival(context, column, time.Moment, chooser.All(Role.End))))
        {
            return new SummedDurations(context, [new(1, column)], formula: null);
        }

        // With only --end, service starts at the arrival, whatever other columns there are.
        var start = options is { End: not null, Start: null } ? null : Bound(options.Start, Role.Start, "--start");
        var end = options.End is null && timeIs == TimeIs.End ? (start is null ? null : time.Moment) : Bound(options.End, Role.End, "--end");
        Require.That(end is not null || options.Start is null, "--start needs a column in which service ends. Name it with --end.");
        Require.That(end is null || start is not null || timeIs == TimeIs.Start, "With --time-is end there is no arrival for service to start at. Name a column with --start.");
        return end is null ? null : new IntervalDurations(context, time, timeIs, start, end);
    }

    /// <summary>Gives the problem with a duration that was read, or null.</summary>
    public static string? Check(decimal duration, out double seconds) =>
        (seconds = Numbers.ToDouble(duration)) switch { < 0 => "its duration is negative", > (double)Context.LongestTime => "its duration is too long", _ => null };

    /// <summary>Gives the problem, or null. <paramref name="stamp"/> is the job's own.</summary>
    public abstract string? Read(Row row, decimal stamp, out decimal seconds);

    public abstract void Finish();

    // An "elapsed" that equals end less arrival includes the wait, which end less start does not.
    private static bool RunsFromArrival(Context context, Column column, Moment arrival, IEnumerable<Moment> ends) => ends.Any(end =>
    {
        var (from, to, length) = (Stamps.Of(arrival, context), Stamps.Of(end, context), new SummedDurations(context, [new(1, column)], formula: null));
        bool? Equal(Row row) => from.Read(row, null, out decimal a) is null && to.Read(row, a, out decimal b) is null && length.Read(row, a, out decimal d) is null ? b - a == d : null;
        return context.Sample.Select(Equal).OfType<bool>().DefaultIfEmpty(false).All(equal => equal);
    });
}
