using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>Processor sharing in virtual time: the work that each present job has had is one clock, and its key is when it is done by that clock.</summary>
internal sealed class SharingScheduler(int servers) : HeapScheduler
{
    // A division would delay the test that decides each branch, so a short queue looks up its slowness and one over that.
    private readonly (double Slowness, double Rate)[] shares = [.. Enumerable.Range(0, ShortQueue.Room).Select(count => Math.Max(1, count * (1.0 / servers))).Select(slowness => (slowness, 1 / slowness))];
    private readonly double perServer = 1.0 / servers;
    private double virtualTime;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Admit(in Job job)
    {
        virtualTime = Count++ == 0 ? 0 : virtualTime;
        Jobs.Add(job with { Key = virtualTime + job.Size });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Run(double now, double until)
    {
        for (double attained = virtualTime; Count > 0; Jobs.RemoveTop())
        {
            ref var first = ref Jobs.Top;
            double slowness = double.MaxNative(1, Count * perServer);
            virtualTime = attained + (until - now) / slowness;
            if (!IsReached(first.Key, virtualTime))
            {
                return;
            }

            now = FinishOf(first, now, until, attained, slowness);
            Depart(first, now, WaitOf(first, now, slowness));
            attained = first.Key;
        }
    }

    public override void Redraw(double now, SizeRedraw redraw) => WaitingLines.Redraw(ref Jobs, virtualTime, redraw);

    [MethodImpl(Packs.Hot)]
    protected override void FeedLong(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock) =>
        FeedEach(gaps, sizes, capacity, firstId, ref clock);

    protected override int FeedShort(ref ShortQueue queue, ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, long firstId, ref double clock)
    {
        int before = Count;
        queue.TakeOver(ref Jobs);
        int admitted = Serve(ref queue, gaps, sizes, firstId, ref clock, ref Log.Reserve(Count + gaps.Length));
        queue.HandBack(ref Jobs, Count);
        Log.Commit(before + admitted - Count);
        return admitted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsReached(double key, double virtualTime) => key * (1 - SharingTolerance) <= virtualTime;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FinishOf(in Job job, double now, double until, double attained, double slowness) =>
        now + double.MaxNative(0, job.Key - attained) * slowness is var finish && finish < until * (1 - SharingTolerance) ? finish : until;

    // A job too small for the clock to resolve is slowed by those present, which its slowdown should show.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double WaitOf(in Job job, double time, double slowness) => job.Size >= 64 * SharingTolerance * time ? SharedWait(job, time) : job.Size * (slowness - 1);

    [MethodImpl(Packs.Hot | MethodImplOptions.NoInlining)]
    private int Serve(ref ShortQueue queue, ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, long firstId, ref double clock, ref Departure departure)
    {
        ref var share = ref shares[0];
        nint count = Count;
        double now = clock, attained = virtualTime, least = queue.Smallest(count).Key;
        int i = 0;
        for (; i < gaps.Length && count < ShortQueue.Room - 1; i++)
        {
            // `reach` is where the virtual time will stand at the arrival, if nobody else leaves.
            double until = now + gaps[i], reach = attained + (until - now) * Unsafe.Add(ref share, count).Rate;
            if (until > now)
            {
                while (IsReached(least, reach))
                {
                    ref var first = ref queue.Smallest(count);
                    double slowness = Unsafe.Add(ref share, count).Slowness, speedUp = slowness * Unsafe.Add(ref share, count - 1).Rate;
                    queue.RemoveSmallest(count--);
                    (reach, least) = (least + (reach - least) * speedUp, queue.Smallest(count).Key);
                    now = FinishOf(first, now, until, attained, slowness);
                    departure = new Departure(now, WaitOf(first, now, slowness), first.Size, first.Id);
                    departure = ref Unsafe.Add(ref departure, 1);
                    attained = first.Key;
                }
            }

            (now, attained) = count == 0 ? (0, 0) : (until, reach);
            double size = sizes[i], key = attained + size;
            least = double.MinNative(least, key);
            queue.Add(count++, key, now, size, firstId + i);
        }

        (clock, virtualTime, Count) = (now, attained, (int)count);
        return i;
    }
}
