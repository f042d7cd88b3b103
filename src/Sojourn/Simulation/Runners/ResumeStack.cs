using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Scheduling;

namespace Sojourn.Simulation.Runners;

/// <summary>
/// LCFS-resume on one server without a single unpredictable branch. Sum size − gap over the jobs: a job leaves when that walk
/// first returns to where it stood at the job's arrival, and has then waited for exactly the sizes that came in between.
/// </summary>
/// <param name="exactTies">Whether times are whole numbers, so that a return to the very level counts. Sizes must then be positive.</param>
internal sealed class ResumeStack(bool exactTies)
{
    // The bottom entry lies below every level, and so never leaves.
    private Entry[] stack = [new Entry { Level = long.MinValue }];
    private Departure[] departures = [];
    private double walk, work;
    private int sinceRebase;

    public int Count { get; private set; }

    /// <summary>Takes at most 1,024 jobs. Of the departures, only the waits and sizes are set.</summary>
    [MethodImpl(Packs.Hot), SkipLocalsInit]
    public ReadOnlySpan<Departure> Serve(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes)
    {
        Prepare(gaps.Length);
        Span<Entry> arrivals = stackalloc Entry[gaps.Length];
        double level = walk, sum = work;
        for (int i = 0; i < arrivals.Length; i++)
        {
            ref var entry = ref arrivals[i];
            level -= gaps[i];
            (entry.Level, entry.WorkBefore, entry.Size) = (Ordered(level), sum, sizes[i]);
            level += sizes[i];
            entry.WorkAfter = sum += sizes[i];
        }

        // Each turn writes both a departure and a push; the pointers then move so that only the right one stays.
        ref var top = ref stack[Count];
        ref var next = ref MemoryMarshal.GetReference(arrivals);
        ref var end = ref Unsafe.Add(ref next, arrivals.Length);
        ref var departure = ref departures[0];
        for (long tie = exactTies ? 1 : 0; Unsafe.IsAddressLessThan(ref next, ref end);)
        {
            nint leaves = top.Level > next.Level - tie ? 1 : 0;
            departure = new Departure(0, next.WorkBefore - top.WorkAfter, top.Size, 0);
            Unsafe.Add(ref top, 1) = next;
            departure = ref Unsafe.Add(ref departure, leaves);
            top = ref Unsafe.Add(ref top, 1 - 2 * leaves);
            next = ref Unsafe.Add(ref next, 1 - leaves);
        }

        int departed = (int)(Unsafe.ByteOffset(ref departures[0], ref departure) / Unsafe.SizeOf<Departure>());
        (walk, work, Count) = (level, sum, Count + gaps.Length - departed);
        return departures.AsSpan(0, departed);
    }

    // Bits that sort as the numbers do, negative ones included; the mapping is its own inverse.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Ordered(double level) => Flip(BitConverter.DoubleToInt64Bits(level));

    private static long Flip(long bits) => bits ^ ((bits >> 63) >>> 1);

    // Makes room, and moves both sums back to zero as often as is cheap, so that they keep their precision.
    private void Prepare(int arriving)
    {
        if (stack.Length < Count + arriving + 2)
        {
            Array.Resize(ref stack, 2 * Count + arriving + 2);
            departures = new Departure[stack.Length];
        }

        if ((sinceRebase += arriving) < 8 * Count)
        {
            return;
        }

        foreach (ref var entry in stack.AsSpan(1, Count))
        {
            entry.Level = Ordered(BitConverter.Int64BitsToDouble(Flip(entry.Level)) - walk);
            entry.WorkAfter -= work;
        }

        (walk, work, sinceRebase) = (0, 0, 0);
    }

    private struct Entry
    {
        public long Level;
        public double WorkBefore;
        public double WorkAfter;
        public double Size;
    }
}
