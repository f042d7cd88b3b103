using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>SRPT on one server: a heap by work left, whose top runs. Serving the top only lowers its key, so it stays on top.</summary>
/// <param name="sizesCanTie">Whether two jobs can have the same work left, so that their order matters to the last bit.</param>
internal sealed class SrptScheduler(bool sizesCanTie) : HeapScheduler
{
    // Kept so that a job which is never preempted finishes at exactly its start plus its size.
    private long runningId = -1;
    private double finish;

    protected override bool HasShortLoop => !sizesCanTie;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Admit(in Job job)
    {
        Count++;
        Jobs.Add(job);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Run(double now, double until)
    {
        for (long resumed = runningId; Count > 0 && now < until; resumed = -1)
        {
            ref var top = ref Jobs.Top;
            now = top.Id == resumed ? finish : now + top.Key;
            if (now > until)
            {
                (top.Key, runningId, finish) = (double.MinNative(top.Key, now - until), top.Id, now);
                return;
            }

            Depart(top, now);
            Jobs.RemoveTop();
        }

        runningId = -1;
    }

    [MethodImpl(Packs.Hot)]
    protected override void FeedLong(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock) =>
        FeedEach(gaps, sizes, capacity, firstId, ref clock);

    protected override int FeedShort(ref ShortQueue queue, ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, long firstId, ref double clock)
    {
        int before = Count;
        Span<Job> pair = stackalloc Job[2];
        pair[0] = Count > 0 ? Jobs.Take() : default;
        finish = Count == 0 ? double.PositiveInfinity : pair[0].Id == runningId ? finish : clock + pair[0].Key;
        queue.TakeOver(ref Jobs);
        int admitted = Serve(ref queue, gaps, sizes, firstId, ref clock, ref Log.Reserve(Count + gaps.Length), ref pair[0]);
        queue.HandBack(ref Jobs, Count - 1);
        Jobs.Add(pair[0] with { Key = Math.Max(0, finish - clock) });
        runningId = pair[0].Id;
        Log.Commit(before + admitted - Count);
        return admitted;
    }

    // The running job and the newcomer sit in a pair, and an index says which is which, so that preemption needs no branch.
    [MethodImpl(Packs.Hot | MethodImplOptions.NoInlining)]
    private int Serve(ref ShortQueue queue, ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, long firstId, ref double clock, ref Departure departure, ref Job pair)
    {
        nint waiting = Count - 1, running = 0;
        double now = clock, done = finish;
        int i = 0;
        for (; i < gaps.Length && waiting < ShortQueue.Room - 2; i++)
        {
            ref var current = ref Unsafe.Add(ref pair, running);
            double until = now + gaps[i], size = sizes[i];
            while (done <= until && until > now)
            {
                departure = new Departure(done, double.MaxNative(0, done - (current.Arrival + current.Size)), current.Size, current.Id);
                departure = ref Unsafe.Add(ref departure, 1);
                if (waiting-- == 0)
                {
                    break;
                }

                ref var next = ref queue.Smallest(waiting + 1);
                done += next.Key;
                (current.Arrival, current.Size, current.Id) = (next.Arrival, next.Size, next.Id);
                queue.RemoveSmallest(waiting + 1);
            }

            if (waiting < 0)
            {
                (waiting, now, done, current.Arrival, current.Size, current.Id) = (0, 0, size, 0, size, firstId + i);
                continue;
            }

            now = until;
            ref var newcomer = ref Unsafe.Add(ref pair, running ^ 1);
            (newcomer.Arrival, newcomer.Size, newcomer.Id) = (now, size, firstId + i);
            running ^= now + size < done ? 1 : 0;
            ref var loser = ref Unsafe.Add(ref pair, running ^ 1);
            queue.Add(waiting++, double.MaxNative(size, done - now), loser.Arrival, loser.Size, loser.Id);
            done = double.MinNative(done, now + size);
        }

        (pair, clock, finish, Count) = (Unsafe.Add(ref pair, running), now, done, (int)waiting + 1);
        return i;
    }
}
