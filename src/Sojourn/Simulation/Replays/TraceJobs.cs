using System.Runtime.CompilerServices;
using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Sampling;

namespace Sojourn.Simulation.Replays;

/// <summary>Takes one block of jobs, in ticks. The patience is empty if jobs never give up.</summary>
internal delegate void JobBlockReader(long firstId, Span<double> gaps, Span<double> sizes, Span<double> patience);

/// <summary>A trace's jobs in the replay's time unit. Multiplying gaps by the speed, instead of dividing sizes, keeps decimals decimal.</summary>
internal sealed class TraceJobs
{
    private const int BlockSize = 1024;

    private readonly QueueModel original;
    private readonly Trace trace;
    private readonly double gapFactor, sizeFactor = 1;
    private readonly bool onGrid;

    public TraceJobs(QueueModel model, long seed)
    {
        (original, trace, Key) = (model, model.Trace!, new StreamKey(seed, 0, Families.Replay));
        gapFactor = ((RecordedArrivals)model.Arrivals).Stretch * model.Speed;
        ReadOnlyMemory<double> sizes = HasOwnSizes ? trace.Durations : model.Service.Atoms.Values;
        if (TimeGrid.Find((trace.Gaps, gapFactor), (sizes, 1), (model.Patience?.Atoms.Values, model.Speed)) is { } ticks)
        {
            (gapFactor, sizeFactor, onGrid) = (gapFactor * ticks, ticks, true);
        }

        // The service law is needed only for redrawing, and building it sorts the trace.
        Model = model.Discipline == Discipline.LcfsRepeatDifferent ? model with { Service = InTicks(model.Service) } : model;
    }

    /// <summary>The model to give the station.</summary>
    public QueueModel Model { get; }

    public StreamKey Key { get; }

    public double TicksPerSecond => sizeFactor * original.Speed;

    /// <summary>The time from the start to the first arrival.</summary>
    public double LeadIn => Whole(trace.Gaps.Span[0] * gapFactor);

    private bool HasOwnSizes => ReferenceEquals(original.Service, trace.Service);

    public double InTicks(double seconds) => TimeGrid.Snap(seconds * TicksPerSecond);

    public double SizeInTicks(double size) => TimeGrid.Snap(size * sizeFactor);

    /// <summary>Hands the jobs over in order; the first has a gap of zero.</summary>
    [MethodImpl(Packs.Hot)]
    public void Read(JobBlockReader reader, CancellationToken cancellationToken)
    {
        double[] gaps = new double[BlockSize], sizes = new double[BlockSize], patience = new double[BlockSize];
        var drawnSizes = HasOwnSizes ? null : new Draws(original.Service, Key.Open(Use.Sizes));
        var drawnPatience = original.Patience is null ? null : new Draws(original.Patience, Key.Open(Use.Patience));
        for (int first = 0; first < trace.Count; first += BlockSize)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int length = Math.Min(BlockSize, trace.Count - first);
            ReadOnlySpan<double> recordedGaps = trace.Gaps.Span.Slice(first, length), durations = drawnSizes is null ? trace.Durations.Span.Slice(first, length) : default;
            for (int i = 0; i < length; i++)
            {
                gaps[i] = first + i == 0 ? 0 : Whole(recordedGaps[i] * gapFactor);
                sizes[i] = drawnSizes is null ? Whole(durations[i] * sizeFactor) : SizeInTicks(drawnSizes.Next());
                patience[i] = drawnPatience is null ? 0 : InTicks(drawnPatience.Next());
            }

            reader(first, gaps.AsSpan(0, length), sizes.AsSpan(0, length), patience.AsSpan(0, drawnPatience is null ? 0 : length));
        }
    }

    private double Whole(double ticks) => onGrid ? Math.Round(ticks) : ticks;

    private Law InTicks(Law law) => law.IsDiscrete ? DiscreteLaw.Of(law.Atoms.Moved(SizeInTicks)) : law.Scaled(sizeFactor);
}
