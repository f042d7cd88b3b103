using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>Preemptive LCFS on one server: the top of a stack runs.</summary>
internal sealed class StackScheduler(Preemption preemption) : Scheduler
{
    private JobStack stack = new();

    // When the top job finishes if it is running, and negative if it is yet to be given the server.
    private double finish = -1;

    [MethodImpl(Packs.Hot)]
    public override int Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock) =>
        FeedEach(gaps, sizes, capacity, firstId, ref clock);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Admit(in Job job)
    {
        if (finish >= 0)
        {
            Wasted += preemption.Apply(ref stack.Top, finish - job.Arrival);
            finish = -1;
        }

        Count++;
        stack.Add(job);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Run(double now, double until)
    {
        if (Count == 0)
        {
            return;
        }

        double next = finish >= 0 ? finish : now + stack.Top.Key;
        while (next <= until)
        {
            Depart(stack.Top, next);
            stack.Keep(Count);
            if (Count == 0 || next == until)
            {
                finish = -1;
                return;
            }

            next += stack.Top.Key;
        }

        finish = next;
    }

    public override void Redraw(double now, SizeRedraw redraw)
    {
        if (finish >= 0)
        {
            stack.Top.Key = finish - now;
        }

        WaitingLines.Redraw(ref stack, 0, redraw);
        finish = finish >= 0 ? now + stack.Top.Key : finish;
    }

    protected override void Detach() => stack.Detach();
}
