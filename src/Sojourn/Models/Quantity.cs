namespace Sojourn.Models;

/// <summary>What a figure is about: a random quantity, or from <see cref="Load"/> on, a scalar.</summary>
internal enum Quantity
{
    Sojourn,
    Wait,
    Slowdown,
    VirtualWait,
    Jobs,
    Waiting,
    Seen,
    Busy,
    Peak,
    Load,
    CriticalLoad,
    Utilization,
    Wasted,
    Loss,
    Abandon,
    Finish,
}

internal enum Statistic
{
    /// <summary>The statistic of a scalar.</summary>
    Value,
    Mean,
    Variance,
    Percentile,
    Tail,
    Maximum,
    Decay,
    Index,
}

internal static class Quantities
{
    public static IReadOnlyList<string> Names => Spellings;

    private static string[] Spellings { get; } =
    [
        "sojourn", "wait", "slowdown", "virtual-wait", "jobs", "waiting", "seen", "busy", "peak",
        "load", "critical-load", "utilization", "wasted", "loss", "abandon", "finish",
    ];

    public static Quantity? Find(string name) => Array.IndexOf(Spellings, name) is >= 0 and var index ? (Quantity)index : null;

    public static string Name(this Quantity quantity) => Spellings[(int)quantity];

    public static bool IsScalar(this Quantity quantity) => quantity >= Quantity.Load;

    public static bool IsTime(this Quantity quantity) => quantity is Quantity.Sojourn or Quantity.Wait or Quantity.VirtualWait or Quantity.Busy;

    public static bool IsCount(this Quantity quantity) => quantity is Quantity.Jobs or Quantity.Waiting or Quantity.Seen or Quantity.Peak;

    /// <summary>Measured on each job that is served, so that it can be conditioned on the job's size.</summary>
    public static bool IsPerJob(this Quantity quantity) => quantity is Quantity.Sojourn or Quantity.Wait or Quantity.Slowdown;
}
