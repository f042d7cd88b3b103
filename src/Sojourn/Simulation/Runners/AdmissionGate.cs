using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Runners;

/// <summary>
/// The capacity of eight FCFS queues. Jobs start in order of arrival, so with m waiting places a job fits exactly when it
/// need not wait, or the m-th admitted job before it has started. Each lane keeps those m starting times in a ring.
/// </summary>
internal sealed class AdmissionGate(int places)
{
    private const int Lanes = Packs.Lanes;

    // Up to here, shifting a whole ring with vector operations beats stepping through the lanes.
    private const int MostShifted = 24;

    private readonly double[] starts = new double[Math.Max(1, places) * Lanes];
    private readonly double[] origins = new double[Lanes];
    private readonly double[] oldest = new double[Lanes];
    private readonly double[] scratch = new double[2 * Lanes];
    private readonly int[] heads = [.. Enumerable.Range(0, Lanes)];
    private int blocks;

    /// <summary>1 in each lane whose job fits, else 0. The clock counts from the start of the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Admit<T>(int lane, T clock, T wait)
        where T : struct, IPack<T>
    {
        T zero = T.Of(0), one = T.Of(1), now = clock + T.Load(ref origins[0], lane);
        if (places == 0)
        {
            return T.IfGreater(wait, zero, zero, one);
        }

        ref double ring = ref starts[0];
        var fits = T.IfGreater(wait, zero, T.IfGreater(places <= MostShifted ? T.Load(ref ring, lane) : T.Load(ref oldest[0], lane), now, zero, one), one);
        if (places <= MostShifted)
        {
            var newer = now + wait;
            for (int place = lane + (places - 1) * Lanes; place >= 0; place -= Lanes)
            {
                var start = T.Load(ref ring, place);
                T.IfGreater(fits, zero, newer, start).Store(ref ring, place);
                newer = start;
            }
        }
        else
        {
            fits.Store(ref scratch[0], lane);
            (now + wait).Store(ref scratch[0], Lanes + lane);
            Step(lane, lane + T.Count);
        }

        return fits;
    }

    /// <summary>Carries the clock over to the next block, now and then moving its zero so that it keeps its precision.</summary>
    public void EndBlock<T>(int lane, T clock)
        where T : struct, IPack<T>
    {
        var origin = clock + T.Load(ref origins[0], lane);
        if (blocks % 64 == 0)
        {
            for (int place = lane; place < starts.Length; place += Lanes)
            {
                (T.Load(ref starts[0], place) - origin).Store(ref starts[0], place);
            }

            (T.Load(ref oldest[0], lane) - origin).Store(ref oldest[0], lane);
            origin = T.Of(0);
        }

        origin.Store(ref origins[0], lane);
        blocks += lane + T.Count == Lanes ? 1 : 0;
    }

    [MethodImpl(Packs.Hot)]
    private void Step(int fromLane, int toLane)
    {
        double[] ring = starts, decided = scratch;
        for (int lane = fromLane; lane < toLane; lane++)
        {
            if (decided[lane] > 0)
            {
                int head = heads[lane];
                ring[head] = decided[Lanes + lane];
                head += Lanes;
                heads[lane] = head -= ring.Length & ~((head - ring.Length) >> 31);
                oldest[lane] = ring[head];
            }
        }
    }
}
