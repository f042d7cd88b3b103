using System.Runtime.CompilerServices;
using Sojourn.Simulation.Sampling;

namespace Sojourn.Simulation.Scheduling;

/// <summary>The jobs present and the rule that serves them, in the cheapest structure that the rule allows.</summary>
internal abstract class Scheduler
{
    /// <summary>Sharing divides, so times that are equal on paper can differ by rounding. Within this fraction of the clock they are one instant.</summary>
    protected const double SharingTolerance = 1.0 / (1L << 42);

    public int Count { get; protected set; }

    /// <summary>The server time that restarts have thrown away.</summary>
    public double Wasted { get; set; }

    /// <summary>Shared with clones.</summary>
    public DepartureLog Log { get; } = new();

    /// <summary>Who is still waiting to start, if jobs can give up.</summary>
    public Impatience? Impatience { get; private set; }

    /// <summary>A new discipline registers here.</summary>
    public static Scheduler For(QueueModel model, StreamKey key)
    {
        int servers = model.Servers;
        bool impatient = model.Patience is not null && model.Discipline is not (Discipline.Ps or Discipline.Fb), simple = servers == 1 && !impatient;
        var preemption = model.Discipline switch
        {
            Discipline.LcfsRepeatIdentical => Preemption.Restart,
            Discipline.LcfsRepeatDifferent => Preemption.RestartWith(new Draws(model.Service, key.Open(Use.Scheduling))),
            _ => Preemption.Resume,
        };
        Scheduler scheduler = model.Discipline switch
        {
            Discipline.Fcfs => WithoutPreemption(new FifoLine()),
            Discipline.Lcfs => WithoutPreemption(new JobStack()),
            Discipline.Random => WithoutPreemption(new RandomLine(Draws.Uniforms(key.Open(Use.Scheduling)))),
            Discipline.Sjf => WithoutPreemption(new JobHeap<SmallestKey>()),
            Discipline.Srpt => simple ? new SrptScheduler(sizesCanTie: model.Trace is not null || model.Service.Atoms.Count > 0) : new PreemptiveScheduler<SmallestKey>(servers, preemption),
            Discipline.Ps => new SharingScheduler(servers),
            Discipline.Fb => servers == 1 ? new FbScheduler() : new ManyServerFbScheduler(servers),
            _ => simple ? new StackScheduler(preemption) : new PreemptiveScheduler<Newest>(servers, preemption),
        };
        scheduler.Impatience = impatient ? new Impatience() : null;
        return scheduler;

        Scheduler WithoutPreemption<TLine>(TLine line)
            where TLine : struct, IWaitingLine => simple ? new SingleServerScheduler<TLine>(line) : new NonPreemptiveScheduler<TLine>(servers, line);
    }

    /// <summary>Takes a job in, with its size for its key. It gets no server before the next <see cref="Run"/>, since more may arrive at this instant.</summary>
    public abstract void Admit(in Job job);

    /// <summary>Assigns servers at <paramref name="now"/> and serves up to a later time. Jobs due at that very time leave, and their servers stay free.</summary>
    public abstract void Run(double now, double until);

    /// <summary>What a station does with each of a block of patient jobs, in one loop. Returns how many were admitted.</summary>
    public virtual int Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock) =>
        FeedEach(gaps, sizes, capacity, firstId, ref clock);

    /// <summary>Draws afresh the sizes that the rule has not seen, which leaves the law of the future as it was. Only for rules that are blind to sizes.</summary>
    public virtual void Redraw(double now, SizeRedraw redraw)
    {
    }

    public Scheduler Clone()
    {
        var clone = (Scheduler)MemberwiseClone();
        clone.Impatience = Impatience?.Clone();
        clone.Detach();
        return clone;
    }

    /// <summary>A waiting job gives up. It stays in its line, marked, until it is reached or too many like it have gathered.</summary>
    public void GiveUp(in Job job, double time)
    {
        Count--;
        Log.Add(time, time - job.Arrival, Departure.GaveUp, job.Id);
        if (Impatience!.GoneCount > Count + 64)
        {
            DropWaiting(Impatience.Forget);
        }
    }

    /// <summary>Inlined into a sealed scheduler's <see cref="Feed"/>, its calls become direct and are inlined in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int FeedEach(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock)
    {
        double now = clock;
        int admitted = 0;
        for (int i = 0; i < gaps.Length; i++)
        {
            double until = now + gaps[i];
            if (until > now)
            {
                Run(now, until);
            }

            now = Unless(Count == 0, until);
            if (Count < capacity)
            {
                Admit(new Job { Key = sizes[i], Arrival = now, Size = sizes[i], Id = firstId + i });
                admitted++;
            }
        }

        clock = now;
        return admitted;
    }

    /// <summary>Replaces the arrays that a memberwise copy shares with its original.</summary>
    protected abstract void Detach();

    protected virtual void DropWaiting(Predicate<long> isGone)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Depart(in Job job, double time) => Depart(job, time, double.MaxNative(0, time - (job.Arrival + job.Size)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Depart(in Job job, double time, double wait)
    {
        Count--;
        Log.Add(time, wait, job.Size, job.Id);
    }

    /// <summary>Under sharing: a wait that is only rounding is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double SharedWait(in Job job, double time)
    {
        double wait = time - (job.Arrival + job.Size);
        return Unless(wait <= SharingTolerance * time, wait);
    }

    // Zero or the value, without a branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Unless(bool condition, double value) => BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & ((condition ? 1L : 0) - 1));
}
