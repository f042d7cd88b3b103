using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Sojourn.Laws;
using Sojourn.Solving;

namespace Sojourn.Fitting;

/// <summary>Whether a trace has the independence and the steady rate that every method but replay assumes. Worked out once for each trace.</summary>
internal sealed class TraceChecks
{
    private const int MostValues = 1 << 18, Stretches = 64;

    // A drift counts if the means of two parts are this far apart.
    private const double LeastDrift = 1.25;

    private static readonly ConditionalWeakTable<Trace, Lazy<TraceChecks>> Known = [];
    private static readonly int[] Blocks = [16, 256];

    // Few parts show a trend or a step. Many show a daily cycle in a long log, if each is too long for a mere burst.
    private static readonly (int Parts, int LeastJobs)[] Partitions = [(8, 8), (24, 200), (96, 1000)];

    private readonly string? gapDependence, durationDependence, gapDrift, durationDrift;

    private TraceChecks(Trace trace)
    {
        var gaps = GapsOf(trace);
        if (gaps.IsEmpty)
        {
            return;
        }

        var gapRanks = RanksOf(gaps.Span);
        (gapDependence, gapDrift) = (Dependence(gapRanks, "gaps"), Drift(gapRanks, gaps, "arrival rate"));
        gapDrift ??= gapDependence is null ? null : UnevenRate(gaps.Span);
        if (trace.Service is not null)
        {
            var durations = trace.Durations[^gaps.Length..];
            var ranks = RanksOf(durations.Span);
            durationDrift = Drift(ranks, durations, "mean duration");
            durationDependence = Dependence(ranks, "durations")
                ?? (gapRanks.CorrelationWith(ranks, 0) is { } before ? $"a job's duration goes with the gap before it (rank correlation {before:F2})"
                : ranks.CorrelationWith(gapRanks, 1) is { } after ? $"a job's duration goes with the gap after it (rank correlation {after:F2})"
                : null);
        }
    }

    public bool GapsDepend => gapDependence is not null || gapDrift is not null;

    public static TraceChecks Of(Trace trace) => Known.GetValue(trace, key => new Lazy<TraceChecks>(() => new TraceChecks(key))).Value;

    /// <summary>The gaps, without a first one that is only an offset.</summary>
    public static ReadOnlyMemory<double> GapsOf(Trace trace) => trace.Gaps[^((trace.GapLaw as EmpiricalLaw)?.SampleCount ?? 0)..];

    /// <summary>Arrivals per second in consecutive windows of time.</summary>
    public static double[] RatesOf(ReadOnlySpan<double> gaps, int windows, double window)
    {
        double[] counts = new double[windows];
        double clock = 0;
        foreach (double gap in gaps)
        {
            // A window holds the arrival at its end, even if the sum overshoots that by rounding.
            counts[Math.Clamp((int)((clock += gap) / window - 1e-9), 0, windows - 1)]++;
        }

        return [.. counts.Select(count => count / window)];
    }

    /// <summary>Adds the warnings to a question that is not answered by replay, if it is about a trace.</summary>
    public static void Warn(Question question)
    {
        if (question.Original.Trace is { } trace)
        {
            foreach (var warning in Of(trace).Warnings(ReferenceEquals(question.Original.Service, trace.Service), fitted: false))
            {
                question.Warn(warning.Code, warning.Message);
            }
        }
    }

    public IReadOnlyList<Warning> Warnings(bool withDurations, bool fitted)
    {
        string Join(string? ofGaps, string? ofDurations) => string.Join(", and ", new[] { ofGaps, withDurations ? ofDurations : null }.OfType<string>());
        List<Warning> warnings = [];
        if (Join(gapDependence, durationDependence) is { Length: > 0 } dependence)
        {
            warnings.Add(new Warning("correlated", $"In this trace {dependence}. " + (fitted
                ? "A fitted law draws each value independently, and mmpp or map keeps only some of the pattern of the gaps, so waits can be far off. Where they differ from the replay's, trust the replay."
                : "This method draws them independently, so waits can be far off. Use --method replay, or 'sojourn fit' for a model with correlated arrivals.")));
        }

        if (Join(gapDrift, durationDrift) is { Length: > 0 } drift)
        {
            warnings.Add(new Warning("non-stationary", $"Over this trace {drift}. {(fitted ? "A fitted model" : "This method")} assumes a steady state, which hides the busiest period. "
                + $"Pick a steady stretch with --from and --to, or {(fitted ? "replay the trace with 'sojourn analyze'" : "use --method replay")}."));
        }

        return warnings;
    }

    private static Ranks RanksOf(ReadOnlySpan<double> series) => new(Excerpt.Of(series, MostValues, Stretches));

    private static string? Dependence(Ranks ranks, string noun) =>
        ranks.CorrelationWith(ranks, 1) is { } correlation ? $"successive {noun} are correlated (rank correlation {correlation:F2})"
        : Blocks.Select(block => ranks.Dispersion(block) is { } ratio ? $"long and short {noun} come in runs (stretches of {block} vary {ratio:F1} times as much as by chance)" : null)
            .LastOrDefault(finding => finding is not null);

    // Ranks are blind to a few huge gaps, such as the lulls of a bursty trace. Independent gaps can have those by chance.
    private static string? UnevenRate(ReadOnlySpan<double> gaps)
    {
        const int windows = 12, leastJobs = 200, leastRatio = 3;
        double[] rates = gaps.Length < windows * leastJobs ? [1] : RatesOf(gaps, windows, TensorPrimitives.Sum(gaps) / windows);
        return rates.Max() >= leastRatio * rates.Min() ? $"the arrival rate ranges from {rates.Min():G3} to {rates.Max():G3} a second between twelfths of its time" : null;
    }

    private static string? Drift(Ranks ranks, ReadOnlyMemory<double> series, string what)
    {
        foreach (var (parts, _) in Partitions.Where(each => series.Length >= each.Parts * each.LeastJobs && ranks.Drifts(each.Parts)))
        {
            int length = series.Length / parts;
            double[] sums = [.. Enumerable.Range(0, parts).Select(part => TensorPrimitives.Sum(series.Span.Slice(part * length, length)))];
            if (sums.Max() / sums.Min() is > LeastDrift and var ratio)
            {
                return $"the {what} changes {(ratio < 1000 ? $"by a factor of {ratio:F1}" : "more than a thousandfold")} between stretches of {length:N0} jobs";
            }
        }

        return null;
    }
}
