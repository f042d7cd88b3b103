using Sojourn.Simulation.Scheduling;

namespace Sojourn.Simulation.Runners;

/// <summary>When an FCFS queue would next have a server free for a newcomer, on its station's clock.</summary>
internal sealed class VirtualWait(int servers)
{
    private JobHeap<SmallestKey> busyUntil = new();

    public double At(double now) => busyUntil.Count < servers ? 0 : Math.Max(0, busyUntil.Top.Key - now);

    /// <summary>Lets a job arrive at the station, and notes when it will be served. False if it is refused.</summary>
    public bool Arrive(Station station, double size, double patience)
    {
        if (!station.Arrive(size, patience))
        {
            return false;
        }

        if (station.Count == 1)
        {
            busyUntil.Keep(0);
        }

        while (busyUntil.Count > 0 && busyUntil.Top.Key <= station.Now)
        {
            busyUntil.RemoveTop();
        }

        if (busyUntil.Count < servers)
        {
            busyUntil.Add(new Job { Key = station.Now + size });
        }
        else if (busyUntil.Top.Key <= station.Now + patience)
        {
            busyUntil.ReplaceTop(new Job { Key = busyUntil.Top.Key + size });
        }

        return true;
    }
}
