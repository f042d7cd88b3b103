namespace Sojourn;

/// <summary>What a plan solves for.</summary>
public enum PlanVariable
{
    /// <summary>The fewest servers.</summary>
    Servers,

    /// <summary>The smallest capacity, the jobs in service included.</summary>
    Capacity,

    /// <summary>The highest rate of arrivals per second, a batch counting once. The arrival times are stretched to give it.</summary>
    Rate,

    /// <summary>The lowest speed.</summary>
    Speed,
}

/// <summary>One value that a plan tried.</summary>
public sealed record PlanCandidate
{
    internal PlanCandidate(double value, Analysis analysis, bool? meetsTargets) => (Value, Analysis, MeetsTargets) = (value, analysis, meetsTargets);

    /// <summary>The number of servers, the capacity, the rate or the speed.</summary>
    public double Value { get; }

    /// <summary>The model with that value, and the targets' figures. Far from the answer, simulated ones are rough.</summary>
    public Analysis Analysis { get; }

    /// <summary>Whether it meets every target; null if an interval reaches both sides of a limit. An unstable queue meets none.</summary>
    public bool? MeetsTargets { get; }
}

/// <summary>The fewest servers, smallest capacity, lowest speed or highest rate that meets some targets, with the evidence for it.</summary>
public sealed record QueuePlan
{
    internal QueuePlan(PlanVariable variable, IReadOnlyList<Target> targets, Answer found) => (Variable, Targets, Found) = (variable, targets, found);

    /// <summary>What was solved for.</summary>
    public PlanVariable Variable { get; }

    /// <summary>What had to be met.</summary>
    public IReadOnlyList<Target> Targets { get; }

    /// <summary>
    /// The value. Its interval spans the values that the method cannot tell from it, and is open where the search stopped
    /// early or every value tried met the targets. It is <see cref="Method.Unknown"/> if the method can neither show that
    /// some value meets them nor that none does.
    /// </summary>
    public Answer Found { get; }

    /// <summary>Where more is not always better, the other end of the values that meet the targets; null if none was found.</summary>
    public Answer? FarEnd { get; internal init; }

    /// <summary>The figures at the value found; null if that is not known.</summary>
    public PlanCandidate? At { get; internal init; }

    /// <summary>The figures with one server or place fewer, 1% less speed or a 1% higher rate; null if there is no such value.</summary>
    public PlanCandidate? StepShort { get; internal init; }

    /// <summary>Every value that was tried, ascending.</summary>
    public IReadOnlyList<PlanCandidate> Candidates { get; internal init; } = [];

    /// <summary>Sentences on what limits the answer, and on what else was checked.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What to know before trusting the answer.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];
}
