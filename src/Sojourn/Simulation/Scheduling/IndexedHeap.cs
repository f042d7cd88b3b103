namespace Sojourn.Simulation.Scheduling;

/// <summary>A min-heap of small integer handles, any of which can be removed.</summary>
internal sealed class IndexedHeap
{
    private Entry[] entries = new Entry[8];
    private int[] places = new int[8];

    public int Count { get; private set; }

    public int Top => entries[0].Handle;

    public double TopKey => Count > 0 ? entries[0].Key : double.PositiveInfinity;

    public int HandleAt(int place) => entries[place].Handle;

    public void Add(int handle, double key, long tieBreak = 0)
    {
        if (Count == entries.Length)
        {
            Array.Resize(ref entries, 2 * Count);
        }

        if (handle >= places.Length)
        {
            Array.Resize(ref places, 2 * handle);
        }

        Settle(Count++, new Entry(key, tieBreak, handle));
    }

    public void Remove(int handle)
    {
        int place = places[handle];
        if (place < --Count)
        {
            Settle(place, entries[Count]);
        }
    }

    public IndexedHeap Clone() => new() { entries = [.. entries], places = [.. places], Count = Count };

    private void Settle(int place, Entry entry)
    {
        while (place > 0 && entry.Precedes(entries[(place - 1) / 2]))
        {
            Put(place, entries[(place - 1) / 2]);
            place = (place - 1) / 2;
        }

        for (int child = 2 * place + 1; child < Count; child = 2 * place + 1)
        {
            child += child + 1 < Count && entries[child + 1].Precedes(entries[child]) ? 1 : 0;
            if (!entries[child].Precedes(entry))
            {
                break;
            }

            Put(place, entries[child]);
            place = child;
        }

        Put(place, entry);
    }

    private void Put(int place, in Entry entry)
    {
        entries[place] = entry;
        places[entry.Handle] = place;
    }

    private readonly record struct Entry(double Key, long TieBreak, int Handle)
    {
        public bool Precedes(in Entry other) => Key < other.Key || (Key == other.Key && TieBreak < other.TieBreak);
    }
}
