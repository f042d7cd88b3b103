using Sojourn.Parsing;

namespace Sojourn.Cli.Input;

/// <summary>The flags that say what to answer, and how.</summary>
internal static class AnswerFlags
{
    public static readonly Flag Ask = new(
        "ask",
        "FIGURE",
        "A figure to give; repeatable, or a comma list. One of sojourn, wait, slowdown, virtual-wait, jobs, waiting, seen, busy, peak, "
        + "with .mean, .var, .p99 (any percentile), .tail(x), .max, .decay or .index; or load, critical-load, utilization, wasted, loss, abandon, finish.");

    public static readonly Flag Size = new("size", "TIME", "Only the jobs of this size.");
    public static readonly Flag AtTime = new("at-time", "TIME", "The state this long after an empty start, instead of the steady state.");
    public static readonly Flag AtJob = new("at-job", "N", "The Nth job after an empty start.");
    public static readonly Flag Method = new("method", "NAME", "auto (default), exact, bound, simulation or replay. auto replays a trace; for a model it is exact where it can be.");
    public static readonly Flag Precision = new("precision", "R", "The relative half-width to reach. Default: 0.01.");
    public static readonly Flag TimeLimit = new("time-limit", "TIME", "When to stop short of the precision, for each discipline. Default: 30s.");
    public static readonly Flag Jobs = new("jobs", "N", "Simulate this many jobs instead, such as 2e7.");
    public static readonly Flag Seed = new("seed", "N", "Fixes every random draw. Default: 1.");
    public static readonly Flag Threads = new("threads", "N", "Default: all cores. The answers do not depend on it.");

    private const double LongestTimeLimit = 1e9;

    public static FlagGroup Group { get; } = new("Answers", [Ask, Size, AtTime, AtJob, Method, Precision, TimeLimit, Jobs, Seed, Threads]);

    /// <summary>The figures asked for, each spelling once; empty if none were.</summary>
    public static IReadOnlyList<Figure> Figures(Invocation call) =>
        [.. call.Texts(Ask).SelectMany(SplitList).Select(Figure.Parse).DistinctBy(figure => figure.Name)];

    /// <summary>The options, reporting to the progress bar.</summary>
    public static AnalysisOptions Options(Invocation call)
    {
        var defaults = new AnalysisOptions();
        return defaults with
        {
            Method = call.Choice(Method, "auto", "exact", "bound", "simulation", "replay") is { } method ? Enum.Parse<Method>(method, ignoreCase: true) : defaults.Method,
            Precision = call.Number(Precision) ?? defaults.Precision,
            TimeLimit = call.Number(TimeLimit, Dimension.Time) is { } seconds ? TimeSpan.FromSeconds(Require.Between(seconds, 0.001, LongestTimeLimit, $"{TimeLimit}, in seconds,")) : null,
            Jobs = call.Whole(Jobs, 1, Limits.Jobs),
            Seed = call.Whole(Seed, long.MinValue, long.MaxValue) ?? defaults.Seed,
            Threads = (int?)call.Whole(Threads, 1, Limits.Threads) ?? defaults.Threads,
            Size = call.Number(Size, Dimension.Time),
            AtTime = call.Number(AtTime, Dimension.Time),
            AtJob = call.Whole(AtJob, 1, long.MaxValue),
            Progress = call.Progress,
        };
    }

    // A comma before a digit is a decimal comma, for the figure's own parser to explain.
    private static IEnumerable<string> SplitList(string list)
    {
        int start = 0;
        for (int i = 0; i < list.Length - 1; i++)
        {
            if (list[i] == ',' && !char.IsAsciiDigit(list[i + 1]))
            {
                yield return list[start..i];
                start = i + 1;
            }
        }

        yield return list[start..];
    }
}
