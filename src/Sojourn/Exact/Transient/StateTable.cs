using System.Runtime.InteropServices;

namespace Sojourn.Exact.Transient;

/// <summary>Probabilities of states, each a short list of integers. Adding to a state that is already there allocates nothing.</summary>
internal sealed class StateTable
{
    private readonly Dictionary<Int128[], double> masses = new(Comparer.Instance);

    public int Count => masses.Count;

    public static StateTable Certain(ReadOnlySpan<Int128> state)
    {
        var table = new StateTable();
        table.Add(state, 1);
        return table;
    }

    public void Add(ReadOnlySpan<Int128> state, double mass) =>
        CollectionsMarshal.GetValueRefOrAddDefault(masses.GetAlternateLookup<ReadOnlySpan<Int128>>(), state, out _) += mass;

    public Dictionary<Int128[], double>.Enumerator GetEnumerator() => masses.GetEnumerator();

    private sealed class Comparer : IEqualityComparer<Int128[]>, IAlternateEqualityComparer<ReadOnlySpan<Int128>, Int128[]>
    {
        public static readonly Comparer Instance = new();

        public bool Equals(Int128[]? x, Int128[]? y) => Equals(x.AsSpan(), y!);

        public bool Equals(ReadOnlySpan<Int128> alternate, Int128[] other) => MemoryMarshal.AsBytes(alternate).SequenceEqual(MemoryMarshal.AsBytes(other.AsSpan()));

        public int GetHashCode(Int128[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<Int128> alternate)
        {
            ulong hash = 0;
            foreach (var entry in alternate)
            {
                hash = (ulong.RotateLeft(hash, 23) + (ulong)entry + 1) * 0x9E3779B97F4A7C15;
            }

            return (int)(hash >> 32);
        }

        public Int128[] Create(ReadOnlySpan<Int128> alternate) => alternate.ToArray();
    }
}
