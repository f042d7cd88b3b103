using System.Globalization;
using Sojourn.Laws;
using Sojourn.Models;

namespace Sojourn;

/// <summary>
/// Recorded jobs in order of arrival, in seconds. Arrivals are held as gaps, so they keep their precision however large the
/// clock was. A replay takes values that are short decimals at their word: 0.1 + 0.2 is 0.3.
/// </summary>
public sealed class Trace
{
    private readonly ReadOnlyMemory<double> gaps;
    private readonly ReadOnlyMemory<double> durations;

    /// <summary>Takes over the arrays. With <paramref name="firstGapIsReal"/> false, the first gap is only a start offset.</summary>
    internal Trace(double[] gaps, double[]? durations, bool firstGapIsReal)
        : this(gaps.AsMemory(), durations is null ? default(ReadOnlyMemory<double>?) : durations.AsMemory(), firstGapIsReal)
    {
    }

    /// <summary>Takes over parts of arrays.</summary>
    internal Trace(ReadOnlyMemory<double> gaps, ReadOnlyMemory<double>? durations, bool firstGapIsReal)
    {
        Require.That(gaps.Length > 0, "The trace has no jobs.");
        Require.That(durations is null || durations.Value.Length == gaps.Length, $"The trace has {gaps.Length} arrivals but {durations?.Length} durations.");
        (this.gaps, this.durations) = (gaps, durations ?? default);
        Require.NonNegative(gaps.Span[0], "each gap");
        GapLaw = firstGapIsReal ? EmpiricalLaw.Of(gaps) : gaps.Length > 1 ? EmpiricalLaw.Of(gaps[1..]) : null;
        Service = durations is null ? null : EmpiricalLaw.Of(durations.Value);
        Arrivals = new RecordedArrivals(this, 1);
    }

    /// <summary>The number of jobs.</summary>
    public int Count => gaps.Length;

    /// <summary>The time from the previous arrival to each job's.</summary>
    public ReadOnlyMemory<double> Gaps => gaps;

    /// <summary>Each job's service time; empty if the trace has none.</summary>
    public ReadOnlyMemory<double> Durations => durations;

    /// <summary>The recorded arrivals, for a <see cref="QueueModel"/>.</summary>
    public Arrivals Arrivals { get; }

    /// <summary>The empirical law of the durations, or null. A model that has both this and <see cref="Arrivals"/> replays them in pairs.</summary>
    public Law? Service { get; }

    /// <summary>Null for a single job with no gap before it.</summary>
    internal Law? GapLaw { get; }

    /// <summary>A trace whose first job arrives after the first gap.</summary>
    public static Trace FromGaps(IEnumerable<double> gaps, IEnumerable<double>? durations = null) => new(gaps.ToArray(), durations?.ToArray(), firstGapIsReal: true);

    /// <summary>A trace from arrival times in any order. Of jobs that arrive together, the later entry is the newer.</summary>
    public static Trace FromArrivals(IEnumerable<double> times, IEnumerable<double>? durations = null)
    {
        decimal[] stamps = [.. times.Select(time => AsWritten(Require.Between(time, -1e18, 1e18, "each arrival time")))];
        double[]? sizes = durations?.ToArray();
        Require.That(sizes is null || sizes.Length == stamps.Length, $"The trace has {stamps.Length} arrivals but {sizes?.Length} durations.");
        int[] order = [.. Enumerable.Range(0, stamps.Length).OrderBy(job => stamps[job])];
        double[] gaps = [.. order.Select((job, rank) => rank == 0 ? 0 : (double)(stamps[job] - stamps[order[rank - 1]]))];
        return new Trace(gaps, sizes is null ? null : [.. order.Select(job => sizes[job])], firstGapIsReal: false);
    }

    private static decimal AsWritten(double time) =>
        decimal.Parse(time.ToString("R", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);
}
