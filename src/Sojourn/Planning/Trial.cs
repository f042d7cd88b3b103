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
internal sealed class Trial(Axis axis, IReadOnlyList<Target> targets, double position, Analysis first)
{
    public double Position => position;

    public double Value => axis.ValueAt(position);

    /// <summary>The first analysis, or a later one that found the queue to diverge.</summary>
    public Analysis Analysis { get; set; } = first;

    public OrderedDictionary<Figure, Measurement> Figures { get; } = [];

    /// <summary>The exact tail that decides a target whose percentile had to be simulated, as happens next to an atom.</summary>
    public Dictionary<Target, Answer> ExactTails { get; } = [];

    public bool IsUnstable => axis.NeedsStability && Analysis.Stable == false;

    public bool IsSimulated => MethodsFor(targets).Contains(Method.Simulation);

    public Answer this[Target target] => Figures[target.Figure].Answer;

    /// <summary>The methods that the verdicts on some targets rest on.</summary>
    public IEnumerable<Method> MethodsFor(IEnumerable<Target> judged) => judged.Select(target => ExactTails.GetValueOrDefault(target, this[target]).Method);

    public Standing Against(params IEnumerable<Target> judged) => IsUnstable ? Standing.Unstable : judged.Select(StandingOf).Aggregate(Standing.Met, (all, next) => all.And(next));

    public PlanCandidate ToCandidate()
    {
        // A run that was never meant to reach the precision, or did reach it, has not stopped short.
        var warnings = Figures.Values.SelectMany(
            each => each.Warnings.Where(warning => warning.Code != PlanWords.NotConverged || (each.IsFinal && !(each.Spread <= axis.Options.Precision))));
        var answers = new OrderedDictionary<Figure, Answer>(Figures.Select(each => KeyValuePair.Create(each.Key, each.Value.Answer)));
        return new PlanCandidate(Value, Analysis with { Answers = answers, Warnings = [.. warnings.Distinct()] }, Against(targets).Verdict);
    }

    private Standing StandingOf(Target target) => ExactTails.TryGetValue(target, out var tail)
        ? Standing.Of(target.AsTail()!, tail, isRough: false, axis.IsWhole)
        : Standing.Of(target, this[target], Figures[target.Figure].IsRough, axis.IsWhole);
}
