using System.Runtime.CompilerServices;
using Sojourn.Simulation.Sampling;

namespace Sojourn.Simulation.Scheduling;

/// <summary>Waiting jobs, and the rule for which is next.</summary>
internal interface IWaitingLine
{
    int Count { get; }

    /// <summary>All the jobs. A change to a key must be followed by <see cref="Keep"/>.</summary>
    Span<Job> Jobs { get; }

    /// <summary>Makes room for so many more jobs.</summary>
    void Reserve(int count);

    /// <summary>Adds a job that there is room for.</summary>
    void Push(in Job job);

    Job Take();

    /// <summary>Keeps the first so many of <see cref="Jobs"/>, and restores the line's order.</summary>
    void Keep(int count);

    /// <summary>Stops sharing storage with the line that this one was copied from.</summary>
    void Detach();
}

internal static class WaitingLines
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add<TLine>(this ref TLine line, in Job job)
        where TLine : struct, IWaitingLine
    {
        line.Reserve(1);
        line.Push(job);
    }

    public static void Drop<TLine>(ref TLine line, Predicate<long> isGone)
        where TLine : struct, IWaitingLine
    {
        var jobs = line.Jobs;
        int kept = 0;
        foreach (var job in jobs)
        {
            if (!isGone(job.Id))
            {
                jobs[kept++] = job;
            }
        }

        line.Keep(kept);
    }

    /// <summary>Redraws jobs whose keys are their work left plus <paramref name="offset"/>.</summary>
    public static void Redraw<TLine>(ref TLine line, double offset, SizeRedraw redraw)
        where TLine : struct, IWaitingLine
    {
        foreach (ref var job in line.Jobs)
        {
            job.Resize(redraw(job.Size - (job.Key - offset)));
            job.Key = Math.Max(job.Key, offset);
        }

        line.Keep(line.Count);
    }

    /// <summary>A private copy of the jobs, with a little room to grow.</summary>
    public static Job[] Copy(ReadOnlySpan<Job> jobs)
    {
        var copy = GC.AllocateUninitializedArray<Job>(jobs.Length + jobs.Length / 4 + 8);
        jobs.CopyTo(copy);
        return copy;
    }
}

internal struct JobStack() : IWaitingLine
{
    private Job[] jobs = new Job[16];

    public int Count { get; private set; }

    public readonly Span<Job> Jobs => jobs.AsSpan(0, Count);

    public readonly ref Job Top => ref jobs[Count - 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int count)
    {
        if (Count + count > jobs.Length)
        {
            Array.Resize(ref jobs, 2 * Count + count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(in Job job) => jobs[Count++] = job;

    public Job Take() => jobs[--Count];

    public void Keep(int count) => Count = count;

    public void Detach() => jobs = WaitingLines.Copy(Jobs);
}

/// <summary>Picks with a SplitMix64 generator of its own, which needs no refill inside the scheduler's loop. Each copy takes a new seed.</summary>
internal struct RandomLine(Draws seeds) : IWaitingLine
{
    private JobStack jobs = new();
    private ulong counter = SeedFrom(seeds);

    // 32 random bits, made ahead of need.
    private ulong pick = (ulong)(seeds.Next() * 4294967296.0);

    public readonly int Count => jobs.Count;

    public readonly Span<Job> Jobs => jobs.Jobs;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int count) => jobs.Reserve(count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(in Job job) => jobs.Push(job);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Job Take()
    {
        ref var place = ref jobs.Jobs[(int)(pick * (ulong)Count >> 32)];
        pick = UniformStream.SplitMix(ref counter) >> 32;
        var chosen = place;
        place = jobs.Take();
        return chosen;
    }

    public void Keep(int count) => jobs.Keep(count);

    public void Detach()
    {
        jobs.Detach();
        counter = SeedFrom(seeds);
        pick = UniformStream.SplitMix(ref counter) >> 32;
    }

    private static ulong SeedFrom(Draws seeds) => BitConverter.DoubleToUInt64Bits(seeds.Next());
}

internal struct FifoLine() : IWaitingLine
{
    private Job[] jobs = new Job[64];
    private int head;

    public int Count { get; private set; }

    public readonly Span<Job> Jobs => jobs.AsSpan(head, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int count)
    {
        if (head + Count + count > jobs.Length)
        {
            MakeRoom(count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(in Job job) => jobs[head + Count++] = job;

    public Job Take()
    {
        Count--;
        return jobs[head++];
    }

    public void Keep(int count) => Count = count;

    public void Detach() => (jobs, head) = (WaitingLines.Copy(Jobs), 0);

    private void MakeRoom(int count)
    {
        var target = 2 * Count + count > jobs.Length ? new Job[3 * Count + 2 * count] : jobs;
        Jobs.CopyTo(target);
        (jobs, head) = (target, 0);
    }
}
