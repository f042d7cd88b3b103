using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sojourn.Simulation.Scheduling;

/// <summary>
/// A few dozen jobs by key, in an array that vector operations keep sorted: a short heap spends most of its time on
/// mispredicted branches, and this has none. Each key's last six bits name the job's slot, so keys that close may swap.
/// </summary>
internal ref struct NearestJobs
{
    /// <summary>The lengths of the three spans that it lives in.</summary>
    public const int Room = 64, KeyRoom = Room + 1;

    private const int Stride = 16;

    // Descending, so that the smallest is taken off the end. Before the first stands infinity, and after the last, zeros.
    private readonly ref double keys;
    private readonly ref Job slots;
    private readonly ref byte freeSlots;

    public NearestJobs(Span<double> keys, Span<Job> slots, Span<byte> freeSlots)
    {
        keys.Clear();
        keys[0] = double.PositiveInfinity;
        for (int slot = 0; slot < Room; slot++)
        {
            freeSlots[slot] = (byte)slot;
        }

        this.keys = ref keys[1];
        this.slots = ref MemoryMarshal.GetReference(slots);
        this.freeSlots = ref MemoryMarshal.GetReference(freeSlots);
    }

    public nint Count { get; private set; }

    public readonly ref Job Smallest => ref Unsafe.Add(ref slots, SmallestSlot);

    private readonly nint SmallestSlot => (nint)Unsafe.As<double, long>(ref Unsafe.Add(ref keys, Count - 1)) & (Room - 1);

    /// <summary>There must be room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double key, double arrival, double size, long id)
    {
        nint slot = Unsafe.Add(ref freeSlots, Count);
        ref var job = ref Unsafe.Add(ref slots, slot);
        (job.Key, job.Arrival, job.Size, job.Id) = (key, arrival, size, id);
        var added = new Vector<double>(BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(key) & -Room) | slot));
        for (nint start = Count & -Stride; start >= 0; start -= Stride)
        {
            for (int i = Stride - Vector<double>.Count; i >= 0; i -= Vector<double>.Count)
            {
                ref double here = ref Unsafe.Add(ref keys, start + i);
                Vector.MaxNative(Vector.LoadUnsafe(ref here), Vector.MinNative(Vector.LoadUnsafe(ref Unsafe.Subtract(ref here, 1)), added)).StoreUnsafe(ref here);
            }
        }

        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveSmallest()
    {
        Unsafe.Add(ref freeSlots, Count - 1) = (byte)SmallestSlot;
        Unsafe.Add(ref keys, --Count) = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveAllTo(ref JobHeap<SmallestKey> heap)
    {
        for (; Count > 0; RemoveSmallest())
        {
            heap.Add(Smallest);
        }
    }
}
