using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>Turns the rows of a table into a trace. Stamps stay exact decimals until the gaps between them are taken.</summary>
internal sealed class JobReader
{
    private readonly Context context;
    private readonly Stamps time;
    private readonly Durations? durations;
    private readonly TimeIs timeIs;
    private readonly bool gaps;
    private decimal clock;

    public JobReader(Context context)
    {
        this.context = context.Sample.Count > 0 ? context : throw context.NoJobs();
        var (options, convention) = (context.Options, context.Table.Convention);
        var chooser = new ColumnChooser(context);
        var moment = chooser.Time();
        gaps = options.Gaps || (moment.Role == Role.Gap && options.Time is null);
        time = Stamps.Of(moment, context, gaps);
        timeIs = options.TimeIs ?? (convention.Time?.Contains(moment.Parts[^1]) == true ? convention.TimeIs : moment.Role == Role.End && options.End is null ? TimeIs.End : TimeIs.Start);

        // Even where a law will draw the durations, it takes the logged ones to get from an end to an arrival.
        bool named = options is not { Duration: null, Start: null, End: null };
        durations = options.ArrivalsOnly && timeIs == TimeIs.Start && !named ? null : Durations.Of(context, chooser, time, timeIs);
        if (durations is null && timeIs == TimeIs.End)
        {
            Require.That(options.TimeIs is null, "--time-is end needs durations to find the arrivals. Name their column with --duration.");
            context.Remarks.Note("the stamps mark ends, but with no durations they stand for the arrivals");
            timeIs = TimeIs.Start;
        }
    }

    public TraceLog Read(Func<double> progress, CancellationToken cancellation)
    {
        var (options, remarks) = (context.Options, context.Remarks);
        var jobs = new JobList(progress);
        ReadRows(jobs, cancellation);
        time.Finish();
        durations?.Finish();
        var order = jobs.Rank();
        cancellation.ThrowIfCancellationRequested();
        if (options.Spread)
        {
            ClockTicks.Spread(jobs, order, time is DatedStamps || time.IsDated, remarks);
        }
        else
        {
            ClockTicks.Check(jobs, order, time is DatedStamps || time.IsDated, remarks);
        }

        if (timeIs == TimeIs.End)
        {
            // The cast keeps fifteen digits, which gives back any duration that was written with no more.
            for (int job = 0; job < jobs.Count; job++)
            {
                jobs.SetStamp(job, jobs.Stamp(job) - (decimal)jobs.Duration(job));
            }

            order = jobs.Rank();
            cancellation.ThrowIfCancellationRequested();
        }

        jobs.Reorder(order);
        var (start, end) = Window.Of(jobs, time, context);
        var (first, last) = (jobs.Stamp(start), jobs.Stamp(end - 1));
        WarnOfTraps(last);
        Window.CheckForLongGap(jobs, start, end, time, remarks);
        var trace = jobs.ToTrace(start, end, firstGapIsReal: gaps && timeIs == TimeIs.Start && start == 0, withDurations: durations is not null && !options.ArrivalsOnly);
        var reading = new Reading(
            context.Table.Format, new(time.Moment.Label, time.Unit), timeIs, gaps, options.ArrivalsOnly && timeIs == TimeIs.Start ? null : durations?.Choice,
            Window.Show(first, time), Window.Show(last, time), Numbers.ToDouble(last - first), remarks.Notes)
        {
            Columns = context.Table.ColumnList,
        };
        return new TraceLog(trace, reading, remarks.Skipped, remarks.Warnings);
    }

    private void ReadRows(JobList jobs, CancellationToken cancellation)
    {
        long damaged = 0, others = 0;
        foreach (var row in context.Table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();

            // Whether a damaged row was wanted is unknown, so it counts as skipped either way.
            string? damage = row.Problem;
            bool wanted = context.IsJob(row) && context.Filter.Keeps(row);
            if ((wanted ? row.Problem ?? ReadJob(row, jobs) : damage) is { } problem)
            {
                context.Remarks.Skip(row.Line, problem);
                damaged += wanted ? 0 : 1;
            }
            else if (!wanted)
            {
                // The gap before a job that is left out still passes.
                clock += gaps && time.Read(row, null, out decimal gap) is null ? gap : 0;
                others++;
            }
        }

        context.Remarks.Note(others == 0 ? null : $"{Wording.Count(others, "row")} left out{(context.Options.Where.Count == 0 ? "" : " by --where")}"
            + (context.Table.Convention.IsJob is null ? "" : context.Options.Where.Count == 0 ? " as no job" : " or as no job"));
        string advice = $"It was read as {context.Table.Format}, with the columns {context.Table.ColumnList}. Name the right ones with --time and --duration, or keep the right rows with --where (COL!= keeps those with anything in COL).";
        context.Remarks.CloseSkipped(jobs.Count + context.Remarks.Skipped + (jobs.Count > 0 && damaged * 2 > context.Remarks.Skipped ? others : 0), advice);
    }

    private string? ReadJob(Row row, JobList jobs)
    {
        if (time.Read(row, null, out decimal stamp) is { } badStamp)
        {
            return badStamp;
        }

        stamp = gaps ? clock += stamp : stamp;
        (decimal duration, double seconds) = (0, 0);
        string? problem = durations?.Read(row, stamp, out duration) ?? Durations.Check(duration, out seconds);
        if (problem is null)
        {
            jobs.Add(stamp, seconds);
        }

        return problem;
    }

    private void WarnOfTraps(decimal last)
    {
        var (remarks, convention) = (context.Remarks, context.Table.Convention);
        remarks.Note(convention.Note);
        if (convention.Doubt is { } doubt)
        {
            remarks.Warn(doubt.Code, doubt.Message);
        }

        bool isLoggers = convention.Time is null && context.Table.WithKey("level", "loglevel", "severity") is not null && context.Table.WithKey("msg", "message") is not null;
        if (isLoggers && context.Options.TimeIs is null && time.Moment.Role == Role.Stamp && durations is SummedDurations)
        {
            remarks.Note("the stamps were taken for starts; if the logger wrote each record as its job ended, add --time-is end");
        }

        // Beside durations that are said to be in seconds, stamps in anything else would be odd, unless they span centuries.
        if (time.AssumedSeconds && (durations is not { StatedInSeconds: true } || last > 1e10m))
        {
            remarks.Warn("assumed-unit", $"{time.Moment.Label} has no unit, so it was read as seconds. If it is something else, say so, as in --time-unit ms.");
        }

        if (durations is { IncludeWaiting: true } && !context.Options.ArrivalsOnly)
        {
            remarks.Warn("response-times", $"The durations in {durations.Choice.Column} are response times: they already include any waiting, which the queue adds again, so its figures are too high. "
                + "Name a time in service with --duration, take a quiet period with --from and --to, or give the service time with --service.");
        }

        if (convention.ClosedLoop is { } reason)
        {
            remarks.Warn("closed-loop", $"{reason}, so these arrivals slowed down whenever the server did. Independent users would not, and would wait longer than this trace shows. "
                + "Record an open-loop test, or keep the durations and give the arrivals, as in --arrivals 'poisson(rate=100/s)'.");
        }
    }
}
