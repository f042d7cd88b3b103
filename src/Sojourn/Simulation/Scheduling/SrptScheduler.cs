using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>SRPT on one server: a heap by work left, whose top runs. Serving the top only lowers its key, so it stays on top.</summary>
internal sealed class SrptScheduler : Scheduler
{
    private JobHeap<SmallestKey> jobs = new();

    // Kept so that a job which is never preempted finishes at exactly its start plus its size.
    private long runningId = -1;
    private double finish;

    [MethodImpl(Packs.Hot)]
    public override int Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock) =>
        FeedEach(gaps, sizes, capacity, firstId, ref clock);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Admit(in Job job)
    {
        Count++;
        jobs.Add(job);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Run(double now, double until)
    {
        for (long resumed = runningId; Count > 0 && now < until; resumed = -1)
        {
            ref var top = ref jobs.Top;
            now = top.Id == resumed ? finish : now + top.Key;
            if (now > until)
            {
                (top.Key, runningId, finish) = (double.MinNative(top.Key, now - until), top.Id, now);
                return;
            }

            Depart(top, now);
            jobs.RemoveTop();
        }

        runningId = -1;
    }

    protected override void Detach() => jobs.Detach();
}
