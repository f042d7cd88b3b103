namespace Sojourn.Planning;

/// <summary>The best answer so far to one figure of a trial.</summary>
/// <param name="Answer">The answer.</param>
/// <param name="Precision">What the run behind it aimed for; infinite for a run of fixed length.</param>
/// <param name="IsFinal">Whether it has had all the effort that the options ask for.</param>
/// <param name="Warnings">Those of the run.</param>
internal sealed record Measurement(Answer Answer, double Precision, bool IsFinal, IReadOnlyList<Warning> Warnings)
{
    public bool IsSimulated => Answer.Method == Method.Simulation;

    public bool IsRough => IsSimulated && !IsFinal;

    /// <summary>The half-width over the value.</summary>
    public double Spread => Answer.HalfWidth == 0 ? 0 : Answer.HalfWidth / Answer.Value;
}

/// <summary>What is known so far about one position.</summary>
internal sealed class Trial(Axis axis, double position, Analysis first)
{
    public double Position => position;

    public double Value => axis.ValueAt(position);

    /// <summary>The first analysis, or a later one that found the queue to diverge.</summary>
    public Analysis Analysis { get; set; } = first;

    public OrderedDictionary<Figure, Measurement> Figures { get; } = [];

    public bool IsUnstable => axis.NeedsStability && Analysis.Stable == false;

    public bool IsSimulated => Figures.Values.Any(measurement => measurement.IsSimulated);

    public Answer this[Target target] => Figures[target.Figure].Answer;

    public Standing Against(params IEnumerable<Target> targets) => IsUnstable
        ? Standing.Unstable
        : targets.Aggregate(Standing.Met, (standing, target) => standing.And(Standing.Of(target, this[target], Figures[target.Figure].IsRough, axis.IsWhole)));

    public PlanCandidate ToCandidate(IEnumerable<Target> targets)
    {
        // A run that was never meant to reach the precision, or did reach it, has not stopped short.
        var warnings = Figures.Values.SelectMany(
            each => each.Warnings.Where(warning => warning.Code != PlanWords.NotConverged || (each.IsFinal && !(each.Spread <= axis.Options.Precision))));
        var answers = new OrderedDictionary<Figure, Answer>(Figures.Select(each => KeyValuePair.Create(each.Key, each.Value.Answer)));
        return new PlanCandidate(Value, Analysis with { Answers = answers, Warnings = [.. warnings.Distinct()] }, Against(targets).Verdict);
    }
}
