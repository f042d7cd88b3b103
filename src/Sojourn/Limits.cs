namespace Sojourn;

/// <summary>The sizes past which a model is refused. Each solver states its own limit on work beside its code.</summary>
internal static class Limits
{
    public const int Servers = 1_000_000;
    public const int Capacity = 1_000_000_000;
    public const int Phases = 200;
    public const int BatchSize = 1_000_000;
    public const int SpecNesting = 8;
    public const int SpecLength = 10_000_000;
    public const long Jobs = 10_000_000_000_000;
    public const int Threads = 1024;

    /// <summary>Times and rates lie between these, so that their low powers stay within the range of a double.</summary>
    public const double SmallestScale = 1e-30, LargestScale = 1e30;
}
