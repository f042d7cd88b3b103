using System.Numerics.Tensors;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Buffers;

/// <summary>The steady state of M^X/G/1/K, in which a batch is admitted as far as it fits. Nothing here subtracts, so small losses keep their digits.</summary>
internal sealed class FiniteQueue
{
    private readonly BufferTheory theory;

    // The laws of the number present over time and as arriving jobs find it. Both end early where they underflow.
    private readonly double[] present;
    private readonly double[] seen;

    public FiniteQueue(BufferTheory theory, int capacity)
    {
        this.theory = theory;
        var batch = theory.Batch;
        if (capacity > theory.Limit && !(theory.Decay.Value * theory.Limit > 800))
        {
            throw new AccuracyException($"the exact method for this model goes up to a capacity of {theory.Limit:N0}");
        }

        // A job of infinite mean size sooner or later takes the last place, or fills the queue behind it, for all but a vanishing share of time.
        bool stuck = double.IsPositiveInfinity(theory.Service.Mean);
        double[] weights = stuck ? new double[capacity] : theory.WeightsBelow(Math.Min(capacity, theory.Limit));
        Array.Resize(ref weights, (int)Math.Min(Math.Min(capacity, theory.Limit), weights.Length + batch.Reach()));
        double[] admitted = batch.ConvolveWithTail(weights, theory.CancellationToken);
        double full = stuck ? 1 : weights.Length == capacity ? theory.WeightOfFull(admitted) : 0;
        present = [.. weights, full];

        double[] excesses = batch.Excesses(weights.Length);
        var refused = default(CompensatedSum);
        for (int room = 0; room < Math.Min(excesses.Length, present.Length); room++)
        {
            refused.Add(present[^(room + 1)] * excesses[room]);
        }

        seen = [.. admitted, refused.Value];
        Normalise(present);
        Normalise(seen);
    }

    /// <summary>Whether a job restarts infinitely often on average, so that in the long run such jobs hold every place but the last.</summary>
    public bool IsClogged => present.Length > 2 && double.IsPositiveInfinity(theory.PerJob.Mean) && double.IsFinite(theory.Service.Mean);

    public string How => IsClogged ? "in the long run, jobs that keep restarting hold every place but the last" : "level crossings of M/G/1/K";

    public Estimate Loss => Probability(seen[^1]);

    public Estimate Utilization => Probability(Elementary.Sum(present.AsSpan(1)));

    public ExactLaw Jobs => field ??= LawOf(present);

    public ExactLaw Waiting => field ??= LawOf([present[0] + present[1], .. present.AsSpan(2)]);

    public ExactLaw Seen => field ??= LawOf(seen);

    /// <summary>The mean time from the start of one busy period to the start of the next.</summary>
    public Estimate MeanCycle =>
        present[0] > 1 / LevelWeights.LargestCoefficient * 1e20 ? Scaled(1 / (theory.Rate * present[0]))
        : double.IsPositiveInfinity(theory.PerJob.Mean) || double.IsPositiveInfinity(theory.Service.Mean) ? Estimate.Infinite
        : throw new AccuracyException("the queue is empty less than 1e-180 of the time");

    public Estimate MeanBusyPeriod => Scaled(MeanCycle.Value * Utilization.Value);

    /// <summary>Little's law: the mean time that an admitted job spends among those that a law counts.</summary>
    public Estimate MeanTimeAmong(ExactLaw count) =>
        count.Mean!().Value is > 0 and var mean ? Scaled(mean / (theory.Rate * theory.Batch.Mean * Elementary.Sum(seen.AsSpan(..^1)))) : default;

    private static void Normalise(double[] weights) => TensorPrimitives.Divide(weights, Elementary.Sum(weights), weights);

    private Estimate Probability(double value) => theory.Probability(value, present.Length);

    private Estimate Scaled(double value) => Estimate.Relative(value, 2 * Probability(0.5).RelativeError);

    private ExactLaw LawOf(double[] masses)
    {
        double[] atLeast = CompensatedSum.FromEnd(masses);
        double mean = Elementary.Sum(atLeast.AsSpan(1));
        return new ExactLaw(How)
        {
            Mean = () => Scaled(mean),
            Variance = () => Scaled(Elementary.Sum([.. masses.Select((mass, n) => mass * (n - mean) * (n - mean))])),
            Tail = n => n + 1 < atLeast.Length ? Probability(atLeast[(int)n + 1]) : default,
            Decay = () => Estimate.Infinite,
            Index = () => Estimate.Infinite,
        };
    }
}
