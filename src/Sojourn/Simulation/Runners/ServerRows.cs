using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Runners;

/// <summary>How long each server of eight queues stays busy. A negative time is a server that has been idle that long.</summary>
internal interface IServerRows
{
    /// <summary>The least time in each lane.</summary>
    T First<T>(int lane)
        where T : struct, IPack<T>;

    /// <summary>Lets time pass, replaces the least time by a larger one, and returns the new least.</summary>
    T Replace<T>(int lane, T elapsed, T added)
        where T : struct, IPack<T>;

    /// <summary>The work that one lane's servers hold.</summary>
    double Workload(int lane);
}

/// <summary>The times in sorted rows, kept so without a branch: a few vector operations for each server.</summary>
internal readonly struct SortedServers(int servers) : IServerRows
{
    private const int Lanes = Packs.Lanes;

    private readonly double[] busyFor = new double[servers * Lanes];

    public T First<T>(int lane)
        where T : struct, IPack<T> => T.Load(ref busyFor[0], lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Replace<T>(int lane, T elapsed, T added)
        where T : struct, IPack<T>
    {
        ref double rows = ref busyFor[0];
        if (busyFor.Length == Lanes)
        {
            added.Store(ref rows, lane);
            return added;
        }

        var current = added;
        int place = lane;
        for (int last = lane + busyFor.Length - Lanes; place < last; place += Lanes)
        {
            var next = T.Load(ref rows, place + Lanes) - elapsed;
            T.Min(current, next).Store(ref rows, place);
            current = T.Max(added, next);
        }

        current.Store(ref rows, place);
        return T.Load(ref rows, lane);
    }

    public double Workload(int lane)
    {
        double work = 0;
        for (int place = lane; place < busyFor.Length; place += Lanes)
        {
            work += Math.Max(0, busyFor[place]);
        }

        return work;
    }
}

/// <summary>The times in a heap for each lane, against a clock. The heaps are sifted level by level together, so that their loads overlap.</summary>
internal readonly struct HeapedServers : IServerRows
{
    private const int Lanes = Packs.Lanes;

    private readonly int servers, levels, stride;

    // Each heap counts from 1, and is filled up to a whole level with servers that never come free.
    private readonly double[] freeAt;
    private readonly double[] clocks = new double[Lanes], row = new double[Lanes];
    private readonly int[] sinceRebase = new int[Lanes];

    public HeapedServers(int servers)
    {
        (this.servers, levels) = (servers, int.Log2(servers));
        stride = (2 << levels) + Lanes;
        freeAt = new double[Lanes * stride];
        for (int lane = 0; lane < Lanes; lane++)
        {
            freeAt.AsSpan(lane * stride, stride)[(servers + 1)..].Fill(double.PositiveInfinity);
        }
    }

    public T First<T>(int lane)
        where T : struct, IPack<T> => T.Load(ref row[0], lane) - T.Load(ref clocks[0], lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Replace<T>(int lane, T elapsed, T added)
        where T : struct, IPack<T>
    {
        var clock = T.Load(ref clocks[0], lane) + elapsed;
        clock.Store(ref clocks[0], lane);
        (clock + added).Store(ref row[0], lane);
        Sift(lane, lane + T.Count);
        return First<T>(lane);
    }

    [MethodImpl(Packs.Hot)]
    public double Workload(int lane)
    {
        double work = 0, clock = clocks[lane];
        foreach (double time in freeAt.AsSpan(lane * stride + 1, servers))
        {
            work += double.MaxNative(0, time - clock);
        }

        return work;
    }

    // Takes the new times from `row`, and leaves each heap's least there.
    [MethodImpl(Packs.Hot), SkipLocalsInit]
    private void Sift(int fromLane, int toLane)
    {
        Span<nint> gaps = stackalloc nint[Lanes];
        gaps.Fill(1);
        ref double heaps = ref freeAt[0];
        ref double carried = ref row[0];
        for (int level = 0; level < levels; level++)
        {
            for (nint lane = fromLane; lane < toLane; lane++)
            {
                ref double heap = ref Unsafe.Add(ref heaps, lane * stride);
                ref nint gap = ref Unsafe.Add(ref gaps[0], lane);
                double left = Unsafe.Add(ref heap, 2 * gap), right = Unsafe.Add(ref heap, 2 * gap + 1), child = double.MinNative(left, right), time = Unsafe.Add(ref carried, lane);
                Unsafe.Add(ref heap, gap) = double.MinNative(time, child);
                Unsafe.Add(ref carried, lane) = double.MaxNative(time, child);
                gap = 2 * gap + (left > right ? 1 : 0);
            }
        }

        for (int lane = fromLane; lane < toLane; lane++)
        {
            freeAt[lane * stride + gaps[lane]] = row[lane];
            if (++sinceRebase[lane] == 8 * servers)
            {
                Rebase(lane);
            }

            row[lane] = freeAt[lane * stride + 1];
        }
    }

    // Moves the clock back to zero, so that it keeps its precision.
    private void Rebase(int lane)
    {
        foreach (ref double time in freeAt.AsSpan(lane * stride + 1, servers))
        {
            time -= clocks[lane];
        }

        (clocks[lane], sinceRebase[lane]) = (0, 0);
    }
}
