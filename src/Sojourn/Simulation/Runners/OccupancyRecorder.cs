using System.Runtime.CompilerServices;
using Sojourn.Models;
using Sojourn.Simulation.Scheduling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>Follows the number present through arrivals and departures, for the quantities that depend on nothing else.</summary>
internal sealed class OccupancyRecorder(int servers)
{
    private SampleBuffer? jobs, waiting, seen, busy, peak;
    private int present, highest;

    public static bool IsNeeded(TallySet tallies) => new[] { Quantity.Jobs, Quantity.Waiting, Quantity.Seen, Quantity.Busy, Quantity.Peak }.Any(quantity => tallies.Observed(quantity) is not null);

    public void Attach(TallySet tallies)
    {
        SampleBuffer? For(Quantity quantity) => SampleBuffer.For(tallies.Observed(quantity));
        (jobs, waiting, seen, busy, peak) = (For(Quantity.Jobs), For(Quantity.Waiting), For(Quantity.Seen), For(Quantity.Busy), For(Quantity.Peak));
    }

    /// <summary>The times are on the station's clock, which starts with the busy period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pass(double from, double to, ReadOnlySpan<Departure> departures)
    {
        foreach (var departure in departures)
        {
            Hold(departure.Time - from);
            from = departure.Time;
            if (--present == 0)
            {
                busy?.Add(departure.Time);
                peak?.Add(highest);
                highest = 0;
            }
        }

        Hold(to - from);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrive(bool admitted)
    {
        seen?.Add(present);
        present += admitted ? 1 : 0;
        highest = Math.Max(highest, present);
    }

    public void Flush()
    {
        foreach (var buffer in (ReadOnlySpan<SampleBuffer?>)[jobs, waiting, seen, busy, peak])
        {
            buffer?.Flush();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Hold(double duration)
    {
        duration = double.MaxNative(0, duration);
        jobs?.Add(present, duration);
        waiting?.Add(Math.Max(0, present - servers), duration);
    }
}
