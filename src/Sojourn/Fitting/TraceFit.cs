using Sojourn.Fitting;

namespace Sojourn;

/// <summary>A description of a trace, and the laws and arrival processes that fit it.</summary>
public sealed class TraceFit
{
    private const int JobsPerWindow = 50;

    private static readonly int[] WindowCounts = [2, 4, 6, 12, 24, 60];

    private TraceFit(Trace trace, SeriesFit gaps, SeriesFit? service)
    {
        (Gaps, Service, Warnings) = (gaps, service, TraceChecks.Of(trace).Warnings(withDurations: true, fitted: true));
        int windows = WindowCounts.LastOrDefault(count => count * JobsPerWindow <= gaps.Values.Length, 1);
        RateWindow = gaps.Mean * gaps.Values.Length / windows;
        Rates = RateWindow > 0 ? TraceChecks.RatesOf(gaps.Values.Span, windows, RateWindow) : [];
    }

    /// <summary>The gaps between arrivals.</summary>
    public SeriesFit Gaps { get; }

    /// <summary>The service times; null if the trace has none.</summary>
    public SeriesFit? Service { get; }

    /// <summary>Arrivals per second in equal windows that cover the trace. Empty if all jobs arrive at once.</summary>
    public IReadOnlyList<double> Rates { get; }

    /// <summary>The length of each of those windows, in seconds.</summary>
    public double RateWindow { get; }

    /// <summary>The <c>correlated</c> and <c>non-stationary</c> warnings that the trace earns.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The queue of the best candidates, on one server; null without service times, or if all jobs arrive at once.</summary>
    public QueueModel? Model => Gaps.Best.Arrivals is { } arrivals && Service is not null ? new QueueModel(arrivals, Service.Best.Law) : null;

    /// <summary>Describes and fits a trace.</summary>
    /// <exception cref="InputException">The trace has no gap, the options contradict each other, or the family cannot describe the data.</exception>
    /// <exception cref="OperationCanceledException">The fit was cancelled.</exception>
    public static TraceFit Of(Trace trace, FitOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new FitOptions();
        options.Validate();
        Require.That(trace.GapLaw is not null, "A fit needs at least two jobs, and the trace has one.");
        double share = trace.Service is null ? 1 : 0.5;
        SeriesFit Fit(ReadOnlyMemory<double> values, FitOptions narrowed, bool isGaps, double start) =>
            new CandidateSearch(new Sample(values, isGaps), narrowed, isGaps && TraceChecks.Of(trace).GapsDepend, cancellationToken).Run(done => options.Progress?.Report(start + share * done));

        var gaps = Fit(TraceChecks.GapsOf(trace), options, isGaps: true, 0);
        var service = trace.Service is null ? null : Fit(trace.Durations, options.AsksForProcess ? options with { Family = null, Phases = null } : options, isGaps: false, share);
        return new TraceFit(trace, gaps, service);
    }
}
