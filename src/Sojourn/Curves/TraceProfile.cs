using Sojourn.Models;
using Sojourn.Simulation.Replays;
using Sojourn.Simulation.Scheduling;

namespace Sojourn.Curves;

/// <summary>One replay of a trace, boiled down to curves whose size does not grow with the trace.</summary>
internal sealed class TraceProfile
{
    private const int MostSlots = 160, JobsInSlot = 40, SizeGroups = 20, FewestInGroup = 10;

    private readonly TraceJobs jobs;
    private readonly LogBins sojourns = new(), sizes = new();
    private readonly double speed, width;
    private readonly double[] arrivals, work, presence, stays;

    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public TraceProfile(QueueModel model, long seed, CancellationToken cancellationToken)
    {
        (jobs, speed, arrivals) = (new TraceJobs(model, seed), model.Speed, new double[model.Trace!.Count]);
        double clock = 0, total = 0;
        jobs.Read(
            (first, gaps, block, _) =>
            {
                for (int i = 0; i < gaps.Length; i++)
                {
                    arrivals[first + i] = clock += gaps[i];
                    total += block[i];
                }
            },
            cancellationToken);

        // Jobs that all arrive at once are followed for as long as their work lasts.
        int slots = Math.Clamp(arrivals.Length / JobsInSlot, Math.Min(arrivals.Length, 10), MostSlots);
        width = (clock > 0 ? clock : total > 0 ? total / model.Servers : 1) / slots;
        (work, presence, stays) = (new double[slots], new double[slots], new double[slots + 1]);
        Replay(cancellationToken);
    }

    /// <summary>The length, in seconds, of the slots that <see cref="Load"/> and <see cref="Present"/> average over.</summary>
    public double Slot => width / jobs.TicksPerSecond;

    /// <summary>The work that arrives in each slot, over what the servers can do in it.</summary>
    public Curve Load => OverTime(work.Select(sum => sum / width / jobs.Model.Servers));

    /// <summary>The mean number of jobs present in each slot.</summary>
    public Curve Present
    {
        get
        {
            double throughout = 0;
            return OverTime(presence.Select((part, slot) => part + (throughout += stays[slot])));
        }
    }

    /// <summary>The mean slowdown against the mean size, in groups of similar size.</summary>
    public Curve Slowdown
    {
        get
        {
            LogBins.Bin[] bins = [.. sizes.Ascending];
            List<CurvePoint> points = [];
            var (count, left, size, slowdown, first) = (0L, sizes.Count, 0.0, 0.0, 0);
            long fewest = Math.Clamp(sizes.Count / SizeGroups, 1, FewestInGroup);
            foreach (var (index, bin) in bins.Index())
            {
                (count, left, size, slowdown) = (count + bin.Count, left - bin.Count, size + bin.Sum, slowdown + bin.Weight);
                bool isWide = index + 1 < bins.Length && bins[index + 1].Least / bins[first].Least >= Math.Pow(bins[^1].Most / bins[0].Least, 1.0 / SizeGroups);
                if (left == 0 || (isWide && count >= fewest && left >= fewest))
                {
                    points.Add(new(size / count, slowdown / count, Method.Replay));
                    (count, size, slowdown, first) = (0, 0, 0, index + 1);
                }
            }

            return new(points);
        }
    }

    /// <summary>The share of the served jobs that took longer than x.</summary>
    public static TailCurves Tails(IReadOnlyList<TraceProfile> profiles)
    {
        var reaches = profiles.Select(profile => profile.sojourns).Select(bins => bins.Count == 0 ? null : new TailCurves.Reach(bins.Quantile(0.1), bins.Quantile(0.5), 1.05 * bins.Quantile(1)));
        return new(Quantity.Sojourn, TailCurves.Reach.Spanning(reaches, Quantity.Sojourn), [.. profiles.Select(profile => profile.sojourns.Tail())]);
    }

    private Curve OverTime(IEnumerable<double> values) => new([.. values.Select((value, slot) => new CurvePoint((slot + 0.5) * Slot, value, Method.Replay))]);

    private void Replay(CancellationToken cancellationToken)
    {
        var station = new Station(jobs.Model, jobs.Key);
        jobs.Read(
            (first, gaps, block, patience) =>
            {
                for (int i = 0; i < gaps.Length; i++)
                {
                    work[Math.Min(work.Length - 1, (int)(arrivals[first + i] / width))] += block[i];
                    station.Advance(gaps[i]);
                    station.Arrive(block[i], patience.IsEmpty ? double.PositiveInfinity : patience[i]);
                }

                Collect(station.Log);
            },
            cancellationToken);
        station.Drain();
        Collect(station.Log);
    }

    private void Collect(DepartureLog log)
    {
        double ticks = jobs.TicksPerSecond;
        foreach (var departure in log.Entries)
        {
            double stay = departure.Wait + Math.Max(0, departure.Size);
            AddStay(arrivals[departure.Id] / width, (arrivals[departure.Id] + stay) / width);
            if (departure.WasServed)
            {
                sojourns.Add(stay / ticks);
            }

            if (departure.Size > 0)
            {
                sizes.Add(departure.Size / ticks * speed, stay / departure.Size);
            }
        }

        log.Clear();
    }

    // In slots. The whole slots of a stay go into a running sum, so that a long stay costs no more than a short one.
    private void AddStay(double from, double to)
    {
        (from, to) = (Math.Min(from, presence.Length), Math.Min(to, presence.Length));
        int first = Math.Min((int)from, presence.Length - 1), last = Math.Min((int)to, presence.Length - 1);
        presence[first] -= from - first;
        presence[last] += to - last;
        stays[first]++;
        stays[last]--;
    }
}
