namespace Sojourn.Planning;

/// <summary>Reads the plan off the trials, and puts what is doubtful about it into words.</summary>
internal sealed class PlanConclusion(Trials trials, IReadOnlyList<Target> helped, bool isFinished, bool mayTurn)
{
    // Covers a tie that was taken on trust at the end of an exact search.
    private const double Rounding = 1e-10;

    private readonly Boundary overall = new(trials, trials.Targets), boundary = new(trials, helped);
    private readonly List<string> notes = [];
    private readonly List<Warning> warnings = [];

    private Axis Axis => trials.Axis;

    private string Under => $"Under {Axis.Model.Discipline.Name()}";

    /// <summary>Whether a target only seems met because its event is too rare to have been simulated.</summary>
    public static bool RestsOnUnseen(Trial trial, IEnumerable<Target> targets) =>
        targets.Any(target => Target.IsShare(target.Figure) && trial[target] is { Method: Method.Simulation, Value: 0 } && trial.Against(target).Verdict is null);

    /// <summary>The lowest position that a boundary does not rule out; null if that is the edge of stability.</summary>
    public static double? BestChance(Axis axis, Boundary boundary) => boundary.SurelyBelow switch
    {
        null => axis.Least,
        { } below when axis.IsWhole => below.Position + 1,
        { } below => below.IsUnstable ? null : below.Position,
    };

    /// <exception cref="UnreachableTargetException">The trials show that no value meets the targets.</exception>
    public QueuePlan Draw(Boundary? farEnd)
    {
        if (!isFinished)
        {
            warnings.Add(new(PlanWords.NotConverged, trials.IsInterrupted
                ? $"{Under} the search was interrupted, so it gives what was known by then."
                : $"{Under} the search ran out of time, so it gives what was known by then. Raise --time-limit, or loosen --precision."));
        }

        var answer = trials.All.FirstOrDefault(trial => trial.Against(trials.Targets).SeemsMet && !RestsOnUnseen(trial, helped));
        var found = answer is null ? NothingFound() : Found(answer);
        var candidates = trials.All.ToDictionary(trial => trial.Position, trial => trial.ToCandidate());
        var at = answer is null ? null : candidates[answer.Position];
        return new QueuePlan(Axis.Variable, trials.Targets, found)
        {
            FarEnd = answer is not null && farEnd is { Above: not null, Below: { } last } ? Span(farEnd, last, isFarEnd: true) : null,
            At = at,
            StepShort = answer is not null && Axis.StepShortOf(answer.Position) is { } position ? candidates.GetValueOrDefault(position) : null,
            Candidates = [.. candidates.Values.OrderBy(candidate => candidate.Value)],
            Notes = notes,
            Warnings = [.. at?.Analysis.Warnings ?? [], .. warnings],
        };
    }

    private Answer Found(Trial answer)
    {
        var decisive = answer == boundary.Above ? boundary : overall;
        var found = Span(decisive, answer, isFarEnd: false);
        if (isFinished && found.Method is Method.Simulation or Method.Bound && found.Low < found.High && decisive.Below is not null)
        {
            string doubt = $"{(found.Method == Method.Bound ? "the bounds" : "the noise")} cannot separate {PlanWords.Range(Axis, found.Low, found.High)}";
            if (Axis.IsWhole || !(found.HalfWidth <= 2 * Axis.Options.Precision * found.Value))
            {
                string safe = decisive.SurelyAbove is { } sure ? $" The safe choice is {Axis.Describe(sure)}." : "";
                warnings.Add(new(PlanWords.TooClose, $"{Under} {doubt}.{safe} A smaller --precision, with time for it, narrows the range."));
            }
            else
            {
                notes.Add($"The interval of the {Axis.Noun()} spans the values that {(found.Method == Method.Bound ? "the bounds" : "the noise")} cannot separate.");
            }
        }

        foreach (var target in trials.Targets.Except(helped).Where(target => answer.Against(target).Verdict is null))
        {
            warnings.Add(new(PlanWords.TooClose, $"{Under} {target} seems met with {Axis.Describe(answer)}, but its interval reaches past the limit. A smaller --precision may settle it."));
        }

        if (isFinished && decisive.Below is { IsUnstable: true } unstable)
        {
            notes.Add(Axis.IsWhole ? $"With {Axis.Describe(unstable)} the queue is unstable." : "Stability sets this limit: the targets are met right up to the critical load, so leave a margin.");
        }

        if (mayTurn && isFinished)
        {
            ReportNeighbourhood(answer);
        }

        return found;
    }

