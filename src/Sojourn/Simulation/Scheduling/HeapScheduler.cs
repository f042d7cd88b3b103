using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>A scheduler whose jobs stand in one heap, and that has a faster loop for while they are few.</summary>
internal abstract class HeapScheduler : Scheduler
{
    private JobHeap<SmallestKey> jobs = new();

    protected ref JobHeap<SmallestKey> Jobs => ref jobs;

    protected virtual bool HasShortLoop => true;

    [MethodImpl(Packs.Hot), SkipLocalsInit]
    public override int Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock)
    {
        ref var queue = ref ShortQueue.In(stackalloc byte[ShortQueue.Bytes]);
        int admitted = 0;
        for (int start = 0; start < gaps.Length;)
        {
            int length = Math.Min(Count > ShortQueue.Room / 2 ? 16 : int.MaxValue, gaps.Length - start), before = Count + Log.Count;
            if (Count > ShortQueue.Room / 2 || capacity < ShortQueue.Room || !HasShortLoop)
            {
                FeedLong(gaps.Slice(start, length), sizes[start..], capacity, firstId + start, ref clock);
            }
            else
            {
                length = FeedShort(ref queue, gaps[start..], sizes[start..], firstId + start, ref clock);
            }

            admitted += Count + Log.Count - before;
            start += length;
        }

        return admitted;
    }

    protected abstract void FeedLong(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock);

    /// <summary>
    /// Admits jobs until the short queue is full, and returns how many. Its loop makes no call, since any call would push
    /// every floating-point variable out of its register.
    /// </summary>
    protected abstract int FeedShort(ref ShortQueue queue, ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, long firstId, ref double clock);

    protected override void Detach() => jobs.Detach();
}
