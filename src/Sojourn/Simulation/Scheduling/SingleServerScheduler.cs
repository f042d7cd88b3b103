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

    /// <summary>The rule of <see cref="Run"/> and <see cref="Admit"/>, with all room reserved first, so that the loop makes no call and keeps its state in registers.</summary>
    [MethodImpl(Packs.Hot)]
    public override int Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock)
    {
        line.Reserve(gaps.Length);
        ref var departure = ref Log.Reserve(Count + gaps.Length);
        var waiting = line;
        int present = Count, admitted = 0;

        // `free` is when the server is next free. A job's departure is written as it starts, and counted once it is over.
        double now = clock, free = present > waiting.Count ? running.Key : now;
        departure = new Departure(free, double.MaxNative(0, free - (running.Arrival + running.Size)), running.Size, running.Id);
        double startedArrival = running.Arrival;
        for (int i = 0; i < gaps.Length; i++)
        {
            double until = now + gaps[i];
            for (int over = present - waiting.Count; free <= until && until > now; over = 1)
            {
                departure = ref Unsafe.Add(ref departure, over);
                present -= over;
                if (present == 0 || free == until)
                {
                    break;
                }

                var job = waiting.Take();
                free += job.Size;
                departure = new Departure(free, double.MaxNative(0, free - (job.Arrival + job.Size)), job.Size, job.Id);
                startedArrival = job.Arrival;
            }

            (now, free) = present == 0 ? (0, 0) : (until, free);
            if (present < capacity)
            {
                waiting.Push(new Job { Key = sizes[i], Arrival = now, Size = sizes[i], Id = firstId + i });
                (present, admitted) = (present + 1, admitted + 1);
            }
        }

        running = new Job { Key = free, Arrival = startedArrival, Size = departure.Size, Id = departure.Id };
        Log.Commit(Count + admitted - present);
        (line, Count, clock) = (waiting, present, now);
        return admitted;
    }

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
