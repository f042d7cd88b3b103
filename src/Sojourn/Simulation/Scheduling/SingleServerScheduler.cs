using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>One server without preemption, for jobs that never give up: a line and the job in service.</summary>
internal sealed class SingleServerScheduler<TLine>(TLine line) : Scheduler
    where TLine : struct, IWaitingLine
{
    private TLine line = line;

    // Its key is when it finishes. There is one only while more jobs are present than waiting.
    private Job running;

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
        if (Count > line.Count)
        {
            if (running.Key > until)
            {
                return;
            }

            Depart(running, now = running.Key);
        }

        while (line.Count > 0 && now < until)
        {
            var job = line.Take();
            now += job.Size;
            if (now > until)
            {
                running = job with { Key = now };
                return;
            }

            Depart(job, now);
        }
    }

    public override void Redraw(double now, SizeRedraw redraw)
    {
        if (Count > line.Count)
        {
            running.Resize(redraw(running.Size - (running.Key - now)));
            running.Key = Math.Max(running.Key, now);
        }

        WaitingLines.Redraw(ref line, 0, redraw);
    }

    protected override void Detach() => line.Detach();
}
