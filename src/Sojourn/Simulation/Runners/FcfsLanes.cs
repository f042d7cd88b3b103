using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Runners;

/// <summary>Eight FCFS queues, one to a vector lane, by the recursions of Lindley and of Kiefer and Wolfowitz.</summary>
internal abstract class FcfsLanes
{
    /// <summary>Past this the admission history outgrows the cache.</summary>
    public const int MostWaitingPlaces = 4096;

    // Past this a heap beats sorted rows.
    private const int MostSorted = 127;

    public static FcfsLanes For(int servers, int? capacity)
    {
        var gate = capacity is { } most ? new AdmissionGate(most - servers) : null;
        return servers <= MostSorted ? new FcfsLanes<SortedServers>(new(servers), gate) : new FcfsLanes<HeapedServers>(new(servers), gate);
    }

    public abstract double Workload(int lane);

    /// <summary>Serves rows of jobs, and writes their waits.</summary>
    public abstract void Serve(Span<double> gaps, Span<double> sizes, Span<double> waits);

    /// <summary>
    /// The same where jobs can be refused or give up. <paramref name="served"/> holds each job's patience going in, and
    /// comes out as 1 for a job that is served and 0 otherwise. The wait of a job that gives up is its patience.
    /// </summary>
    public abstract void Serve(Span<double> gaps, Span<double> sizes, Span<double> waits, Span<double> served);
}

internal sealed class FcfsLanes<TServers>(TServers servers, AdmissionGate? gate) : FcfsLanes
    where TServers : struct, IServerRows
{
    private const int Lanes = Packs.Lanes;

    public override double Workload(int lane) => servers.Workload(lane);

    public override void Serve(Span<double> gaps, Span<double> sizes, Span<double> waits) => Packs.Run(new OpenLoop(servers, gaps, sizes), waits);

    public override void Serve(Span<double> gaps, Span<double> sizes, Span<double> waits, Span<double> served) => Packs.Run(new LossyLoop(servers, gate, gaps, sizes, served), waits);

    private readonly ref struct OpenLoop(TServers rows, Span<double> gaps, Span<double> sizes) : IPackLoop
    {
        private readonly Span<double> gaps = gaps, sizes = sizes;

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            ref double gap = ref MemoryMarshal.GetReference(gaps);
            ref double size = ref MemoryMarshal.GetReference(sizes);
            ref double waits = ref MemoryMarshal.GetReference(block);
            var servers = rows;
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T first = servers.First<T>(lane), zero = T.Of(0);
                for (int i = lane; i < block.Length; i += Lanes)
                {
                    T elapsed = T.Load(ref gap, i), wait = T.Max(first - elapsed, zero);
                    wait.Store(ref waits, i);
                    first = servers.Replace(lane, elapsed, wait + T.Load(ref size, i));
                }
            }
        }
    }

    private readonly ref struct LossyLoop(TServers rows, AdmissionGate? gate, Span<double> gaps, Span<double> sizes, Span<double> served) : IPackLoop
    {
        private readonly Span<double> gaps = gaps, sizes = sizes, served = served;

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            ref double gap = ref MemoryMarshal.GetReference(gaps);
            ref double size = ref MemoryMarshal.GetReference(sizes);
            ref double outcome = ref MemoryMarshal.GetReference(served);
            ref double waits = ref MemoryMarshal.GetReference(block);
            var servers = rows;
            T zero = T.Of(0), one = T.Of(1);
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T first = servers.First<T>(lane), clock = zero;
                for (int i = lane; i < block.Length; i += Lanes)
                {
                    T elapsed = T.Load(ref gap, i), wait = T.Max(first - elapsed, zero);
                    clock += elapsed;
                    T patience = gate is null ? T.Load(ref outcome, i) : zero;
                    var stays = gate is null ? T.IfGreater(wait, patience, zero, one) : gate.Admit(lane, clock, wait);
                    stays.Store(ref outcome, i);
                    T.IfGreater(stays, zero, wait, patience).Store(ref waits, i);
                    first = servers.Replace(lane, elapsed, wait + stays * T.Load(ref size, i));
                }

                gate?.EndBlock(lane, clock);
            }
        }
    }
}
