namespace Sojourn.Simulation;

/// <summary>How a warm-up ended.</summary>
internal enum Warmth
{
    Settled,

    /// <summary>It ran out of time while the replicas still remembered their empty start.</summary>
    Unsettled,

    /// <summary>The queue grew steadily, far past anything that a steady state would hold.</summary>
    Diverged,

    /// <summary>The queue may have a steady state, but one too long to hold in memory.</summary>
    TooLarge,
}

/// <summary>
/// Runs stages of doubling length until the replicas have forgotten their empty start. That is so when, over a stage, each
/// replica has ranged over the same states as the others, and together they have stopped filling.
/// </summary>
internal sealed class WarmUp(IReadOnlyList<Ensemble> ensembles)
{
    /// <summary>The most waiting jobs in all replicas together: a few hundred megabytes.</summary>
    public const long MostBacklog = 1 << 22;

    private const int Probes = 32;

    // Independent probes would give 1/32. An eighth means that a stage spans about ten relaxation times.
    private const double MostVarianceBetweenReplicas = 1.0 / 8;

    /// <summary>The length of the last stage, per replica.</summary>
    public long StageSteps { get; private set; } = 256;

    /// <summary>All steps taken, per replica.</summary>
    public long Steps { get; private set; }

    /// <summary>About how many consecutive jobs count as one independent observation.</summary>
    public double Memory { get; private set; } = 1;

    public Warmth Run(Budget budget, double mostSteps, Action onProgress)
    {
        double previousLevel = 0;
        for (int steadyRises = 0; ;)
        {
            StageSteps *= 2;
            var stages = ensembles.Select(ensemble => RunStage(ensemble, budget, onProgress)).ToList();
            Steps += StageSteps;
            if (ensembles.FirstOrDefault(ensemble => ensemble.Backlog > MostBacklog) is { } overflowing)
            {
                return steadyRises >= 2 && CouldDiverge(overflowing.Setting) ? Warmth.Diverged : Warmth.TooLarge;
            }

            // Drift doubles the queue with the time, where mere diffusion would add 41%.
            double level = stages.Max(stage => stage.Average(replica => replica[^1]));
            (steadyRises, previousLevel) = (level > 1.7 * previousLevel ? steadyRises + 1 : 0, level);
            var verdicts = stages.Select(Judge).ToList();
            Memory = Math.Max(1, verdicts.Max(verdict => verdict.Share) * StageSteps);
            if (budget.IsSpent)
            {
                return Warmth.Unsettled;
            }

            if (verdicts.All(verdict => verdict.Share <= MostVarianceBetweenReplicas && !verdict.Rising))
            {
                return Warmth.Settled;
            }

            if (Steps > mostSteps)
            {
                return Warmth.Unsettled;
            }
        }
    }

    // A patient queue also grows steadily, until its jobs start to give up.
    private bool CouldDiverge(Setting setting) =>
        !setting.Question.IsStable && !(setting.Model.Patience?.Mean * setting.Model.Arrivals.Rate * setting.Model.Batch.Mean * 20 is { } needed && double.IsFinite(needed) && Steps < needed);

    private double[][] RunStage(Ensemble ensemble, Budget budget, Action onProgress)
    {
        double[][] fullness = [.. Enumerable.Range(0, ensemble.Replicas).Select(_ => new double[Probes])];
        long between = StageSteps / Probes;

        // Short stages go in one piece; long ones pause, to watch the clock and the memory.
        const int slice = 1 << 14;
        int together = (int)Math.Clamp(slice / between, 1, Probes), piece = (int)Math.Min(between, slice);
        for (int probe = 0; probe < Probes; probe += together)
        {
            for (long done = 0; done < between; done += piece)
            {
                ensemble.ForEach((runner, first) =>
                {
                    for (int next = probe; next < probe + together; next++)
                    {
                        runner.Advance(piece, budget);
                        for (int replica = 0; replica < runner.Replicas; replica++)
                        {
                            fullness[first + replica][next] = runner.Fullness(replica);
                        }
                    }
                });
                onProgress();
                if (budget.IsSpent || ensemble.Backlog > MostBacklog)
                {
                    return fullness;
                }
            }
        }

        return fullness;
    }

    // On a log scale, so that one huge job in one replica does not decide.
    private static (double Share, bool Rising) Judge(double[][] fullness)
    {
        int replicas = fullness.Length;
        double sum = 0, squares = 0, meanSquares = 0, rise = 0, riseSquares = 0, earlyMost = 0, lateMost = 0;
        foreach (double[] replica in fullness)
        {
            double early = 0, late = 0;
            for (int probe = 0; probe < Probes; probe++)
            {
                double level = Math.Log((1 + replica[probe]) / (1 + fullness[0][0]));
                squares += level * level;
                (early, earlyMost, late, lateMost) = probe < Probes / 2
                    ? (early + level, Math.Max(earlyMost, replica[probe]), late, lateMost)
                    : (early, earlyMost, late + level, Math.Max(lateMost, replica[probe]));
            }

            sum += early + late;
            meanSquares += Math.Pow((early + late) / Probes, 2);
            rise += (late - early) / replicas;
            riseSquares += (late - early) * (late - early) / replicas;
        }

        double mean = sum / (replicas * Probes), total = squares / (replicas * Probes) - mean * mean, between = meanSquares / replicas - mean * mean;
        double riseError = Math.Sqrt(Math.Max(0, riseSquares - rise * rise) / (replicas - 1));

        // Fixed batches make a small rise by where the probes fall. A periodic queue without randomness can make a large one, but reaches no new heights.
        bool rising = rise > Math.Max(3 * riseError, Math.Sqrt(Math.Max(0, total)) * Probes / 8) && (riseError > 1e-6 * rise || lateMost > earlyMost * (1 + 1e-9));
        return (total > 1e-18 ? between / total : 0, rising);
    }
}
