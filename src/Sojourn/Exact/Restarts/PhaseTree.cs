using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// The family tree of interruptions under Markovian arrivals, where a job's type is the phase it starts in (Asmussen and Glynn,
/// section 3). A job that redraws its size is one whose every try is the average try.
/// </summary>
internal sealed class PhaseTree
{
    private const double Tolerance = 1e-13;
    private const int MostWork = 40_000, MostAtomWork = 20_000_000, MostBatchWork = 10_000_000;

    private readonly QueueModel model;
    private readonly CancellationToken cancellationToken;

    // The last solution, from which the next search starts.
    private double[] guess;

    public PhaseTree(QueueModel model, CancellationToken cancellationToken)
    {
        (this.model, this.cancellationToken) = (model, cancellationToken);
        Spans = new TrySpans(model.Arrivals.AsMarkovian!);
        guess = Matrix.Ones(Spans.Phases * Spans.Phases);
    }

    public TrySpans Spans { get; }

    public bool Redraws => model.Discipline == Discipline.LcfsRepeatDifferent;

    /// <summary>The pace of arrivals from which the mean number of restarts is infinite.</summary>
    public double LimitingPace => Redraws ? double.PositiveInfinity : model.Service.DecayRate / Spans.DecayRate;

    /// <summary>About how many multiplications a step of the iteration takes for each size.</summary>
    public double Work => (double)Spans.Phases * Spans.Phases * (Spans.Landings.Rows + 4);

    /// <summary>The limit on work that the model passes, or null.</summary>
    public string? Obstacle =>
        Work > MostWork ? $"{Spans.Phases} phases are too many for the matrix method"
        : (Work + 500) * model.Service.Atoms.Count > MostAtomWork ? "the service law has too many values for the matrix method"
        : (Math.Pow(Spans.Phases, 3) + 1000) * model.Batch.Sizes?.Maximum > MostBatchWork ? "the batches are too large for the matrix method" : null;

    /// <summary>The relative error that both quadrature rules share: what the fixed point leaves, and the rounding of many doublings.</summary>
    public double SharedError(double pace) => 1e-12 + 4e-16 * Spans.Rate * Math.Min(pace * model.Service.Mean, 1 / Spans.DecayRate);

    /// <summary>How the interruptions multiply at a pace of arrivals. The queue is stable where this is below 1.</summary>
    public double Growth(double pace, int points)
    {
        if (pace >= LimitingPace * (1 - Solving.Stability.CriticalTolerance))
        {
            return double.PositiveInfinity;
        }

        var tries = Tries(pace, points, growing: true);
        if (tries is not [var (only, _)])
        {
            return SpectralRadius(Offspring(Stochastic(tries)));
        }

        // Where all tries are alike the queue is a modulated random walk, and its drift needs no fixed point (Proposition 3.2).
        var quiet = Math.Exp(only.LogScale) * only.Quiet;
        double[] phases = (quiet + only.Interrupted * Spans.Landings).Stationary();
        return model.Batch.Mean * Matrix.Dot(phases, only.Interrupted.RowSums()) / Matrix.Dot(phases, quiet.RowSums());
    }

    /// <summary>The mean number of batches that interrupt the jobs of one batch, from landing to landing.</summary>
    public Matrix Offspring(JobPassage job) => Spans.Landings * BatchPassage.Of(model.Batch, job.Finish).Starts * job.Interruptions;

