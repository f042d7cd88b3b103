using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Runners;

/// <summary>
/// Eight FCFS queues, one to a vector lane, by the recursions of Lindley and of Kiefer and Wolfowitz. The state is how long
/// each server stays busy, kept sorted; a negative time is a server that has been idle that long.
/// </summary>
internal sealed class FcfsLanes(int servers, int? capacity)
{
    /// <summary>Past these a heap beats the sorted rows, and the admission history outgrows the cache.</summary>
    public const int MostServers = 256, MostWaitingPlaces = 4096;

    private const int Lanes = Packs.Lanes;

    private readonly int servers = servers;
    private readonly double[] busyFor = new double[servers * Lanes];
    private readonly AdmissionGate? gate = capacity is { } most ? new AdmissionGate(most - servers) : null;

    public double Workload(int lane) => Enumerable.Range(0, servers).Sum(server => Math.Max(0, busyFor[server * Lanes + lane]));

    /// <summary>Serves rows of jobs, and writes their waits.</summary>
    public void Serve(Span<double> gaps, Span<double> sizes, Span<double> waits) => Packs.Run(new OpenLoop(this, gaps, sizes), waits);

    /// <summary>
    /// The same where jobs can be refused or give up. <paramref name="served"/> holds each job's patience going in, and
    /// comes out as 1 for a job that is served and 0 otherwise. The wait of a job that gives up is its patience.
    /// </summary>
    public void Serve(Span<double> gaps, Span<double> sizes, Span<double> waits, Span<double> served) => Packs.Run(new LossyLoop(this, gaps, sizes, served), waits);

    // Replaces the first of the sorted times by a larger one, keeping them sorted without a branch, and lets `elapsed` pass.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Insert<T>(ref double busyFor, int lane, int servers, T elapsed, T added)
        where T : struct, IPack<T>
    {
        var current = added;
        int place = lane;
        for (int last = lane + (servers - 1) * Lanes; place < last; place += Lanes)
        {
            var next = T.Load(ref busyFor, place + Lanes) - elapsed;
            T.Min(current, next).Store(ref busyFor, place);
            current = T.Max(added, next);
        }

        current.Store(ref busyFor, place);
        return T.Load(ref busyFor, lane);
    }

    private readonly ref struct OpenLoop(FcfsLanes queues, Span<double> gaps, Span<double> sizes) : IPackLoop
    {
        private readonly Span<double> gaps = gaps, sizes = sizes;

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            ref double state = ref queues.busyFor[0];
            ref double gap = ref MemoryMarshal.GetReference(gaps);
            ref double size = ref MemoryMarshal.GetReference(sizes);
            ref double waits = ref MemoryMarshal.GetReference(block);
            int servers = queues.servers;
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T first = T.Load(ref state, lane), zero = T.Of(0);
                for (int i = lane; i < block.Length; i += Lanes)
                {
                    T elapsed = T.Load(ref gap, i), wait = T.Max(first - elapsed, zero);
                    wait.Store(ref waits, i);
                    first = wait + T.Load(ref size, i);
                    first = servers == 1 ? first : Insert(ref state, lane, servers, elapsed, first);
                }

                first.Store(ref state, lane);
            }
        }
    }

    private readonly ref struct LossyLoop(FcfsLanes queues, Span<double> gaps, Span<double> sizes, Span<double> served) : IPackLoop
    {
        private readonly Span<double> gaps = gaps, sizes = sizes, served = served;

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            ref double state = ref queues.busyFor[0];
            ref double gap = ref MemoryMarshal.GetReference(gaps);
            ref double size = ref MemoryMarshal.GetReference(sizes);
            ref double outcome = ref MemoryMarshal.GetReference(served);
            ref double waits = ref MemoryMarshal.GetReference(block);
            var (servers, gate) = (queues.servers, queues.gate);
            T zero = T.Of(0), one = T.Of(1);
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T first = T.Load(ref state, lane), clock = zero;
                for (int i = lane; i < block.Length; i += Lanes)
                {
                    T elapsed = T.Load(ref gap, i), wait = T.Max(first - elapsed, zero);
                    clock += elapsed;
                    T patience = gate is null ? T.Load(ref outcome, i) : zero;
                    var stays = gate is null ? T.IfGreater(wait, patience, zero, one) : gate.Admit(lane, clock, wait);
                    stays.Store(ref outcome, i);
                    T.IfGreater(stays, zero, wait, patience).Store(ref waits, i);
                    first = Insert(ref state, lane, servers, elapsed, wait + stays * T.Load(ref size, i));
                }

                gate?.EndBlock(lane, clock);
            }
        }
    }
}
