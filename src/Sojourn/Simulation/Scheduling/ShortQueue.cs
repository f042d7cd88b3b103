using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sojourn.Simulation.Scheduling;

/// <summary>
/// A few dozen jobs by key, in an array that vector operations keep sorted: a short heap spends most of its time on
/// mispredicted branches, and this has none. Each key's last six bits name the job's slot, so keys that close may swap.
/// The caller keeps the count, so that it can stay in a register.
/// </summary>
internal struct ShortQueue
{
    /// <summary>It holds fewer than this.</summary>
    public const int Room = 64;

    private const int Stride = 16;

    // Descending from place 1, so that the smallest is taken off the end. Before the first stands infinity, which names slot 0, and after the last, zeros.
    private Keys keys;
    private Jobs slots;
    private FreeSlots freeSlots;

    public static int Bytes => Unsafe.SizeOf<ShortQueue>() + 64;

    /// <summary>Places the queue in stack memory so that its sorted keys start on a cache line; stores that straddle two are slow to read back.</summary>
    public static unsafe ref ShortQueue In(Span<byte> memory) =>
        ref Unsafe.As<byte, ShortQueue>(ref memory[(int)(-((nint)Unsafe.AsPointer(ref memory[0]) + sizeof(double)) & 63)]);

    public void TakeOver(ref JobHeap<SmallestKey> heap)
    {
        keys = default;
        (keys[0], slots[0].Key) = (double.PositiveInfinity, double.PositiveInfinity);
        for (int slot = 0; slot < Room; slot++)
        {
            freeSlots[slot] = (byte)(slot + 1);
        }

        int count = 0;
        foreach (ref var job in heap.Jobs)
        {
            Add(count++, job.Key, job.Arrival, job.Size, job.Id);
        }

        heap.Keep(0);
    }

    public void HandBack(ref JobHeap<SmallestKey> heap, nint count)
    {
        for (; count > 0; count--)
        {
            heap.Add(Smallest(count));
        }
    }

    /// <summary>If there is none, a job whose key is infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining), UnscopedRef]
    public ref Job Smallest(nint count) => ref Unsafe.Add(ref slots[0], SmallestSlot(count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveSmallest(nint count)
    {
        Unsafe.Add(ref freeSlots[0], count - 1) = (byte)SmallestSlot(count);
        Unsafe.Add(ref keys[0], count) = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(nint count, double key, double arrival, double size, long id)
    {
        nint slot = Unsafe.Add(ref freeSlots[0], count);
        ref var job = ref Unsafe.Add(ref slots[0], slot);
        job.Key = key;
        job.Arrival = arrival;
        job.Size = size;
        job.Id = id;
        var added = Vector.AsVectorDouble((Vector.AsVectorInt64(new Vector<double>(key)) & new Vector<long>(-Room)) | new Vector<long>(slot));
        for (nint start = count & -Stride; start >= 0; start -= Stride)
        {
            for (int i = Stride - Vector<double>.Count; i >= 0; i -= Vector<double>.Count)
            {
                ref double before = ref Unsafe.Add(ref keys[0], start + i);
                Vector.MaxNative(Vector.LoadUnsafe(ref before, 1), Vector.MinNative(Vector.LoadUnsafe(ref before), added)).StoreUnsafe(ref before, 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint SmallestSlot(nint count) => (nint)Unsafe.As<double, long>(ref Unsafe.Add(ref keys[0], count)) & (Room - 1);

    [InlineArray(Room + 1)]
    private struct Keys
    {
        private double first;
    }

    [InlineArray(Room)]
    private struct Jobs
    {
        private Job first;
    }

    [InlineArray(Room)]
    private struct FreeSlots
    {
        private byte first;
    }
}
