namespace Sojourn;

/// <summary>How to answer, and under which conditions. The same options and seed give the same answers on any number of threads.</summary>
public sealed record AnalysisOptions
{
    /// <summary>The method to use. A forced method that cannot answer is an error.</summary>
    public Method Method { get; init => field = value is >= Method.Auto and <= Method.Replay ? value : throw new InputException($"{value} is not a method to ask for."); }

    /// <summary>The relative half-width that a simulation or a bound aims for.</summary>
    public double Precision { get; init => field = Require.Between(value, 1e-6, 0.5, "precision"); } = 0.01;

    /// <summary>When to stop short of the precision. Null means 30 seconds, or no limit if <see cref="Jobs"/> is set.</summary>
    public TimeSpan? TimeLimit { get; init => field = value <= TimeSpan.Zero ? throw new InputException("time-limit must be positive.") : value; }

    /// <summary>Simulate this many jobs after the warm-up, whatever precision that gives.</summary>
    public long? Jobs { get; init => field = value is { } jobs ? Require.Whole(jobs, 1, Limits.Jobs, "jobs") : null; }

    /// <summary>Fixes every random draw.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; by default all cores.</summary>
    public int Threads { get; init => field = (int)Require.Whole(value, 1, Limits.Threads, "threads"); } = Math.Min(Environment.ProcessorCount, Limits.Threads);

    /// <summary>Restricts sojourn, wait and slowdown to jobs of this size, as first drawn and before the speed divides it.</summary>
    public double? Size { get; init => field = value is { } size ? Require.NonNegative(size, "size") : null; }

    /// <summary>Asks about the state this many seconds after an empty start, instead of the steady state.</summary>
    public double? AtTime { get; init => field = value is { } time ? Require.NonNegative(time, "at-time") : null; }

    /// <summary>Asks about this job, counted from 1 after an empty start, instead of the steady state.</summary>
    public long? AtJob { get; init => field = value is { } job ? Require.Whole(job, 1, 1_000_000_000, "at-job") : null; }

    /// <summary>Is told the estimated share of the work that is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>What a forced method cannot give is "not known" instead of an error: for figures that the user did not choose.</summary>
    internal bool SkipsUnanswerable { get; init; }

    /// <summary>For a rough look with <see cref="Jobs"/> set: gives up on a steady state after about a second's work, counted in jobs so that it repeats.</summary>
    internal bool CutsWarmUpShort { get; init; }

    internal bool IsTransient => AtTime is not null || AtJob is not null;

    internal TimeSpan EffectiveTimeLimit => TimeLimit ?? (Jobs is null ? TimeSpan.FromSeconds(30) : TimeSpan.MaxValue);
}
