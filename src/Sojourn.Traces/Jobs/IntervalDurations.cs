using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Jobs;

/// <summary>Service times as an end less a start, which by default is the arrival.</summary>
internal sealed class IntervalDurations : Durations
{
    private readonly Context context;
    private readonly Stamps time, end;
    private readonly Stamps? start;
    private readonly bool stampsArrival;

    public IntervalDurations(Context context, Stamps time, TimeIs timeIs, Moment? start, Moment end)
    {
        (this.context, this.time, stampsArrival) = (context, time, timeIs == TimeIs.Start && !context.Options.Gaps);
        (this.start, this.end) = (start is null ? null : Stamps.Of(start, context), Stamps.Of(end, context));
        var from = this.start ?? time;
        Require.That(from.IsDated == this.end.IsDated, $"Only one of {from.Moment.Label} and {end.Label} holds dates, so their difference is no duration. Name two columns on one clock with --start and --end, or use --duration.");
    }

    public override Choice Choice => new($"{end.Moment.Label} - {(start ?? time).Moment.Label}", end.Unit);

    public override bool IncludeWaiting => (start ?? time).Moment.Role == Role.Arrival;

    public override string? Read(Row row, decimal stamp, out decimal seconds)
    {
        (seconds, decimal from) = (0, stamp);
        if ((start?.Read(row, stampsArrival && start.IsDated == time.IsDated ? stamp : null, out from) ?? end.Read(row, from, out seconds)) is { } problem)
        {
            return problem;
        }

        seconds -= from;
        return seconds < 0 ? "the job ends before it starts" : null;
    }

    public override void Finish()
    {
        start?.Finish();
        end.Finish();
        if (end.AssumedSeconds)
        {
            context.Remarks.Warn("assumed-unit", $"{end.Moment.Label} has no unit, so it was read as seconds. If it is something else, say so, as in --time-unit ms.");
        }
    }
}
