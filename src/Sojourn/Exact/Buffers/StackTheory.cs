using Sojourn.Numerics;

namespace Sojourn.Exact.Buffers;

/// <summary>The preemptive LCFS rules: a job keeps its place in a stack, and each batch that preempts it starts a busy period above it.</summary>
internal sealed class StackTheory(QueueModel model, Interruptions interruptions, CancellationToken cancellationToken) : BufferTheory(model, cancellationToken)
{
    public override Interruptions PerJob => interruptions;

    public override int Limit => LimitFor(Math.Max(100_000, MostProducts / (Batch.Sizes?.Maximum ?? 1)));

    protected override double ErrorPerLevel => interruptions.RelativeError + (Batch.IsSingle ? 0 : 3e-16);

    // The queue is at level n while the job in place n is served, so by Little's law u(n) is the rate at which jobs take
    // that place, times their mean time in service.
    private LevelWeights Weights
    {
        get
        {
            if (field is null)
            {
                double mean = Math.Min(interruptions.Mean, LevelWeights.LargestCoefficient);
                double[] first = Batch.Sizes is null ? [mean] : [.. Batch.Survivals().Select(survival => mean * survival)];
                field = new LevelWeights(CancellationToken);
                field.Use(first, Batch.Sizes is null ? [mean + Batch.Continuation] : first);
            }

            return field;
        }
    }

    public override double OverflowsFirst(int room, double peakTail) => interruptions.AnyOverflows(peakTail);

    public override double[] WeightsBelow(int capacity) => Weights.Below(capacity);

    // Refused jobs preempt nobody, so the job in the last place never restarts.
    public override double WeightOfFull(double[] admitted) => Rate * Service.Mean * admitted[^1];

    // Deep in the tail the recursion is linear: t(b) = mean × Σ P(X ≥ i)·t(b − i).
    protected override double FindDecay() => Batch.IsSingle
        ? -Math.Log(interruptions.Mean)
        : Roots.IncreasingFrom(rate => Math.Log(interruptions.Mean * Batch.Growth(rate) / -Elementary.ExpM1(-rate)), 1 / Batch.Mean);
}
