using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Models;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>Eight replicas of an FCFS queue in vector lanes: draw a block, serve it, tally it.</summary>
internal sealed class LaneRunner : Runner
{
    private const int Lanes = Packs.Lanes, Rows = 64;

    private readonly QueueModel model;
    private readonly JobSource source;
    private readonly FcfsLanes queues;
    private readonly ArrivalCursor[] cursors;
    private readonly double[] blocks = GC.AllocateArray<double>(6 * Rows * Lanes + Lanes, pinned: true);
    private readonly double[] sums = new double[4 * Lanes];
    private TallySet? tallies;

    public LaneRunner(QueueModel model, StreamKey key)
    {
        this.model = model;
        source = new JobSource(model, key);
        queues = FcfsLanes.For(model.Servers, model.Capacity);
        cursors = [.. Enumerable.Range(0, Lanes).Select(_ => source.Start())];
    }

    public override int Replicas => Lanes;

    public override double StepCost => 0.125;

    private bool IsLossy => model.Capacity is not null || model.Patience is not null;

    /// <summary>The recursion knows each job's wait, but not how many jobs are present; and it would let a job of size zero take no room.</summary>
    public static bool Covers(QueueModel model, IEnumerable<Figure> figures) =>
        model.Discipline == Discipline.Fcfs
        && (model.Capacity is null || (model.Capacity - model.Servers <= FcfsLanes.MostWaitingPlaces && model.Patience is null && model.Service.Cdf(0) == 0))
        && figures.All(TallySet.FollowsFromJobs);

    public override void Attach(TallySet tallies, bool warmingUp) => this.tallies = tallies;

    public override double Fullness(int replica) => model.Service.Mean is > 0 and < double.PositiveInfinity and var mean ? queues.Workload(replica) / mean : queues.Workload(replica);

    [MethodImpl(Packs.Hot)]
    public override void Advance(int steps, Budget budget)
    {
        var tallies = this.tallies!;
        var (sojourn, wait, slowdown) = (tallies[Quantity.Sojourn], tallies[Quantity.Wait], tallies[Quantity.Slowdown]);
        int aligned = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(blocks, 0) & 63) / sizeof(double);
        for (int left = steps; left > 0; left -= Rows)
        {
            int length = Math.Min(left, Rows) * Lanes;
            Span<double> gaps = Block(0), sizes = Block(1), waits = Block(2), served = IsLossy ? Block(3) : default, derived = Block(4), positive = Block(5);
            source.Fill(gaps, sizes, cursors);
            if (IsLossy)
            {
                source.Patience?.Fill(served);
                queues.Serve(gaps, sizes, waits, served);
            }
            else
            {
                queues.Serve(gaps, sizes, waits);
            }

            Packs.Run(new SojournLoop(gaps, sizes, waits, served, sums), derived);
            sojourn?.Add(derived, served);
            wait?.Add(waits, served);
            if (slowdown is not null)
            {
                Packs.Run(new SlowdownLoop(sizes, served, positive), derived);
                slowdown.Add(derived, positive);
            }

            Span<double> Block(int number) => blocks.AsSpan(aligned + number * Rows * Lanes, length);
        }

        for (int lane = 0; lane < Lanes; lane++)
        {
            double lost = steps - sums[3 * Lanes + lane];
            var path = new PathTotals { Arrived = steps, Elapsed = sums[lane], Waited = sums[Lanes + lane], Work = sums[2 * Lanes + lane] };
            (path.Refused, path.GaveUp) = model.Capacity is null ? (0, lost) : (lost, 0.0);
            tallies.AddTotals(path, model.Servers, lane);
        }

        Array.Clear(sums);
    }

    // Writes the sojourn times, and adds each lane's time, waits, work and served jobs to the four rows of sums.
    private readonly ref struct SojournLoop(Span<double> gaps, Span<double> sizes, Span<double> waits, Span<double> served, double[] sums) : IPackLoop
    {
        private readonly Span<double> gaps = gaps, sizes = sizes, waits = waits, served = served;

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            ref double totals = ref sums[0];
            ref double gap = ref MemoryMarshal.GetReference(gaps);
            ref double size = ref MemoryMarshal.GetReference(sizes);
            ref double wait = ref MemoryMarshal.GetReference(waits);
            ref double weight = ref MemoryMarshal.GetReference(served);
            ref double sojourn = ref MemoryMarshal.GetReference(block);
            bool allServed = served.IsEmpty;
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T elapsed = T.Load(ref totals, lane), waited = T.Load(ref totals, Lanes + lane), work = T.Load(ref totals, 2 * Lanes + lane), count = T.Load(ref totals, 3 * Lanes + lane);
                for (int i = lane; i < block.Length; i += Lanes)
                {
                    T w = T.Load(ref wait, i), s = T.Load(ref size, i), stays = allServed ? T.Of(1) : T.Load(ref weight, i);
                    (w + s).Store(ref sojourn, i);
                    elapsed += T.Load(ref gap, i);
                    waited += w;
                    work += s * stays;
                    count += stays;
                }

                elapsed.Store(ref totals, lane);
                waited.Store(ref totals, Lanes + lane);
                work.Store(ref totals, 2 * Lanes + lane);
                count.Store(ref totals, 3 * Lanes + lane);
            }
        }
    }

    // Turns sojourn times into slowdowns, and weighs only the served jobs of positive size.
    private readonly ref struct SlowdownLoop(Span<double> sizes, Span<double> served, Span<double> weights) : IPackLoop
    {
        private readonly Span<double> sizes = sizes, served = served, weights = weights;

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            T zero = T.Of(0), one = T.Of(1);
            for (int i = 0; i < block.Length; i += T.Count)
            {
                T size = T.Load(ref sizes[0], i), weight = T.IfGreater(size, zero, served.IsEmpty ? one : T.Load(ref served[0], i), zero);
                T.IfGreater(weight, zero, T.Load(ref block[0], i) / size, zero).Store(ref block[0], i);
                weight.Store(ref weights[0], i);
            }
        }
    }
}
