namespace Sojourn.Cli.Report;

/// <summary>A finding for results that come without one: what they say about their chief figure.</summary>
internal static class Headline
{
    public static string Of(ResultDocument document)
    {
        var rows = document.Results;
        if (rows.Count > 0 && rows.All(row => row.Stable == false) && document.Options?.IsTransient != true && document.Details is null)
        {
            return rows is [{ StabilityNote: { } why }] ? $"The queue is unstable: {why.TrimEnd('.')}." : "The queue is unstable in every case.";
        }

        // The default figures start with the mean, but it is the tail that a review asks about. Figures that were asked for keep their order.
        var known = rows.SelectMany(row => row.Figures.Where(named => named.Answer.IsKnown), (row, named) => (Row: row, Named: named)).ToList();
        bool areDefaults = known.Select(each => each.Named.Name).Take(3).SequenceEqual(["sojourn.mean", "sojourn.p50", "sojourn.p99"]);
        string? name = areDefaults ? "sojourn.p99" : known.FirstOrDefault().Named?.Name;
        var ranked = known.Where(each => each.Named.Name == name).OrderBy(each => each.Named.Answer.Value).ToList();

        // Lower limits alone cannot be ranked.
        int open = ranked.RemoveAll(each => double.IsFinite(each.Named.Answer.Low) && double.IsInfinity(each.Named.Answer.High));
        if (ranked.Count == 0)
        {
            return open > 0 ? $"{name} is not settled: the results give only a lower limit." : "No figure could be found; the results say why.";
        }

        string Value(NamedAnswer named) => Readable.Answer(named.Answer, named.Unit);
        string Where(ResultRow row) => (ResultTables.NameOf(row)[..^row.Discipline.Name().Length] is [_, ..] point ? $"at {point}" : "") + $"under {row.Discipline.Name()}";
        var (lowest, highest) = (ranked[0], ranked.FindLast(each => double.IsFinite(each.Named.Answer.Value)) is { Row: not null } finite ? finite : ranked[^1]);
        int unstable = rows.Count(row => row.Stable == false);
        string lead = lowest.Named.Answer.Method == Method.Replay ? $"On this trace, {name}" : name!;
        string rest = Condition(document.Options)
            + (open == 0 ? "" : $"; in {open:N0} of the {rows.Count:N0} cases it is not settled")
            + (unstable == 0 ? "" : unstable == rows.Count ? "; in the long run the queue is unstable" : $"; {unstable:N0} of the {rows.Count:N0} cases {(unstable == 1 ? "is" : "are")} unstable");
        return ranked.Count > 1 && ranked.All(each => Value(each.Named) == Value(lowest.Named)) ? $"{lead} is {Value(lowest.Named)} in {(ranked.Count == rows.Count ? "every case" : "each case that has it")}{rest}."
            : lowest == highest ? $"{lead} is {Value(lowest.Named)} {Where(lowest.Row)}{rest}."
            : $"{lead} ranges from {Value(lowest.Named)} {Where(lowest.Row)} to {Value(highest.Named)} {Where(highest.Row)}{rest}.";
    }

    /// <summary>What narrows the figures to some jobs or some moment, as words to append.</summary>
    public static string Condition(AnalysisOptions? options) =>
        (options?.AtJob is { } job ? $", for job {job:N0}" : "")
        + (options?.AtTime is { } time ? $", {Readable.Number(time, Unit.Seconds)} after an empty start" : options?.Size is { } size ? $", given a size of {Readable.Number(size, Unit.Seconds)}" : "");
}
