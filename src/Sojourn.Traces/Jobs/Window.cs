using System.Globalization;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>The arrivals between --from and --to, and how their stamps are shown.</summary>
internal static class Window
{
    // Among twenty Poisson arrivals, one gap takes this share with a chance below 1e-16.
    private const double LongShare = 0.9, TenYears = 3.2e8;
    private const int JobsForLongGap = 20;

    /// <summary>The range of sorted jobs that arrive at or after the one bound and before the other.</summary>
    public static (int Start, int End) Of(JobList jobs, Stamps time, Context context)
    {
        var (from, to) = (context.Options.From, context.Options.To);
        decimal first = jobs.Stamp(0);
        int IndexOf(decimal bound) => Enumerable.Range(0, jobs.Count).FirstOrDefault(job => jobs.Stamp(job) >= bound, jobs.Count);
        int start = from is null ? 0 : IndexOf(Bound(from, "--from", time, first)), end = to is null ? jobs.Count : IndexOf(Bound(to, "--to", time, first));
        Require.That(start < end, $"No jobs are left between --from and --to. The arrivals run from {Show(first, time)} to {Show(jobs.Stamp(jobs.Count - 1), time)}.");
        context.Remarks.Note(end - start < jobs.Count ? $"{Wording.Count(jobs.Count - (end - start), "job")} outside --from and --to left out" : null);
        return (start, end);
    }

    /// <summary>One stray stamp, such as 1970-01-01 for a missing one, leaves the waits right and every rate and average over time wrong.</summary>
    public static void CheckForLongGap(JobList jobs, int start, int end, Stamps time, Remarks remarks)
    {
        // A gap that long holds the middle of the span, so halving finds it.
        double span = jobs.Between(start, end - 1);
        var (before, after) = (start, end - 1);
        while (after - before > 1)
        {
            int middle = before + (after - before) / 2;
            (before, after) = jobs.Between(start, middle) < span / 2 ? (middle, after) : (before, middle);
        }

        double gap = jobs.Between(before, after);
        if (gap > LongShare * span && (end - start >= JobsForLongGap || gap > TenYears))
        {
            remarks.Warn("long-gap", $"Nearly all of the trace is one gap without arrivals, from {Show(jobs.Stamp(before), time)} to {Show(jobs.Stamp(after), time)}. "
                + "It dilutes the load and every average over time. If a stamp is wrong or two runs were joined, keep one side with --from or --to.");
        }
    }

    public static string Show(decimal stamp, Stamps time)
    {
        if (time is DatedStamps { IsDated: false })
        {
            return TimeOnly.MinValue.Add(TimeSpan.FromTicks((long)(stamp % 86400 * TimeSpan.TicksPerSecond))).ToString("HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture);
        }

        if (!time.IsDated || stamp is < -1e10m or > 1e11m)
        {
            return stamp.ToString("0.#########", CultureInfo.InvariantCulture) + " s";
        }

        decimal whole = Math.Floor(stamp), fraction = Math.Round(stamp - whole, 9, MidpointRounding.ToZero);
        return string.Create(CultureInfo.InvariantCulture, $"{DateTimeOffset.FromUnixTimeSeconds((long)whole):yyyy-MM-ddTHH:mm:ss}{fraction:.#########}Z");
    }

    // A plain time counts from the first arrival where stamps are dates, and is on the file's own clock elsewhere.
    private static decimal Bound(string text, string flag, Stamps time, decimal first) =>
        time.ReadBound(text.Trim(), first, flag)
        ?? (!text.Contains(',') && DurationParser.TryParse(text.Trim(), NumberReader.WithPoint, 1, out decimal seconds, out _)
            ? seconds + (time is DatedStamps || time.IsDated ? first : 0)
            : throw new InputException($"{flag} is {Wording.Quote(text)}, but must be a time such as 10min{(time.IsDated ? " or a stamp such as 2024-03-13T08:00:00" : ", since the file has no dates")}."));
}
