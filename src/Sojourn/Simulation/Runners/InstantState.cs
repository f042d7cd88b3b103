using Sojourn.Models;
using Sojourn.Simulation.Scheduling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>The figures of a queue at one instant, after all that happens at that instant.</summary>
internal static class InstantState
{
    public static void Record(Station station, VirtualWait virtualWait, int servers, TallySet tallies)
    {
        tallies[Quantity.VirtualWait]?.Add([virtualWait.At(station.Now)]);
        station.FinishInstant();
        tallies[Quantity.Jobs]?.Add([station.Count]);
        tallies[Quantity.Waiting]?.Add([Math.Max(0, station.Count - servers)]);
        tallies[Quantity.Utilization]?.AddTotals(Math.Min(station.Count, servers), servers);
    }
}
