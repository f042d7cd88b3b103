namespace Sojourn.Planning;

/// <summary>By how much a candidate misses its worst target, as the logarithm of a ratio: negative if it meets them all.</summary>
/// <param name="Miss">By the estimates.</param>
/// <param name="Least">By the favourable ends of their intervals.</param>
/// <param name="Most">By the other ends.</param>
internal readonly record struct Standing(double Miss, double Least, double Most)
{
    public static readonly Standing Met = new(double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity);
    public static readonly Standing Unstable = Met.Reversed;

    // An exact figure this near its limit is taken to equal it. Between whole numbers a tie decides the answer, as with
    // utilization <= 0.8, so it must survive a formula's rounding.
    private const double WholeTie = 1e-12, ContinuousTie = 1e-15;

    public bool SeemsMet => Miss < 0;

    /// <summary>Whether the targets are met; null if the intervals leave it open.</summary>
    public bool? Verdict => Most < 0 ? true : Least > 0 ? false : null;

    /// <summary>The standing against the opposite demand, that some target be missed.</summary>
    public Standing Reversed => new(-Miss, -Most, -Least);

    /// <summary>A rough answer counts with its interval doubled: a search takes many looks, and each is a chance to be misled.</summary>
    public static Standing Of(Target target, Answer answer, bool isRough, bool isWhole)
    {
        if (!answer.IsKnown)
        {
            return new Standing(double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity);
        }

        var (value, low, high) = (answer.Value, answer.Low, answer.High);
        if (answer.Method is Method.Exact or Method.Replay && Math.Abs(value - target.Limit) <= (isWhole ? WholeTie : ContinuousTie) * target.Limit && high - low <= 1e3 * WholeTie * value)
        {
            value = low = high = target.Limit;
        }
        else if (isRough && double.IsFinite(value))
        {
            (low, high) = value > 0 ? (low * (low / value), high * (high / value)) : (0, 2 * high);
        }

        var (least, most) = target.IsUpperLimit ? (MissAt(target, low), MissAt(target, high)) : (MissAt(target, high), MissAt(target, low));

        // The middle of a bracket is no estimate, nor is the level of a queue that is still filling up.
        return new Standing(answer.Method == Method.Bound || IsOpenEnded(target.Figure, answer) ? most : MissAt(target, value), least, most);
    }

    public static bool IsOpenEnded(Figure figure, Answer answer) =>
        answer.Method == Method.Simulation && answer.Value < answer.High && answer.High == (Target.IsShare(figure) ? 1 : double.PositiveInfinity);

    public Standing And(Standing other) => new(Math.Max(Miss, other.Miss), Math.Max(Least, other.Least), Math.Max(Most, other.Most));

    // A tie may be a plateau, which says nothing of the distance to the boundary.
    private static double MissAt(Target target, double value) =>
        (target.IsMetBy(value) ? -1 : 1) * (value == target.Limit ? double.PositiveInfinity : Math.Max(1e-16, Math.Abs(Math.Log(value / target.Limit))));
}
