using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Sampling;

namespace Sojourn.Simulation.Scheduling;

/// <summary>
/// One queue on one path: a scheduler with a clock, a capacity and deadlines. At one instant departures come first, then all
/// arrivals, then servers are assigned, and last the jobs whose patience ends give up.
/// </summary>
internal sealed class Station(QueueModel model, StreamKey key)
{
    private readonly int capacity = model.Capacity ?? int.MaxValue;

    public Scheduler Scheduler { get; private set; } = Scheduler.For(model, key);

    public int Count => Scheduler.Count;

    public DepartureLog Log => Scheduler.Log;

    /// <summary>The time since the busy period began; starting each at zero keeps the clock's precision.</summary>
    public double Now { get; private set; }

    /// <summary>The id that the next job will get, admitted or not.</summary>
    public long NextId { get; private set; }

    /// <summary>Lets time pass. The clock may be too coarse for a tiny gap, which then counts as none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(double gap) => AdvanceTo(Now + gap);

    /// <summary>Lets all that is due now happen, for when no more jobs arrive at this instant.</summary>
    public void FinishInstant() => AdvanceTo(Math.BitIncrement(Now));

    /// <summary>Serves every job present.</summary>
    public void Drain() => AdvanceTo(double.MaxValue);

    /// <summary>False if the job is refused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Arrive(double size, double patience)
    {
        var scheduler = Scheduler;
        long id = NextId++;
        if (scheduler.Count >= capacity)
        {
            return false;
        }

        Now = scheduler.Count == 0 ? 0 : Now;
        var job = new Job { Key = size, Arrival = Now, Size = size, Id = id };
        scheduler.Admit(job);
        scheduler.Impatience?.Watch(job, patience);
        return true;
    }

    /// <summary>Advances to and offers each of a block of jobs that never give up. Returns how many were admitted.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | Packs.Hot)]
    public int Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes)
    {
        double clock = Now;
        int admitted = Scheduler.Feed(gaps, sizes, capacity, NextId, ref clock);
        (Now, NextId) = (clock, NextId + gaps.Length);
        return admitted;
    }

    public Station Clone()
    {
        var clone = (Station)MemberwiseClone();
        clone.Scheduler = Scheduler.Clone();
        return clone;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdvanceTo(double until)
    {
        if (Scheduler.Impatience is { } impatience)
        {
            PassDeadlines(impatience, until);
        }

        RunTo(until);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunTo(double until)
    {
        if (until > Now)
        {
            Scheduler.Run(Now, until);
            Now = until;
        }
    }

    private void PassDeadlines(Impatience impatience, double until)
    {
        while (impatience.TryTakeDue(until, out var job))
        {
            if (impatience.IsWaiting(job.Id))
            {
                // Just past the deadline, so that a server that comes free on the dot still takes the job.
                RunTo(Math.BitIncrement(job.Key));
                if (impatience.TryGiveUp(job.Id))
                {
                    Scheduler.GiveUp(job, job.Key);
                }
            }
        }
    }
}
