namespace Sojourn;

/// <summary>How a queue fares with one capacity.</summary>
public sealed record BufferRow
{
    internal BufferRow(int capacity, Answer overflow, Answer loss, Answer timeBetweenOverflows) =>
        (Capacity, Overflow, Loss, TimeBetweenOverflows) = (capacity, overflow, loss, timeBetweenOverflows);

    /// <summary>The most jobs present, those in service included.</summary>
    public int Capacity { get; }

    /// <summary>The probability that a busy period refuses at least one job.</summary>
    public Answer Overflow { get; }

    /// <summary>The share of jobs refused.</summary>
    public Answer Loss { get; }

    /// <summary>The mean number of seconds from one overflowing busy period to the next.</summary>
    public Answer TimeBetweenOverflows { get; }
}

/// <summary>The smallest capacity that meets a target for overflow, for loss, or for both.</summary>
public sealed record BufferSizing
{
    internal BufferSizing(QueueModel model, Answer capacity, Answer? forOverflow, Answer? forLoss, IReadOnlyList<BufferRow> table, IReadOnlyList<Warning> warnings) =>
        (Model, Capacity, ForOverflow, ForLoss, Table, Warnings) = (model, capacity, forOverflow, forLoss, table, warnings);

    /// <summary>The model that was sized, without a capacity.</summary>
    public QueueModel Model { get; }

    /// <summary>
    /// The smallest capacity that meets every target. If simulated, its interval spans the sizes that the noise cannot tell
    /// apart. If the target is rarer than the method can show, the answer is <see cref="Method.Unknown"/> and its only
    /// number is <see cref="Answer.Low"/>, below which every capacity is too small.
    /// </summary>
    public Answer Capacity { get; }

    /// <summary>The same for the overflow target alone; null if there was none.</summary>
    public Answer? ForOverflow { get; }

    /// <summary>The same for the loss target alone; null if there was none.</summary>
    public Answer? ForLoss { get; }

    /// <summary>A few capacities around the answer, ascending.</summary>
    public IReadOnlyList<BufferRow> Table { get; }

    /// <summary>What to know before trusting the answer.</summary>
    public IReadOnlyList<Warning> Warnings { get; }
}
