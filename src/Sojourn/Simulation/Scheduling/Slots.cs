using System.Runtime.CompilerServices;

namespace Sojourn.Simulation.Scheduling;

/// <summary>Values in reusable numbered slots, so that structures can link them without allocating.</summary>
internal struct Slots<T>()
    where T : struct
{
    private T[] values = new T[8];
    private int[] freed = new int[8];
    private int freedCount;
    private int used;

    public readonly ref T this[int slot] => ref values[slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(in T value)
    {
        int slot = freedCount > 0 ? freed[--freedCount] : used++;
        if (slot == values.Length)
        {
            Array.Resize(ref values, 2 * slot);
            Array.Resize(ref freed, 2 * slot);
        }

        values[slot] = value;
        return slot;
    }

    public void Free(int slot) => freed[freedCount++] = slot;

    public void Detach() => (values, freed) = ([.. values], [.. freed]);
}
