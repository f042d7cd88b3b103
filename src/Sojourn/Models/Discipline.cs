using Sojourn.Parsing;

namespace Sojourn;

/// <summary>The rule that decides which jobs the servers work on.</summary>
public enum Discipline
{
    /// <summary>The oldest waiting job next.</summary>
    Fcfs,

    /// <summary>The newest waiting job next, without preemption.</summary>
    Lcfs,

    /// <summary>A waiting job at random.</summary>
    Random,

    /// <summary>The smallest waiting job next, without preemption.</summary>
    Sjf,

    /// <summary>The jobs with the least work left.</summary>
    Srpt,

    /// <summary>Processor sharing: with k servers, each of n jobs runs at min(1, k/n).</summary>
    Ps,

    /// <summary>Foreground-background: least attained service first, and ties share.</summary>
    Fb,

    /// <summary>The newest jobs; a preempted job keeps its progress.</summary>
    LcfsResume,

    /// <summary>The newest jobs; a preempted job starts over with the same size.</summary>
    LcfsRepeatIdentical,

    /// <summary>The newest jobs; a preempted job starts over with a freshly drawn size.</summary>
    LcfsRepeatDifferent,
}

/// <summary>The disciplines and their names.</summary>
public static class Disciplines
{
    // In the order of the enum; the first of each is the one we print.
    private static readonly string[][] Names =
    [
        ["fcfs", "fifo"], ["lcfs", "lifo"], ["random", "siro"], ["sjf"], ["srpt"], ["ps"], ["fb", "las"],
        ["lcfs-resume"], ["lcfs-repeat-identical", "pri"], ["lcfs-repeat-different", "prd"],
    ];

    /// <summary>All ten.</summary>
    public static IReadOnlyList<Discipline> All { get; } = Enum.GetValues<Discipline>();

    /// <summary>The name that the command uses, such as <c>lcfs-resume</c>.</summary>
    public static string Name(this Discipline discipline) => Names[(int)discipline][0];

    /// <summary>Reads a name or an alias.</summary>
    public static Discipline Parse(string name) =>
        Array.FindIndex(Names, names => names.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase)) is >= 0 and var index
            ? (Discipline)index
            : throw new InputException($"{Suggestion.Quote(name)} is not a discipline. {Suggestion.For(name, Names.SelectMany(names => names))}");

    /// <summary>A job that has started keeps its server to the end.</summary>
    internal static bool IsNonPreemptive(this Discipline discipline) => discipline is Discipline.Fcfs or Discipline.Lcfs or Discipline.Random or Discipline.Sjf;

    /// <summary>Non-preemptive and blind to sizes: these share one law of the number present.</summary>
    internal static bool IsBlindOrder(this Discipline discipline) => discipline is Discipline.Fcfs or Discipline.Lcfs or Discipline.Random;

    /// <summary>Preempted work is thrown away.</summary>
    internal static bool Restarts(this Discipline discipline) => discipline is Discipline.LcfsRepeatIdentical or Discipline.LcfsRepeatDifferent;

    internal static bool IsPreemptiveLcfs(this Discipline discipline) => discipline == Discipline.LcfsResume || discipline.Restarts();
}
