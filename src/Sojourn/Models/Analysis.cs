namespace Sojourn;

/// <summary>Something that would mislead a reader who did not know it.</summary>
/// <param name="Code">A fixed name for programs, such as <c>not-converged</c>.</param>
/// <param name="Message">The symptom, its likely cause and what to try.</param>
public sealed record Warning(string Code, string Message);

/// <summary>The answers about one model.</summary>
public sealed record Analysis
{
    internal Analysis(QueueModel model, bool? stable, string? stabilityNote, IReadOnlyDictionary<Figure, Answer> answers, IReadOnlyList<Warning> warnings) =>
        (Model, Stable, StabilityNote, Answers, Warnings) = (model, stable, stabilityNote, answers, warnings);

    /// <summary>The model that was analysed.</summary>
    public QueueModel Model { get; internal init; }

    /// <summary>Whether the queue has a steady state; null where that is unknown, and for a replay.</summary>
    public bool? Stable { get; internal init; }

    /// <summary>One plain line on why the queue is unstable, or why that is unknown; otherwise null.</summary>
    public string? StabilityNote { get; internal init; }

    /// <summary>The answer to each figure, in the order asked.</summary>
    public IReadOnlyDictionary<Figure, Answer> Answers { get; internal init; }

    /// <summary>What to know before trusting the answers.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; }

    /// <summary>The answer to a figure that was asked.</summary>
    public Answer this[Figure figure] => Answers[figure];
}
