using System.Diagnostics;

namespace Sojourn.Curves;

/// <summary>Time that passes only as fast as the process gets to run, so that a busy machine delays charts instead of emptying them.</summary>
internal sealed class WorkClock
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly TimeSpan usedBefore = Environment.CpuUsage.TotalTime;

    public double Seconds => Math.Min(Stopwatch.GetElapsedTime(start).TotalSeconds, (Environment.CpuUsage.TotalTime - usedBefore).TotalSeconds);

    /// <summary>How long one of its seconds has taken so far.</summary>
    public double Pace => Math.Max(1, Stopwatch.GetElapsedTime(start).TotalSeconds / Math.Max(Seconds, 0.01));
}
