namespace Sojourn.Orders.Queues;

/// <summary>The systems that a condition allows to be the smaller. Conditions combine by intersection, and both means equal.</summary>
[Flags]
internal enum Favours
{
    None = 0,
    A = 1,
    B = 2,
    Both = A | B,
}

/// <summary>What is known of an order between a and b: the reason for it, or with <see cref="Favours.None"/>, the condition that failed.</summary>
internal sealed record Conclusion(Favours Favours, string Because)
{
    public bool Holds => Favours != Favours.None;

    public static Conclusion Fails(string because) => new(Favours.None, because);

    /// <summary>For two numbers, of which the smaller is the better.</summary>
    public static Favours Smaller(double a, double b) => LawParts.Ties(a, b) ? Favours.Both : a < b ? Favours.A : Favours.B;

    /// <summary>For the verdict on an X and a Y, where a smaller X speaks for a.</summary>
    /// <param name="finding">The verdict.</param>
    /// <param name="things">What the laws are of, in the plural.</param>
    /// <param name="better">What the better system's are.</param>
    /// <param name="order">The name of the order.</param>
    public static Conclusion From(OrderFinding finding, string things, string better, string order = "usual") => finding.Holds switch
    {
        OrderVerdict.Equal => new(Favours.Both, $"{things} of the same law"),
        OrderVerdict.XSmaller => new(Favours.A, $"a's {things} {better}"),
        OrderVerdict.YSmaller => new(Favours.B, $"b's {things} {better}"),
        OrderVerdict.Neither => Fails($"the {things} of a and b are not comparable in the {order} order"),
        _ => Fails($"the {order} order between the {things} is undecided: {finding.Because}"),
    };

    /// <summary>Both conditions together.</summary>
    public Conclusion And(Conclusion other) =>
        !Holds ? this
        : !other.Holds ? other
        : new(Favours & other.Favours, (Favours & other.Favours) == Favours.None ? $"the changes pull in opposite directions: {Because}, but {other.Because}" : $"{Because}, {other.Because}");

    /// <summary>Puts the theorem before the conditions, if they hold.</summary>
    public Conclusion By(string theorem) => Holds ? this with { Because = $"{theorem}: {Because}" } : this;
}
