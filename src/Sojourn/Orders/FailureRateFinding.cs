namespace Sojourn;

/// <summary>How the chance of ending in the next instant changes with the time already spent.</summary>
public enum FailureRateClass
{
    /// <summary>The checks could not tell.</summary>
    Undecided,

    /// <summary>It never falls (IFR).</summary>
    Increasing,

    /// <summary>It never rises (DFR).</summary>
    Decreasing,

    /// <summary>The law is exponential.</summary>
    Constant,

    /// <summary>It rises somewhere and falls somewhere.</summary>
    Neither,
}

/// <summary>A law's failure-rate class, and how that was found.</summary>
public sealed record FailureRateFinding
{
    internal FailureRateFinding(FailureRateClass kind, string because) => (Class, Because) = (kind, because);

    /// <summary>The class.</summary>
    public FailureRateClass Class { get; }

    /// <summary>The kind of check and what it found, for people.</summary>
    public string Because { get; internal init; }
}
