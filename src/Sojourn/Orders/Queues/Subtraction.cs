namespace Sojourn.Orders.Queues;

/// <summary>b − a from two separate answers.</summary>
internal static class Subtraction
{
    public static Answer Of(Answer a, Answer b)
    {
        if (!a.IsKnown || !b.IsKnown)
        {
            return Answer.Unknown($"{(a.IsKnown ? "b" : "a")} has no answer");
        }

        if (IsInfinite(a) && IsInfinite(b))
        {
            return Answer.Unknown("both are infinite");
        }

        // An infinity settles the matter only against something that is surely finite.
        if ((IsInfinite(a) && double.IsFinite(b.High)) || (IsInfinite(b) && double.IsFinite(a.High)))
        {
            var (endless, name, value) = IsInfinite(a) ? (a, "a", double.NegativeInfinity) : (b, "b", double.PositiveInfinity);
            return new Answer(value, value, value, endless.Method, $"only {name} is infinite");
        }

        var (method, how) = (a.Method, b.Method) switch
        {
            (Method.Simulation, _) or (_, Method.Simulation) => (Method.Simulation, "the two intervals subtracted, without pairing"),
            (Method.Bound, _) or (_, Method.Bound) => (Method.Bound, "the two brackets subtracted"),
            (Method.Replay, Method.Replay) => (Method.Replay, "the two replays subtracted"),
            (Method.Replay, _) or (_, Method.Replay) => (Method.Replay, "a replay and an exact answer subtracted"),
            _ => (Method.Exact, "the two answers subtracted"),
        };
        double middle = b.Value - a.Value, low = b.Low - a.High, high = b.High - a.Low;
        if (double.IsNaN(middle) || double.IsNaN(low) || double.IsNaN(high))
        {
            return Answer.Unknown("both may be infinite");
        }

        // Two replays add up the same numbers in different orders, which must not read as a difference.
        if (a.Method == Method.Replay && b.Method == Method.Replay && LawParts.Ties(a.Value, b.Value))
        {
            return new Answer(0, 0, 0, method, how);
        }

        // A guarantee has to survive the rounding of the subtraction too.
        return method == Method.Bound ? new Answer(middle, Math.BitDecrement(low), Math.BitIncrement(high), method, how) : new Answer(middle, low, high, method, how);
    }

    public static bool IsInfinite(Answer answer) => double.IsPositiveInfinity(answer.Low);
}
