using System.Runtime.CompilerServices;
using Sojourn.Models;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Sampling;

/// <summary>Where one path stands in its arrival process. It is copied when a path is, while the random numbers stay shared.</summary>
internal struct ArrivalCursor
{
    public int Phase;
    public double BatchLeft;
}

/// <summary>Draws a model's jobs. A batch is a run of jobs with gaps of zero.</summary>
internal sealed class JobSource
{
    private readonly Draws gaps;
    private readonly Draws? batches;
    private readonly Draws? thinning;
    private readonly PhaseWalk? phases;
    private readonly double keptShare;

    /// <summary>With <paramref name="thinnedFrom"/>, Poisson arrivals are drawn at that higher rate, and each is kept or dropped with its size.</summary>
    public JobSource(QueueModel model, StreamKey key, double? thinnedFrom = null)
    {
        var gapLaw = thinnedFrom is { } rate ? Law.Exponential(1 / rate) : model.Arrivals.Gaps;
        phases = gapLaw is null ? new PhaseWalk((MarkovianArrivals)model.Arrivals, Draws.Uniforms(key.Open(Use.Phases))) : null;
        gaps = new Draws(gapLaw ?? Law.Exponential(1), key.Open(Use.Gaps));
        Sizes = new Draws(model.Service, key.Open(Use.Sizes));
        Patience = model.Patience is null ? null : new Draws(model.Patience, key.Open(Use.Patience));
        batches = model.Batch.IsSingle ? null : new Draws(Sampler.For(model.Batch), key.Open(Use.Batches));
        thinning = thinnedFrom is null ? null : Draws.Uniforms(key.Open(Use.Thinning));
        keptShare = model.Arrivals.Rate / thinnedFrom ?? 1;
    }

    public Draws Sizes { get; }

    public Draws? Patience { get; }

    /// <summary>Goes on with the random numbers of another key.</summary>
    public void Restart(StreamKey key)
    {
        foreach (var draws in (ReadOnlySpan<Draws?>)[gaps, batches, thinning, phases?.Uniforms, Sizes, Patience])
        {
            draws?.Restart(key);
        }
    }

    public ArrivalCursor Start() => new() { Phase = phases?.Start() ?? 0 };

    public double NextPatience() => Patience?.Next() ?? double.PositiveInfinity;

    public double NextGap(ref ArrivalCursor cursor)
    {
        if (cursor.BatchLeft > 0)
        {
            cursor.BatchLeft--;
            return 0;
        }

        cursor.BatchLeft = batches is null ? 0 : Math.Ceiling(batches.Next()) - 1;
        double gap = phases?.NextGap(ref cursor.Phase, gaps) ?? gaps.Next();
        while (thinning?.Next() > keptShare)
        {
            gap += gaps.Next();
            Sizes.Next();
        }

        return gap;
    }

    /// <summary>Draws a job for each of the gaps, which are whole rows, dealt in turn to one path or to eight. Returns how many.</summary>
    public int Fill(Span<double> gapBlock, Span<double> sizeBlock, Span<ArrivalCursor> cursors)
    {
        sizeBlock = sizeBlock[..gapBlock.Length];
        FillGaps(gapBlock, cursors, scratch: sizeBlock);
        Sizes.Fill(sizeBlock);
        return gapBlock.Length;
    }

    [MethodImpl(Packs.Hot)]
    private void FillGaps(Span<double> block, Span<ArrivalCursor> cursors, Span<double> scratch)
    {
        int lastPath = cursors.Length - 1;
        if (phases is not null)
        {
            for (int i = 0; i < block.Length; i++)
            {
                block[i] = NextGap(ref cursors[i & lastPath]);
            }

            return;
        }

        gaps.Fill(block);
        if (batches is null)
        {
            return;
        }

        // A gap and a batch size are drawn for every job, and used only by the first of a batch: cheaper than branching.
        batches.Fill(scratch);
        if (cursors.Length == Packs.Lanes)
        {
            Packs.Run(new BatchLoop(cursors, scratch), block);
            return;
        }

        double left = cursors[0].BatchLeft;
        for (int i = 0; i < block.Length; i++)
        {
            (block[i], left) = left > 0 ? (0, left - 1) : (block[i], scratch[i] - 1);
        }

        cursors[0].BatchLeft = left;
    }

    // Counting a drawn size down past zero takes as many jobs as its ceiling.
    private readonly ref struct BatchLoop(Span<ArrivalCursor> cursors, Span<double> batchSizes) : IPackLoop
    {
        private readonly Span<ArrivalCursor> cursors = cursors;
        private readonly Span<double> batchSizes = batchSizes;

        [MethodImpl(Packs.Hot)]
        public void Run<T>(Span<double> block)
            where T : struct, IPack<T>
        {
            Span<double> lefts = stackalloc double[Packs.Lanes];
            for (int lane = 0; lane < Packs.Lanes; lane++)
            {
                lefts[lane] = cursors[lane].BatchLeft;
            }

            T zero = T.Of(0), one = T.Of(1);
            for (int lane = 0; lane < Packs.Lanes; lane += T.Count)
            {
                var left = T.Load(ref lefts[0], lane);
                for (int i = lane; i < block.Length; i += Packs.Lanes)
                {
                    T.IfGreater(left, zero, zero, T.Load(ref block[0], i)).Store(ref block[0], i);
                    left = T.IfGreater(left, zero, left, T.Load(ref batchSizes[0], i)) - one;
                }

                left.Store(ref lefts[0], lane);
            }

            for (int lane = 0; lane < Packs.Lanes; lane++)
            {
                cursors[lane].BatchLeft = lefts[lane];
            }
        }
    }
}
