using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>A line, and a heap of the jobs in service by finishing time.</summary>
internal sealed class NonPreemptiveScheduler<TLine>(int servers, TLine line) : Scheduler
    where TLine : struct, IWaitingLine
{
    private TLine line = line;
    private JobHeap<SmallestKey> running = new();

    [MethodImpl(Packs.Hot)]
    public override int Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock) =>
        FeedEach(gaps, sizes, capacity, firstId, ref clock);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Admit(in Job job)
    {
        Count++;
        line.Add(job);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Run(double now, double until)
    {
        while (running.Count < servers && TryStart(now, out var first))
        {
            running.Add(first);
        }

        while (running.Count > 0 && running.Top.Key <= until)
        {
            now = running.Top.Key;
            Depart(running.Top, now);
            if (now < until && TryStart(now, out var next))
            {
                running.ReplaceTop(next);
            }
            else
            {
                running.RemoveTop();
            }
        }
    }

    public override void Redraw(double now, SizeRedraw redraw)
    {
        WaitingLines.Redraw(ref running, now, redraw);
        WaitingLines.Redraw(ref line, 0, redraw);
    }

    protected override void Detach()
    {
        line.Detach();
        running.Detach();
    }

    protected override void DropWaiting(Predicate<long> isGone) => WaitingLines.Drop(ref line, isGone);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryStart(double now, out Job job)
    {
        while (line.Count > 0)
        {
            job = line.Take();
            if (Impatience is null || Impatience.TryStart(job.Id))
            {
                job.Key += now;
                return true;
            }
        }

        Unsafe.SkipInit(out job);
        return false;
    }
}
