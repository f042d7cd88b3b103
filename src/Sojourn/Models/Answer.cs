using Sojourn.Numerics;

namespace Sojourn;

/// <summary>How an answer was obtained, or should be.</summary>
public enum Method
{
    /// <summary>As a request: replay a trace; for a model, an exact method where one applies and simulation elsewhere. Never on an answer.</summary>
    Auto,

    /// <summary>A formula or a convergent numerical method. The interval is its error estimate.</summary>
    Exact,

    /// <summary>The interval is a bracket that a theorem guarantees.</summary>
    Bound,

    /// <summary>The interval is a 95% confidence interval.</summary>
    Simulation,

    /// <summary>What happens on this very trace. The interval is the value itself.</summary>
    Replay,

    /// <summary>Only on an answer: no method gives this figure for this model. The value is NaN, and so are the ends unless one is known.</summary>
    Unknown,
}

/// <summary>The value of a figure, how it was obtained, and how far to trust it. Times are in seconds.</summary>
/// <param name="Value">The best estimate; infinite for what diverges.</param>
/// <param name="Low">The lower end of the interval that <paramref name="Method"/> describes.</param>
/// <param name="High">Its upper end.</param>
/// <param name="Method">The kind of method.</param>
/// <param name="How">The method, in a few words for people.</param>
public sealed record Answer(double Value, double Low, double High, Method Method, string How)
{
    internal bool IsKnown => Method != Method.Unknown;

    internal double HalfWidth => Low == High ? 0 : (High - Low) / 2;

    /// <summary>A formula's value, with room for rounding.</summary>
    internal static Answer Exact(double value, string how) => Exact(Estimate.Relative(value), how);

    /// <summary>A numerical method's value. No figure is negative, so the interval stops at zero.</summary>
    internal static Answer Exact(Estimate estimate, string how) =>
        double.IsNaN(estimate.Value) || (double.IsFinite(estimate.Value) && !double.IsFinite(estimate.Error))
            ? throw new AccuracyException($"{how} gave no usable number")
            : double.IsPositiveInfinity(estimate.Value) ? Certain(estimate.Value, how)
            : new Answer(Math.Max(0, estimate.Value), Math.Max(0, estimate.Value - estimate.Error), Math.Max(0, estimate.Value + estimate.Error), Method.Exact, how);

    /// <summary>A value with no error at all: a count, zero, one or infinity.</summary>
    internal static Answer Certain(double value, string how) => new(value, value, value, Method.Exact, how);

    internal static Answer Unknown(string why) => new(double.NaN, double.NaN, double.NaN, Method.Unknown, $"not known: {why}");

    /// <summary>For a probability, which rounding or its error may have taken past 1.</summary>
    internal Answer AtMostOne() => this with { Value = Math.Min(1, Value), Low = Math.Min(1, Low), High = Math.Min(1, High) };
}
