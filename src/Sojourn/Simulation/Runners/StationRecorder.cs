using System.Runtime.CompilerServices;
using Sojourn.Models;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Scheduling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>Feeds jobs to a station and sends what happens to the tallies. A simulation and a replay both go through here.</summary>
internal sealed class StationRecorder(Station station, int servers)
{
    private TallySet? tallies;
    private JobRecorder? jobs;
    private OccupancyRecorder? occupancy;
    private VirtualWait? virtualWait;
    private PathTotals totals;

    /// <summary>Is told each stretch between arrivals: the virtual wait at its start, from which it falls at rate 1, and its length.</summary>
    public Action<double, double>? OnVirtualWait { get; init; }

    /// <summary>Is told each departure.</summary>
    public Action<Departure>? OnDeparture { get; init; }

    /// <summary>Every set of tallies must be for the same quantities.</summary>
    public void Attach(TallySet tallies)
    {
        (this.tallies, jobs) = (tallies, new JobRecorder(tallies));
        occupancy ??= OccupancyRecorder.IsNeeded(tallies) ? new OccupancyRecorder(servers) : null;
        occupancy?.Attach(tallies);
        virtualWait ??= tallies[Quantity.VirtualWait] is null ? null : new VirtualWait(servers);
    }

    /// <summary><paramref name="patience"/> may be empty, for jobs that never give up.</summary>
    [MethodImpl(Packs.Hot)]
    public void Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, ReadOnlySpan<double> patience)
    {
        int admitted = 0;
        if (occupancy is null && virtualWait is null && station.Scheduler.Impatience is null)
        {
            admitted = station.Feed(gaps, sizes);
        }
        else
        {
            for (int i = 0; i < gaps.Length; i++)
            {
                admitted += ArriveWatched(gaps[i], sizes[i], patience.IsEmpty ? double.PositiveInfinity : patience[i]) ? 1 : 0;
            }
        }

        totals.Elapsed += Packs.Sum(gaps);
        totals.Arrived += gaps.Length;
        totals.Refused += gaps.Length - admitted;
        RecordDepartures();
    }

    /// <summary>Serves the jobs that are left. Time averages then end with the last departure.</summary>
    public void Drain()
    {
        double from = station.Now;
        station.Drain();
        double end = station.Log.Count == 0 ? from : station.Log.Entries[^1].Time;
        occupancy?.Pass(from, end, station.Log.Entries);
        ReportVirtualWait(from, end - from);
        totals.Elapsed += end - from;
        RecordDepartures();
    }

    /// <summary>Hands over what is still buffered.</summary>
    public void Flush()
    {
        occupancy?.Flush();
        (totals.Wasted, station.Scheduler.Wasted) = (station.Scheduler.Wasted, 0);
        tallies!.AddTotals(totals, servers);
        totals = default;
    }

    [MethodImpl(Packs.Hot)]
    private bool ArriveWatched(double gap, double size, double patience)
    {
        var (from, logged) = (station.Now, station.Log.Count);
        station.Advance(gap);
        occupancy?.Pass(from, station.Now, station.Log.Entries[logged..]);
        ReportVirtualWait(from, gap);
        bool admitted = virtualWait?.Arrive(station, size, patience) ?? station.Arrive(size, patience);
        occupancy?.Arrive(admitted);
        return admitted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReportVirtualWait(double from, double duration)
    {
        if (virtualWait is not null)
        {
            OnVirtualWait!(virtualWait.At(from), duration);
        }
    }

    private void RecordDepartures()
    {
        if (OnDeparture is { } observe)
        {
            foreach (var departure in station.Log.Entries)
            {
                observe(departure);
            }
        }

        jobs!.Record(station.Log.Entries, ref totals);
        station.Log.Clear();
    }
}
