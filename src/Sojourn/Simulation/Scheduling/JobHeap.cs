using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

internal interface IJobOrder
{
    /// <summary>1 if a goes before b, else 0: a number, so that the heap can pick a child without a branch.</summary>
    static abstract int Precedes(in Job a, in Job b);

    /// <summary>Orders running jobs, whose keys are finishing times, so that the first to lose its server is least.</summary>
    static abstract double Standing(in Job running);
}

/// <summary>The smallest key first; of equal keys, the older job.</summary>
internal readonly struct SmallestKey : IJobOrder
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Precedes(in Job a, in Job b)
    {
        // Keys are not negative, so their bits sort as they do.
        long difference = BitConverter.DoubleToInt64Bits(a.Key) - BitConverter.DoubleToInt64Bits(b.Key);
        return (int)((difference + ((a.Id - b.Id) >> 63)) >>> 63);
    }

    public static double Standing(in Job running) => -running.Key;
}

internal readonly struct Newest : IJobOrder
{
    public static int Precedes(in Job a, in Job b) => (int)((b.Id - a.Id) >>> 63);

    public static double Standing(in Job running) => running.Id;
}

/// <summary>A binary heap of jobs.</summary>
internal struct JobHeap<TOrder>() : IWaitingLine
    where TOrder : struct, IJobOrder
{
    private Job[] jobs = new Job[16];

    public int Count { get; private set; }

    public readonly Span<Job> Jobs => jobs.AsSpan(0, Count);

    public readonly ref Job Top => ref jobs[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int count)
    {
        if (Count + count > jobs.Length)
        {
            Array.Resize(ref jobs, 2 * Count + count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(in Job job) => Rise(ref MemoryMarshal.GetArrayDataReference(jobs), Count++, job);

    public Job Take()
    {
        var top = Top;
        RemoveTop();
        return top;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveTop()
    {
        if (--Count > 0)
        {
            ReplaceTop(jobs[Count]);
        }
    }

    /// <summary>Sinks the gap to a leaf and lets the job rise from there, which spares the unpredictable test on the way down.</summary>
    [MethodImpl(Packs.Hot)]
    public readonly void ReplaceTop(in Job job)
    {
        ref var root = ref MemoryMarshal.GetArrayDataReference(jobs);
        nint gap = 0, last = Count - 1;
        for (nint child = 1; child <= last; child = 2 * gap + 1)
        {
            nint sibling = child + ((child - last) >>> 63);
            child += TOrder.Precedes(Unsafe.Add(ref root, sibling), Unsafe.Add(ref root, child));
            Unsafe.Add(ref root, gap) = Unsafe.Add(ref root, child);
            gap = child;
        }

        Rise(ref root, gap, job);
    }

    public void Keep(int count)
    {
        for (Count = 0; Count < count; Count++)
        {
            var job = jobs[Count];
            Rise(ref jobs[0], Count, job);
        }
    }

    public void Detach() => jobs = WaitingLines.Copy(Jobs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rise(ref Job root, nint gap, in Job job)
    {
        while (gap > 0 && TOrder.Precedes(job, Unsafe.Add(ref root, (gap - 1) >> 1)) != 0)
        {
            Unsafe.Add(ref root, gap) = Unsafe.Add(ref root, (gap - 1) >> 1);
            gap = (gap - 1) >> 1;
        }

        Unsafe.Add(ref root, gap) = job;
    }
}
