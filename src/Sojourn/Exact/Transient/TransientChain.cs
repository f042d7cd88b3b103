using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Transient;

/// <summary>
/// The moves of an FCFS queue with discrete laws. A state is a tally, for the caller's use, and then how long from now each job
/// present leaves, latest first. The first k of those are when the servers come free, and often no more need be kept.
/// </summary>
/// <remarks>
/// Times are in half ticks. An odd one marks a job of size zero, which leaves only once servers are assigned, after the
/// arrivals of its instant.
/// </remarks>
internal sealed class TransientChain
{
    /// <summary>The most moves of one state by one value, a long state counting for more: about a second.</summary>
    public const double WorkLimit = 2e7;

    /// <summary>The most states at one step.</summary>
    public const int MostStates = 500_000;

    // A state this unlikely is dropped, and its mass is counted as error.
    private const double Negligible = 1e-40;

    private readonly CancellationToken cancellationToken;
    private readonly int capacity;
    private Int128[] scratch = new Int128[16];
    private double work;

    public TransientChain(Question question)
    {
        var (model, time) = (question.Original, question.Options.AtTime ?? 0);
        var (gaps, sizes) = (model.Arrivals.Gaps!.Atoms, model.Service.Atoms);
        (Servers, capacity, Batch, cancellationToken) = (model.Servers, model.Capacity ?? int.MaxValue, model.Batch, question.CancellationToken);
        Spend(100.0 * (gaps.Count + sizes.Count));
        var clock = new Clock([time, .. gaps.Values], sizes.Values, model.Speed);
        (HalfTick, Horizon) = (clock.Tick / 2, 2 * clock.OfTime(time));
        Gaps = [.. gaps.Values.Zip(gaps.Masses, (gap, mass) => (2 * clock.OfTime(gap), mass))];
        Sizes = [.. sizes.Values.Zip(sizes.Masses, (size, mass) => (2 * clock.OfSize(size), mass))];
    }

    public int Servers { get; }

    public Batch Batch { get; }

    public bool HasCapacity => capacity < int.MaxValue;

    public (Int128 Length, double Mass)[] Gaps { get; }

    public (Int128 Length, double Mass)[] Sizes { get; }

    /// <summary>The time asked about, if one is.</summary>
    public Int128 Horizon { get; }

    /// <summary>The total mass of the states dropped as negligible.</summary>
    public double Dropped { get; private set; }

    private double HalfTick { get; }

    /// <summary>How many of the state's jobs are still there after so long.</summary>
    public static int Remaining(ReadOnlySpan<Int128> state, Int128 after)
    {
        int count = state.Length - 1;
        while (count > 0 && state[count] <= after)
        {
            count--;
        }

        return count;
    }

    public double Seconds(Int128 time) => (double)(time & ~Int128.One) * HalfTick;

    /// <summary>How long a job that arrives now waits.</summary>
    public Int128 Wait(ReadOnlySpan<Int128> state) => state.Length > Servers ? state[Servers] & ~Int128.One : 0;

    public bool IsFull(ReadOnlySpan<Int128> state) => state.Length > capacity;

    /// <summary>The chance that a batch which has brought so many jobs brings another.</summary>
    public double Continues(long brought) => Batch.Sizes is null ? Batch.Continuation : Batch.Survival(brought) / Batch.Survival(brought - 1);

    /// <summary>Its complement, without a subtraction.</summary>
    public double Ends(long brought) => Batch.Sizes is null ? 1 / Batch.Mean : Batch.Probability(brought) / Batch.Survival(brought - 1);

    /// <summary>The state so much later, if nobody arrives. It is valid until the next move.</summary>
    public Span<Int128> Elapse(ReadOnlySpan<Int128> state, Int128 gap)
    {
        var next = Scratch(Remaining(state, gap) + 1);
        next[0] = state[0];
        for (int i = 1; i < next.Length; i++)
        {
            next[i] = state[i] - gap;
        }

        return next;
    }

    /// <summary>The state once a job of this size has joined. It is valid until the next move.</summary>
    public Span<Int128> Admit(ReadOnlySpan<Int128> state, Int128 size)
    {
        var leaves = Wait(state) + (size == 0 ? 1 : size);
        var next = Scratch(state.Length + 1);
        int place = Remaining(state, leaves) + 1;
        state[..place].CopyTo(next);
        state[place..].CopyTo(next[(place + 1)..]);
        next[place] = leaves;
        return next;
    }

    /// <summary>Adds to a state's probability, unless the addition is negligible.</summary>
    public void Keep(StateTable table, ReadOnlySpan<Int128> state, double mass)
    {
        if (mass < Negligible)
        {
            Dropped += mass;
            return;
        }

        table.Add(state, mass);
        if (table.Count > MostStates)
        {
            throw TooLarge();
        }
    }

    /// <summary>Runs a step, and gives up at once if the rest would pass the limit at its cost, or at the pace so far.</summary>
    public void Pace(Action step, double stepsLeft, double shareDone = 1)
    {
        double before = work;
        Spend(8);
        step();
        if (work + (work - before) * stepsLeft > WorkLimit || work > shareDone * WorkLimit)
        {
            throw TooLarge();
        }
    }

    public void Spend(double moves)
    {
        cancellationToken.ThrowIfCancellationRequested();
        work += moves;
        if (work > WorkLimit)
        {
            throw TooLarge();
        }
    }

    private static AccuracyException TooLarge() => new($"dynamic programming would pass its limit of {WorkLimit:N0} moves or {MostStates:N0} states");

    private Span<Int128> Scratch(int length)
    {
        Spend(1 + length / 8.0);
        scratch = scratch.Length < length ? new Int128[2 * length] : scratch;
        return scratch.AsSpan(0, length);
    }
}
