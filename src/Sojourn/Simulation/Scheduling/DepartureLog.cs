using System.Runtime.CompilerServices;

namespace Sojourn.Simulation.Scheduling;

/// <summary>The departures since it was last cleared, in order of time.</summary>
internal sealed class DepartureLog
{
    private Departure[] entries = new Departure[64];

    public int Count { get; private set; }

    public ReadOnlySpan<Departure> Entries => entries.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time, double wait, double size, long id)
    {
        if (Count == entries.Length)
        {
            Array.Resize(ref entries, 2 * Count);
        }

        entries[Count++] = new Departure(time, wait, size, id);
    }

    /// <summary>Room for so many more departures, to be written in place and then counted by <see cref="Commit"/>.</summary>
    public ref Departure Reserve(int count)
    {
        if (Count + count >= entries.Length)
        {
            Array.Resize(ref entries, 2 * (Count + count));
        }

        return ref entries[Count];
    }

    public void Commit(int count) => Count += count;

    public void Clear() => Count = 0;
}
