using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>Processor sharing in virtual time: the work that each present job has had is one clock, and a heap holds when each is done by it.</summary>
internal sealed class SharingScheduler(int servers) : Scheduler
{
    private readonly double perServer = 1.0 / servers;
    private JobHeap<SmallestKey> jobs = new();
    private double virtualTime;

    [MethodImpl(Packs.Hot)]
    public override void Admit(in Job job)
    {
        virtualTime = Count++ == 0 ? 0 : virtualTime;
        jobs.Add(job with { Key = virtualTime + job.Size });
    }

    [MethodImpl(Packs.Hot)]
    public override void Run(double now, double until)
    {
        double slack = SharingTolerance * until, attained = virtualTime;
        while (Count > 0)
        {
            ref var top = ref jobs.Top;
            double slowness = double.MaxNative(1, Count * perServer), finish = now + (top.Key - attained) * slowness;
            if (finish > until + slack)
            {
                attained += (until - now) / slowness;
                break;
            }

            // A job too small for the clock to resolve is slowed by those present, which its slowdown should show.
            now = finish >= until - slack ? until : double.MaxNative(now, finish);
            Depart(top, now, top.Size < 64 * SharingTolerance * now ? top.Size * (slowness - 1) : SharedWait(top, now));
            attained = top.Key;
            jobs.RemoveTop();
        }

        virtualTime = attained;
    }

    public override void Redraw(double now, SizeRedraw redraw) => WaitingLines.Redraw(ref jobs, virtualTime, redraw);

    protected override void Detach() => jobs.Detach();
}
