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
        double attained = virtualTime;
        while (Count > 0 && TryFinish(jobs.Top, ref now, until, ref attained))
        {
            jobs.RemoveTop();
        }

        virtualTime = attained;
    }

    /// <summary>For the length of the block, the jobs that finish soonest stand in front of the heap.</summary>
    [MethodImpl(Packs.Hot), SkipLocalsInit]
    public override int Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock)
    {
        var nearest = new NearestJobs(stackalloc double[NearestJobs.KeyRoom], stackalloc Job[NearestJobs.Room], stackalloc byte[NearestJobs.Room]);
        double now = clock, attained = virtualTime;
        int admitted = 0;
        for (int i = 0; i < gaps.Length; i++)
        {
            double until = now + gaps[i];
            for (bool moves = until > now; moves && Count > 0;)
            {
                if (nearest.Count == 0)
                {
                    var next = jobs.Take();
                    nearest.Add(next.Key, next.Arrival, next.Size, next.Id);
                }

                if (!TryFinish(nearest.Smallest, ref now, until, ref attained))
                {
                    break;
                }

                nearest.RemoveSmallest();
            }

            now = until;
            if (Count >= capacity)
            {
                continue;
            }

            if (Count++ == 0)
            {
                now = attained = 0;
            }

            if (nearest.Count == NearestJobs.Room - 1)
            {
                nearest.MoveAllTo(ref jobs);
            }

            double size = sizes[i], key = attained + size;
            admitted++;
            if (jobs.Count > 0 && key > jobs.Top.Key)
            {
                jobs.Add(new Job { Key = key, Arrival = now, Size = size, Id = firstId + i });
            }
            else
            {
                nearest.Add(key, now, size, firstId + i);
            }
        }

        nearest.MoveAllTo(ref jobs);
        (clock, virtualTime) = (now, attained);
        return admitted;
    }

    public override void Redraw(double now, SizeRedraw redraw) => WaitingLines.Redraw(ref jobs, virtualTime, redraw);

    protected override void Detach() => jobs.Detach();

    // Serves until the job with the least work left departs, or else until the time is up.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryFinish(in Job first, ref double now, double until, ref double attained)
    {
        double slowness = double.MaxNative(1, Count * perServer), finish = now + double.MaxNative(0, first.Key - attained) * slowness;
        if (finish > until * (1 + SharingTolerance))
        {
            attained += (until - now) / slowness;
            return false;
        }

        // A job too small for the clock to resolve is slowed by those present, which its slowdown should show.
        now = finish >= until * (1 - SharingTolerance) ? until : finish;
        Depart(first, now, first.Size < 64 * SharingTolerance * now ? first.Size * (slowness - 1) : SharedWait(first, now));
        attained = first.Key;
        return true;
    }
}
