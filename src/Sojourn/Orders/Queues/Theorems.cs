using Sojourn.Models;

namespace Sojourn.Orders.Queues;

/// <summary>Everything that theory says about which of two queues is stochastically smaller.</summary>
internal static class Theorems
{
    private static readonly Quantity[] Quantities = [Quantity.Wait, Quantity.Sojourn, Quantity.Seen, Quantity.Jobs, Quantity.Waiting, Quantity.VirtualWait, Quantity.Peak];

    public static IReadOnlyList<(Quantity Quantity, Conclusion Conclusion)> Apply(SystemPair pair)
    {
        bool oneWorkload = pair.HasOneWorkload;
        return [.. Quantities.Select(quantity => (quantity, (oneWorkload ? Identity(pair, quantity) : null) ?? (quantity == Quantity.Peak ? PeakTheorems.For(pair) : FcfsTheorems.For(pair, quantity))))];
    }

    private static Conclusion? Identity(SystemPair pair, Quantity quantity)
    {
        var (a, b) = (pair.A.Original, pair.B.Original);

        // A size is given before the speed divides it, so it can mean different jobs in one and the same queue.
        bool otherJobs = quantity.IsPerJob() && pair.Options.Size is not null && a.Speed != b.Speed;
        if (otherJobs || (quantity == Quantity.VirtualWait && !pair.Both(model => model.Discipline == Discipline.Fcfs)))
        {
            return null;
        }

        return a.Discipline == b.Discipline ? new Conclusion(Favours.Both, "a and b are the same queue")
            : quantity.IsCount() && !pair.HasReplay && a.Patience is null && pair.Both(model => model.Discipline.IsBlindOrder())
                ? new Conclusion(Favours.Both, "only the order of service differs, and neither discipline preempts or looks at sizes")
                : null;
    }
}
