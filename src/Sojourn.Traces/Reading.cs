using Sojourn.Parsing;

namespace Sojourn.Traces;

/// <summary>A column, or a formula over columns, and the unit it was read in.</summary>
internal sealed record Choice(string Column, string Unit);

/// <summary>What was chosen in reading a log. <c>First</c> and <c>Last</c> are ISO stamps, or seconds where the log has no dates.</summary>
internal sealed record Reading(string Format, Choice Time, TimeIs TimeIs, bool Gaps, Choice? Duration, string First, string Last, double Span, IReadOnlyList<string> Notes)
{
    /// <summary>The names of all the columns, for a message that asks for one.</summary>
    public required string Columns { get; init; }

    public string Describe(int jobs, int skipped)
    {
        string[] sentences =
        [
            $"{Wording.Count(jobs, "job")} over {Wording.Time(Span)}, {First} to {Last}{(skipped > 0 ? $"; {Wording.Count(skipped, "row")} skipped" : "")}",
            $"Read as {Format}: {(Gaps ? "gaps" : "arrivals")} from {Time.Column} ({Time.Unit}){(TimeIs == TimeIs.End ? " less the duration" : "")}"
                + (Duration is null ? "" : $", durations from {Duration.Column} ({Duration.Unit})"),
            .. Notes.Select(note => char.ToUpperInvariant(note[0]) + note[1..]),
        ];
        return Suggestion.Printable(string.Join(". ", sentences) + ".");
    }
}
