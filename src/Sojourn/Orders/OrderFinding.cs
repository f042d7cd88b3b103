namespace Sojourn;

/// <summary>How two laws X and Y stand in one stochastic order.</summary>
public enum OrderVerdict
{
    /// <summary>The checks could not tell.</summary>
    Undecided,

    /// <summary>X ≤ Y.</summary>
    XSmaller,

    /// <summary>Y ≤ X.</summary>
    YSmaller,

    /// <summary>They are the same law.</summary>
    Equal,

    /// <summary>The order holds in neither direction.</summary>
    Neither,
}

/// <summary>The verdict in one stochastic order, and how it was reached.</summary>
public sealed record OrderFinding
{
    internal OrderFinding(OrderVerdict holds, string because) => (Holds, Because) = (holds, because);

    /// <summary>The verdict.</summary>
    public OrderVerdict Holds { get; }

    /// <summary>Whether a closed form, an exact finite check or a numerical one decided it, with witness points for <see cref="OrderVerdict.Neither"/>.</summary>
    public string Because { get; internal init; }

    /// <summary>The points quoted in <see cref="Because"/> at which Y is the larger, and X.</summary>
    internal (double? Y, double? X) Witnesses { get; init; }

    /// <summary>The finding for a weaker order, if this one has a direction.</summary>
    internal OrderFinding? Implying(string name) => Holds is OrderVerdict.XSmaller or OrderVerdict.YSmaller ? new OrderFinding(Holds, $"{Because.Split(':')[0]}: follows from {name}") : null;
}
