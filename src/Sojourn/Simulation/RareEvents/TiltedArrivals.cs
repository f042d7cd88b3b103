using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Simulation.Sampling;

namespace Sojourn.Simulation.RareEvents;

/// <summary>An arrival process reweighted by e^(−θ × time), and by a fixed factor for each job: gaps shrink and batches grow.</summary>
internal sealed class TiltedArrivals
{
    public const int MostPhases = 50;

    private readonly double tilt, gapTransform;
    private readonly Batch original, batch;
    private readonly TiltedLaw? gaps;
    private readonly MarkovianArrivals? chain;
    private readonly double[] eigenvector = [];

    public TiltedArrivals(QueueModel model, double tilt, double perJob)
    {
        (this.tilt, original) = (tilt, model.Batch);
        double perBatch = Generating(original, perJob);
        batch = model.Batch.Sizes?.Atoms is { } sizes
            ? Batch.Discrete([.. sizes.Values.Select(size => (int)size)], [.. sizes.Values.Zip(sizes.Masses, (size, mass) => Math.Min(1, mass * Math.Pow(perJob, size) / perBatch))])
            : Batch.Geometric(Math.Min(1 / (1 - model.Batch.Continuation * perJob), Limits.BatchSize / 100));
        if (model.Arrivals.Gaps is { } law)
        {
            gaps = new TiltedLaw(law, -tilt);
            return;
        }

        // Doob's transform by the eigenvector makes the reweighted rates those of a Markovian process again.
        var arrivals = (MarkovianArrivals)model.Arrivals;
        (gapTransform, eigenvector) = Perron(arrivals, tilt);
        Matrix Reweighted(Matrix rates) => Matrix.Create(arrivals.Phases, arrivals.Phases, (i, j) => rates[i, j] * eigenvector[j] / eigenvector[i]);
        chain = new MarkovianArrivals(Reweighted(arrivals.D0) - tilt * Matrix.Identity(arrivals.Phases), 1 / gapTransform * Reweighted(arrivals.D1));
    }

    /// <summary>ln of the long-run mean of the weight, per batch. The tilt that makes it zero is the decay rate of the wait.</summary>
    public static double LogGrowth(QueueModel model, double tilt, double perJob) =>
        Math.Log(Generating(model.Batch, perJob)) + Math.Log(model.Arrivals.Gaps?.Transform(tilt) ?? Perron((MarkovianArrivals)model.Arrivals, tilt).Root);

    /// <summary>A source of tilted gaps for one replica.</summary>
    public TiltedGap Open(StreamKey key)
    {
        Draws uniforms = Draws.Uniforms(key.Open(Use.Sampling)), batches = new(Sampler.For(batch), key.Open(Use.Batches));
        var draws = gaps?.OpenSlices(key.Open(Use.Gaps)) ?? new Draws(Law.Exponential(1), key.Open(Use.Gaps));
        var walk = chain is null ? null : new PhaseWalk(chain, uniforms);
        return (ref ArrivalCursor cursor, ref double likelihood) =>
        {
            if (cursor.BatchLeft > 0)
            {
                cursor.BatchLeft--;
                return 0;
            }

            long size = (long)Math.Ceiling(batches.Next());
            cursor.BatchLeft = size - 1;
            likelihood *= batch.IsDeterministic ? 1 : original.Probability(size) / batch.Probability(size);
            if (walk is null)
            {
                return gaps!.Draw(draws, uniforms, ref likelihood);
            }

            double before = eigenvector[cursor.Phase], gap = walk.NextGap(ref cursor.Phase, draws);
            likelihood *= Math.Exp(tilt * gap) * gapTransform * before / eigenvector[cursor.Phase];
            return gap;
        };
    }

    // E z^X.
    private static double Generating(Batch batch, double z) =>
        batch.Sizes?.Transform(-Math.Log(z)) ?? (batch.Continuation * z < 1 ? z / batch.Mean / (1 - batch.Continuation * z) : double.PositiveInfinity);

    // Of (θI − D0)⁻¹D1, by repeated squaring. Adding the identity removes any period.
    private static (double Root, double[] Vector) Perron(MarkovianArrivals arrivals, double tilt)
    {
        var step = LinearSystems.SolveWithLeaks(arrivals.D0, [.. arrivals.D1.RowSums().Select(rate => rate + tilt)], arrivals.D1);
        var power = 1 / step.Norm() * step + Matrix.Identity(arrivals.Phases);
        for (int i = 0; i < 50; i++)
        {
            power = 1 / Math.Pow(power.Norm(), 2) * (power * power);
        }

        double[] vector = power.RowSums();
        return ((step * vector).Sum() / vector.Sum(), vector);
    }
}

/// <summary>Draws the gap to the next job, and multiplies the likelihood ratio by its share.</summary>
internal delegate double TiltedGap(ref ArrivalCursor cursor, ref double likelihood);