    /// <summary>The tries to average over: one for each node of a quadrature rule, or their mean if sizes are redrawn.</summary>
    /// <param name="pace">Multiplies the speed of the arrivals.</param>
    /// <param name="points">The points on each panel of the rule.</param>
    /// <param name="growing">Whether the rule must also integrate the number of restarts, which grows exponentially with the size.</param>
    public (TrySpan Span, double LogWeight)[] Tries(double pace, int points, bool growing)
    {
        if (Obstacle is { } obstacle)
        {
            throw new AccuracyException(obstacle);
        }

        double decay = Spans.DecayRate * pace, first = 1 / (Spans.Rate * pace), ratio = 1 + Math.Min(1, 3 / Math.Sqrt(Spans.Phases));
        double[] near = SizeRule.GeometricSteps(first, (40 + 2 * Spans.Phases) / decay, ratio, growing ? double.PositiveInfinity : 3 / decay);
        var rule = Redraws || !growing ? new SizeRule(model.Service, near) : new SizeRule(model.Service, [.. near, .. SizeRule.GeometricSteps(near[^1] * 3, 1e16 / decay, 3)], decay);
        var tries = rule.Nodes(points).Select(node =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            return (Spans.Of(node.Size * pace), node.LogWeight);
        });
        return Redraws ? [(Mean(tries), 0)] : [.. tries];
    }

    /// <summary>The stochastic fixed point of Ψ. It exists on both sides of the threshold, and is the queue's own where that is stable.</summary>
    public JobPassage Stochastic((TrySpan, double)[] tries)
    {
        double[] never = new double[Spans.Phases];
        guess = FixedPoint.Solve(point => Shape(Step(tries, point, never).Finish), guess, Tolerance);
        return Step(tries, guess, never, withMeans: true);
    }

    /// <summary>
    /// The minimal fixed point. Iterating from zero crawls near the threshold, so this holds the largest chance of getting stuck
    /// at a trial value, solves for the rest, and searches for the value that Ψ reproduces.
    /// </summary>
    public JobPassage Minimal((TrySpan, double)[] tries)
    {
        const double negligible = 1e-17;
        int entries = guess.Length;
        double[] state = Matrix.Ones(entries + Spans.Phases);
        JobPassage At(double[] point, double share, bool withMeans = false) =>
            Step(tries, point[..entries], [.. point[entries..].Select(weight => Math.Min(1, share * weight))], withMeans);
        JobPassage Settle(double share)
        {
            state = FixedPoint.Solve(point => At(point, share) is var job && job.Stuck.Max() is var most ? [.. Shape(job.Finish), .. job.Stuck.Select(stuck => stuck / most)] : [], state, Tolerance);
            return At(state, share, withMeans: true);
        }

        double Shortfall(double share) => Math.Log(share / Settle(share).Stuck.Max());
        return Settle(Shortfall(negligible) >= 0 ? negligible : Shortfall(1) <= 0 ? 1 : Roots.Increasing(Shortfall, negligible, 1, 1e-12));
    }

    private static double SpectralRadius(Matrix offspring)
    {
        double norm = offspring.Norm();
        return offspring.Rows == 1 || norm == 0 || !double.IsFinite(norm)
            ? norm
            : norm * (2 - new SubGenerator(1 / norm * offspring - 2 * Matrix.Identity(offspring.Rows)).DecayRate);
    }

    // Each row scaled to sum to 1, and kept from underflowing to a zero that would make the long jobs' systems singular.
    private static double[] Shape(Matrix finish)
    {
        double[] sums = finish.RowSums();
        return Matrix.Create(finish.Rows, finish.Rows, (i, j) => Math.Max(1e-150, finish[i, j] / Math.Max(sums[i], 1e-300))).Entries.ToArray();
    }

    private JobPassage Step((TrySpan, double)[] tries, double[] shape, double[] stuck, bool withMeans = false)
    {
        cancellationToken.ThrowIfCancellationRequested();
        int phases = Spans.Phases;
        double[] sums = [.. shape.Chunk(phases).Select(row => row.Sum())];
        var batch = BatchPassage.Of(model.Batch, Matrix.Create(phases, phases, (i, j) => (1 - stuck[i]) * shape[i * phases + j] / sums[i]));
        return JobPassage.Average(tries, Spans.Landings * batch.Whole, Spans.Landings * (batch.Starts * stuck), withMeans);
    }

    private TrySpan Mean(IEnumerable<(TrySpan Span, double LogWeight)> tries)
    {
        var mean = new TrySpan(new Matrix(Spans.Phases, Spans.Phases), 0, new Matrix(Spans.Phases, Spans.Landings.Rows), new Matrix(Spans.Phases, 2));
        foreach (var (span, logWeight) in tries)
        {
            Matrix.AddMultiple(mean.Quiet.Entries, Math.Exp(logWeight + span.LogScale), span.Quiet.Entries);
            Matrix.AddMultiple(mean.Interrupted.Entries, Math.Exp(logWeight), span.Interrupted.Entries);
            Matrix.AddMultiple(mean.Times.Entries, Math.Exp(logWeight), span.Times.Entries);
        }

        return mean;
    }
}
