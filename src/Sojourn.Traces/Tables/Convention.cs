using Sojourn.Traces.Columns;

namespace Sojourn.Traces.Tables;

/// <summary>What the documentation of a program says of the logs it writes. The user's options outrank it.</summary>
internal sealed record Convention
{
    /// <summary>The stamp's column, or its date and clock columns.</summary>
    public IReadOnlyList<Column>? Time { get; init; }

    public TimeIs TimeIs { get; init; }

    public bool IsUtc { get; init; }

    /// <summary>The column of durations. Where the format is known and this is null, they are end less start, or missing.</summary>
    public Column? Duration { get; init; }

    /// <summary>The units of columns whose names give none.</summary>
    public Func<Column, decimal?> UnitOf { get; init; } = _ => null;

    /// <summary>Tells jobs from other rows. It may give a job's row a problem.</summary>
    public Func<Row, bool>? IsJob { get; init; }

    public bool HoldsResponseTimes { get; init; }

    /// <summary>Why the arrivals may have depended on the replies.</summary>
    public string? ClosedLoop { get; init; }

    public string? Note { get; init; }

    /// <summary>What this file leaves in doubt.</summary>
    public Warning? Doubt { get; init; }
}
