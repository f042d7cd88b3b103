using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Scheduling;

namespace Sojourn.Simulation.Runners;

/// <summary>A station and its place in the arrival process, taken one job at a time. It can be forked; forks share their random numbers, and so use different ones.</summary>
internal sealed class SamplePath(Station station, JobSource source, ArrivalCursor cursor)
{
    private ArrivalCursor cursor = cursor;

    public SamplePath(QueueModel model, StreamKey key, JobSource source)
        : this(new Station(model, key), source, source.Start())
    {
    }

    public Station Station => station;

    public double NextGap() => source.NextGap(ref cursor);

    /// <summary>Runs to just before the next arrival. The station's log then holds the departures on the way.</summary>
    public void AwaitArrival()
    {
        station.Log.Clear();
        station.Advance(NextGap());
    }

    /// <summary>False if the job is refused.</summary>
    public bool Arrive() => station.Arrive(source.Sizes.Next(), source.NextPatience());

    public SamplePath Fork(JobSource? otherSource = null) => new(station.Clone(), otherSource ?? source, cursor);

    /// <summary>
    /// Lets a job arrive now, of this size or a drawn one, and runs until it leaves. Null if it is refused or the budget ends first.
    /// In a queue that is not known to be stable, a job under a backlog that has grown far past it counts as never finishing.
    /// </summary>
    public Departure? FollowArrival(double? size, bool stable, Budget budget)
    {
        long id = station.NextId, hopeless = stable ? long.MaxValue : (1 << 12) + 64L * station.Count;
        double drawn = source.Sizes.Next();
        if (!station.Arrive(size ?? drawn, source.NextPatience()))
        {
            return null;
        }

        for (long steps = 1; steps % 4096 != 0 || !budget.IsSpent; steps++, Arrive())
        {
            AwaitArrival();
            foreach (var departure in station.Log.Entries)
            {
                if (departure.Id == id)
                {
                    return departure;
                }
            }

            if (station.Count > hopeless)
            {
                return new Departure(double.PositiveInfinity, double.PositiveInfinity, size ?? drawn, id);
            }
        }

        return null;
    }
}
