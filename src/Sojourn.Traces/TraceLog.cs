namespace Sojourn.Traces;

/// <summary>The jobs of a log, and how it was read.</summary>
public sealed class TraceLog
{
    internal TraceLog(Trace trace, Reading reading, int skipped, IReadOnlyList<Warning> warnings) =>
        (Trace, Reading, Skipped, Warnings) = (trace, reading, skipped, warnings);

    /// <summary>The jobs, in order of arrival.</summary>
    public Trace Trace { get; }

    /// <summary>The number of unusable rows. Rows that were filtered out, or that are not jobs, don't count.</summary>
    public int Skipped { get; }

    /// <summary>What to know before trusting answers about this trace.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>A few sentences that give the format, time span, columns and units.</summary>
    public string Description => Reading.Describe(Trace.Count, Skipped);

    internal Reading Reading { get; }
}
