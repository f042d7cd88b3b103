using System.Runtime.CompilerServices;
using Sojourn.Models;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Scheduling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>Turns departures into observations of sojourn, wait and slowdown.</summary>
internal sealed class JobRecorder(TallySet tallies)
{
    private const int Chunk = 512;

    private readonly ITally? sojourn = tallies[Quantity.Sojourn], wait = tallies[Quantity.Wait], slowdown = tallies[Quantity.Slowdown];

    /// <summary>Also adds the departures to the totals.</summary>
    [MethodImpl(Packs.Hot), SkipLocalsInit]
    public void Record(ReadOnlySpan<Departure> departures, ref PathTotals totals)
    {
        Span<double> sojourns = stackalloc double[Chunk], waits = stackalloc double[Chunk];
        for (int start = 0; start < departures.Length; start += Chunk)
        {
            var chunk = departures.Slice(start, Math.Min(Chunk, departures.Length - start));
            int served = 0;
            double waited = 0, work = 0;
            foreach (ref readonly var departure in chunk)
            {
                waited += departure.Wait;
                if (departure.WasServed)
                {
                    work += departure.Size;
                    (sojourns[served], waits[served]) = (departure.Wait + departure.Size, departure.Wait);
                    served++;
                }
            }

            totals.Waited += waited;
            totals.Work += work;
            totals.GaveUp += chunk.Length - served;
            sojourn?.Add(sojourns[..served]);
            wait?.Add(waits[..served]);
            slowdown?.Add(sojourns[..Slowdowns(chunk, sojourns)]);
        }
    }

    [MethodImpl(Packs.Hot)]
    private static int Slowdowns(ReadOnlySpan<Departure> departures, Span<double> slowdowns)
    {
        int count = 0;
        foreach (ref readonly var departure in departures)
        {
            if (departure.Size > 0)
            {
                slowdowns[count++] = (departure.Wait + departure.Size) / departure.Size;
            }
        }

        return count;
    }
}