    // The answer for a boundary, from one of the two trials next to it.
    private Answer Span(Boundary edge, Trial chosen, bool isFarEnd)
    {
        var (method, how) = Axis.IsReplay ? (Method.Replay, "search by replay of the trace")
            : edge.Methods.Contains(Method.Simulation) ? (Method.Simulation, "search by simulation on common random numbers")
            : edge.Methods.Contains(Method.Bound) ? (Method.Bound, "search on guaranteed brackets")
            : (Method.Exact, "search on exact figures");
        double low = edge.SurelyBelow?.Position ?? (Axis.IsWhole ? Axis.Least - 1 : 0), high = edge.SurelyAbove?.Position ?? double.PositiveInfinity;
        (low, high) = Axis.IsWhole ? (isFarEnd ? (Math.Max(low, Axis.Least), high - 1) : (low + 1, high))
            : Axis.IsReplay && high - low <= 2 * Rounding * low ? (chosen.Position, chosen.Position)
            : (low * (1 - Rounding), high * (1 + Rounding));
        var (one, other) = (Axis.ValueAt(Math.Min(low, chosen.Position)), Axis.ValueAt(high));
        return new Answer(chosen.Value, Math.Min(one, other), Math.Max(one, other), method, how);
    }

    private void ReportNeighbourhood(Trial answer)
    {
        // Those that only closed in on the boundary are no evidence about the rest.
        var others = trials.All.Where(trial => Axis.IsWhole ? trial != answer : Math.Abs(trial.Position / answer.Position - 1) > 1e-3).ToList();
        var lower = others.FindAll(trial => trial.Position < answer.Position);
        if (lower.Count > 0)
        {
            string side = Axis.Variable == PlanVariable.Rate ? "higher" : "lower";
            bool triedAll = Axis.IsWhole && lower.Count(trial => trial.Position >= Math.Floor(Axis.Critical)) >= answer.Position - Math.Max(Axis.Least, Math.Floor(Axis.Critical));
            notes.Add("The figures need not move one way here, so " + (triedAll
                ? $"every {side} {Axis.Noun()} was checked too."
                : $"{lower.Count} {side} values were checked too, as far as {Axis.Describe(lower[0])}. One between them could still meet the targets."));
        }

        if (others.Find(trial => trial.Position > answer.Position && trial.Against(helped).Verdict == false) is { } relapse)
        {
            warnings.Add(new("not-monotone", $"{Under} the targets are met with {Axis.Describe(answer)} but not with {Axis.Describe(relapse)}, where {PlanWords.Failure(relapse, helped)}. Do not count on a margin without checking it."));
        }
    }

    private Answer NothingFound()
    {
        string checkedToo = mayTurn ? $" None of the {trials.All.Count} values tried does better." : "";
        if (isFinished && boundary is { Above: null, Below: { } last } && last.Against(helped).Verdict == false)
        {
            throw new UnreachableTargetException(
                $"No {Axis.Noun()} meets {PlanWords.List(trials.Targets)}: even with {Axis.Describe(last)}{PlanWords.WhyNoFurther(Axis)}, {PlanWords.Failure(last, helped)}.{checkedToo}");
        }

        Target[] opposed = [.. trials.Targets.Except(helped)];
        if (isFinished && boundary.Above is { } lowest && (trials.All.FirstOrDefault(trial => trial.Position == BestChance(Axis, boundary)) ?? lowest).Against(opposed).Verdict == false)
        {
            string need = boundary.Below is { IsUnstable: false } below
                ? $"{PlanWords.List(helped.Where(target => !below.Against(target).SeemsMet))} takes {(Axis.Variable == PlanVariable.Rate ? "at most" : "at least")} {Axis.Describe(lowest)}, and there"
                : $"even with {Axis.Describe(lowest)}, the {(Axis.Variable == PlanVariable.Rate ? "most" : "least")} {(boundary.Below is null ? "that can be tried" : "that is stable")},";
            throw new UnreachableTargetException($"No {Axis.Noun()} meets {PlanWords.List(trials.Targets)}: {need} {PlanWords.Failure(lowest, opposed)}.{checkedToo}");
        }

        string why = !isFinished ? "the search stopped before any value was seen to meet the targets"
            : overall.Above is not null ? "the target is rarer than the simulation can show in the time"
            : trials.All.SelectMany(trial => trials.Targets.Where(target => !trial[target].IsKnown).Select(target => $"{target.Figure} is {trial[target].How}")).LastOrDefault()
            ?? "the intervals are too wide to tell whether any value meets all the targets";
        return Answer.Unknown(boundary.SurelyBelow is { } failing ? $"{why}; with {Axis.Describe(failing)} {PlanWords.Failure(failing, helped)}" : why);
    }
}
