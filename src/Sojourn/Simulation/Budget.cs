using System.Diagnostics;

namespace Sojourn.Simulation;

/// <summary>The time that a run may still take. Nothing else in a simulation depends on the clock.</summary>
internal sealed class Budget(TimeSpan limit, CancellationToken cancellationToken)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public bool IsSpent => IsInterrupted || Stopwatch.GetElapsedTime(start) >= limit;

    public bool IsInterrupted => cancellationToken.IsCancellationRequested;

    public double SpentShare => Stopwatch.GetElapsedTime(start) / limit;

    /// <summary>A budget of this share of what is left.</summary>
    public Budget Share(double share) => new(limit == TimeSpan.MaxValue ? limit : (limit - Stopwatch.GetElapsedTime(start)) * share, cancellationToken);
}
