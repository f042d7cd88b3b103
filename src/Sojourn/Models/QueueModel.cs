using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn;

/// <summary>A queue: who arrives, how long they take, and how they are served. Immutable; vary it with <c>with</c>.</summary>
/// <param name="Arrivals">When jobs or batches arrive.</param>
/// <param name="Service">The law of a job's service time at speed 1.</param>
public sealed record QueueModel(Arrivals Arrivals, Law Service)
{
    /// <summary>The queue that a trace with durations feeds.</summary>
    public QueueModel(Trace trace)
        : this(trace.Arrivals, trace.Service ?? throw new InputException("The trace has no durations. Give a law to draw them from, as the service."))
    {
    }

    /// <summary>The number of jobs in each arrival.</summary>
    public Batch Batch { get; init; } = Batch.One;

    /// <summary>The number of identical servers on the one queue.</summary>
    public int Servers { get; init => field = (int)Require.Whole(value, 1, Limits.Servers, "servers"); } = 1;

    /// <summary>The most jobs present, those in service included; null for no limit. A batch is admitted as far as it fits.</summary>
    public int? Capacity { get; init => field = value is { } most ? (int)Require.Whole(most, 1, Limits.Capacity, "capacity") : null; }

    /// <summary>How long a job that has not started waits before it leaves; null for never.</summary>
    public Law? Patience { get; init; }

    /// <summary>Divides every service time.</summary>
    public double Speed { get; init => field = Require.Between(value, 1e-15, 1e15, "speed"); } = 1;

    /// <summary>The scheduling rule.</summary>
    public Discipline Discipline { get; init => field = Enum.IsDefined(value) ? value : throw new InputException($"{value} is not a discipline."); }

    /// <summary>The offered load per server: rate × mean batch × mean service ÷ (servers × speed).</summary>
    public double Load => Service.Mean == 0 ? 0 : Arrivals.Rate * Batch.Mean * Service.Mean / (Servers * Speed);

    /// <summary>The trace whose arrivals this model has, if any.</summary>
    internal Trace? Trace => (Arrivals as RecordedArrivals)?.Trace;

    /// <summary>The same queue with its arrival times stretched to give this <see cref="Load"/>.</summary>
    public QueueModel WithLoad(double load)
    {
        Require.Positive(load, "load");
        Require.That(Service.Mean is > 0 and < double.PositiveInfinity, $"No arrival rate gives a load, since the mean service time is {(Service.Mean == 0 ? "zero" : "infinite (its shape is 1 or less)")}. Give --arrivals instead.");
        return this with { Arrivals = Arrivals.WithRate(load * Servers * Speed / (Batch.Mean * Service.Mean)) };
    }

    /// <summary>Answers one figure, such as <c>"sojourn.p99"</c>. To see warnings too, ask for a list.</summary>
    /// <exception cref="InputException">The model or the request is wrong, or a forced method cannot answer.</exception>
    public Answer Analyze(Figure figure, AnalysisOptions? options = null, CancellationToken cancellationToken = default) =>
        Analyze([figure], options, cancellationToken)[figure];

    /// <summary>
    /// Answers several figures, each by the best method there is. Cancelling does not throw: the analysis returns what it
    /// has, with a <c>not-converged</c> warning.
    /// </summary>
    /// <exception cref="InputException">The model or the request is wrong, or a forced method cannot answer.</exception>
    public Analysis Analyze(IEnumerable<Figure> figures, AnalysisOptions? options = null, CancellationToken cancellationToken = default) =>
        Analyzer.Run(this, [.. figures], options ?? new AnalysisOptions(), cancellationToken);

    /// <summary>Checks what no single property can.</summary>
    internal void Validate()
    {
        Require.That(!(Capacity < Servers), $"The capacity ({Capacity}) counts the jobs in service too, so it must be at least the number of servers ({Servers}). For {Capacity} waiting places, make it {Capacity + Servers}.");
        Require.That(Trace is null || Batch.IsSingle, "A trace takes no batch law: its jobs arrive as recorded. Leave out --batch, or give --arrivals.");
        Require.That(Trace is not null || Arrivals.Rate > 0, "The mean gap between arrivals is infinite, so there is no arrival rate. Use a shape above 1.");
    }
}
