using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Buffers;

/// <summary>
/// How the number present moves in M^X/G/1 under one family of disciplines: all that the laws of the peak and of the
/// queue with a capacity need to know. It keeps its work, which no capacity changes.
/// </summary>
internal abstract class BufferTheory(QueueModel model, CancellationToken cancellationToken)
{
    /// <summary>The deepest level of any recursion.</summary>
    public const int MostLevels = 4_000_000;

    /// <summary>The most products that the convolutions of one recursion may take.</summary>
    protected const double MostProducts = 1e10;

    private Estimate? decay;

    public double Rate => model.Arrivals.Rate;

    public Law Service => model.Service;

    public Batch Batch => model.Batch;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>The batches that arrive while one job holds the server.</summary>
    public abstract Interruptions PerJob { get; }

    /// <summary>The jobs that arrive while one job holds the server: the load, with restarted work counted.</summary>
    public double EffectiveLoad => PerJob.Mean * Batch.Mean;

    public bool IsStable => EffectiveLoad < 1 - Stability.CriticalTolerance;

    /// <summary>The deepest level that this model's recursions go to.</summary>
    public abstract int Limit { get; }

    /// <summary>The rate at which the tail of the peak and the weights of the levels fall; 0 if more slowly than any exponential.</summary>
    public Estimate Decay => decay ??= !IsStable ? default
        : Service.Mean == 0 ? Estimate.Relative(Batch.Sizes is null ? -Math.Log(Batch.Continuation) : double.PositiveInfinity)
        : Estimate.Relative(FindDecay(), 1e-13 + 4 * ErrorPerLevel / (1 - EffectiveLoad));

    protected abstract double ErrorPerLevel { get; }

    private double ErrorOfLaw { get; } = Exposure.RelativeError(model.Service);

    /// <summary>For a model at speed 1; null if the peak has no exact law here.</summary>
    public static BufferTheory? ForPeak(QueueModel model, CancellationToken cancellationToken)
    {
        if (model is not { Servers: 1, Patience: null, Arrivals.IsPoisson: true })
        {
            return null;
        }

        var (service, rate) = (model.Service, model.Arrivals.Rate);
        return model.Discipline switch
        {
            Discipline.LcfsRepeatIdentical => new StackTheory(model, Interruptions.RepeatingIdentical(service, rate, cancellationToken), cancellationToken),
            Discipline.LcfsRepeatDifferent => new StackTheory(model, Interruptions.RepeatingDifferent(service, rate), cancellationToken),
            Discipline.LcfsResume => Resuming(model, cancellationToken),

            // Among equal jobs these rules are fcfs.
            Discipline.Sjf or Discipline.Srpt => service.IsDeterministic ? new RunToEndTheory(model, cancellationToken) : null,

            // Exponential jobs leave at the same rate under every rule that is blind to sizes.
            _ when service.IsExponential => Resuming(model, cancellationToken),
            var discipline => discipline.IsBlindOrder() ? new RunToEndTheory(model, cancellationToken) : null,
        };
    }

    /// <summary>The same for the queue with a capacity. With single arrivals ps is insensitive, like lcfs-resume (Kelly).</summary>
    public static BufferTheory? ForCapacity(QueueModel model, CancellationToken cancellationToken) =>
        model is { Discipline: Discipline.LcfsRepeatIdentical, Service.Mean: double.PositiveInfinity } ? null
        : ForPeak(model is { Discipline: Discipline.Ps, Batch.IsSingle: true } ? model with { Discipline = Discipline.LcfsResume } : model, cancellationToken);

    /// <summary>A probability computed through so many levels. No step magnifies a relative error, so the errors add.</summary>
    public Estimate Probability(double value, long levels) =>
        new(value, value > 0 ? value * (ErrorOfLaw * (1 + Math.Abs(Math.Log(value))) + levels * ErrorPerLevel) + 1e-310 : 1e-305);

    /// <summary>
    /// The probability that the queue, with <paramref name="room"/> places free, overflows before it is one job shorter.
    /// <paramref name="peakTail"/> is P(peak > room).
    /// </summary>
    public abstract double OverflowsFirst(int room, double peakTail);

    /// <summary>Says that levels up to this one are about to be asked for.</summary>
    public virtual void Prepare(int level)
    {
    }

    /// <summary>The time spent at each level below a capacity, in proportion; see <see cref="LevelWeights.Below"/>.</summary>
    public abstract double[] WeightsBelow(int capacity);

    /// <summary>
    /// The time spent full, on the same scale. <paramref name="admitted"/> has an entry for each level below the capacity: the
    /// rate at which admitted jobs find that level, divided by the arrival rate.
    /// </summary>
    public abstract double WeightOfFull(double[] admitted);

    /// <summary>The decay rate of a stable queue whose jobs are not all of size zero.</summary>
    protected abstract double FindDecay();

    /// <summary>Each level of the peak takes a step for each size that a batch can have.</summary>
    protected int LimitFor(double levels) => (int)Math.Min(Math.Min(levels, MostLevels), 1e8 / (Batch.Sizes?.Atoms.Count ?? 1));

    private static StackTheory Resuming(QueueModel model, CancellationToken cancellationToken) =>
        new(model, Interruptions.Resuming(model.Service, model.Arrivals.Rate, cancellationToken), cancellationToken);
}
