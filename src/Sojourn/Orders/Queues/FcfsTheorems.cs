using Sojourn.Models;

namespace Sojourn.Orders.Queues;

/// <summary>Jacobs and Schach (1972): what longer gaps and shorter service do to a GI/G/k queue.</summary>
internal static class FcfsTheorems
{
    public static Conclusion For(SystemPair pair, Quantity quantity)
    {
        if (Obstacle(pair, quantity) is { } obstacle)
        {
            return Conclusion.Fails(obstacle);
        }

        var inputs = pair.Gaps.And(pair.Service);
        if (!inputs.Holds)
        {
            return inputs;
        }

        int servers = pair.A.Model.Servers;
        string discipline = pair.Both(model => model.Discipline == Discipline.Fcfs) ? "fcfs" : "a discipline with the same number present as fcfs";
        var ordered = new Conclusion(Favours.Both, $"{discipline}, {servers} server{(servers == 1 ? "" : "s")}, single arrivals, no job lost").And(inputs);
        string scope = pair.HasReplay ? "for every job of this replay" : pair.Instability is null ? "for every job and in steady state" : "for every job";
        return quantity switch
        {
            Quantity.Wait or Quantity.Sojourn => OfAskedSize(pair, quantity, ordered).By(Cite("Theorem 2.2", scope)),
            Quantity.Seen => ordered.By(Cite(Steps(pair, "3.1", "3.2"), scope)),
            _ => OverTime(pair, quantity, ordered),
        };
    }

    private static string? Obstacle(SystemPair pair, Quantity quantity)
    {
        // Which waiting job starts next does not change the law of the number present, but it does change a replay.
        bool blindWillDo = quantity.IsCount() && !pair.HasReplay;
        return !pair.Both(model => blindWillDo ? model.Discipline.IsBlindOrder() : model.Discipline == Discipline.Fcfs)
            ? $"the theorems need {(blindWillDo ? "fcfs, lcfs or random" : "fcfs")} in both systems"
            : !pair.Same(model => model.Servers) ? "the theorems need the same number of servers"
            : !pair.Both(model => model.Batch.IsSingle) ? "the theorems allow no batches"
            : pair.Losses;
    }

    // A job's wait does not depend on its own size, but the same size takes longer at a lower speed.
    private static Conclusion OfAskedSize(SystemPair pair, Quantity quantity, Conclusion ordered)
    {
        var (a, b) = (pair.A.Original, pair.B.Original);
        if (pair.Options.Size is not null && pair.HasReplay && !a.Service.Equals(b.Service))
        {
            return Conclusion.Fails("the asked size picks different jobs in the two replays");
        }

        var speed = Conclusion.Smaller(b.Speed, a.Speed);
        return quantity == Quantity.Sojourn && pair.Options.Size > 0 && speed != Favours.Both
            ? ordered.And(new Conclusion(speed, $"a job of the asked size is served faster in {(speed == Favours.A ? "a" : "b")}"))
            : ordered;
    }

    private static Conclusion OverTime(SystemPair pair, Quantity quantity, Conclusion ordered)
    {
        bool isWait = quantity == Quantity.VirtualWait, sameGaps = pair.Gaps.Favours == Favours.Both;
        string shorterService = isWait ? "4.1" : "4.2";
        if (pair.HasReplay)
        {
            return pair.Options.AtTime is null ? Conclusion.Fails("each replay averages over its own length of time")
                : sameGaps ? ordered.By(Cite($"Theorem {shorterService}", "at every time of this replay"))
                : Conclusion.Fails("at a given time the two replays have had different arrivals");
        }

        Conclusion With(string condition, string longerGaps, string scope) => ordered.And(new Conclusion(Favours.Both, condition)).By(Cite(Steps(pair, shorterService, longerGaps), scope));
        string always = pair.Instability is null ? "at every time and in steady state" : "at every time";
        if (sameGaps || pair.Both(model => model.Arrivals.IsPoisson))
        {
            return sameGaps ? ordered.By(Cite($"Theorem {shorterService}", always)) : With("Poisson arrivals", isWait ? "6.2" : "6.3", always);
        }

        // One exponential service law is enough: change the gaps while the queue has that one.
        bool exponential = pair.A.Model.Service.IsExponential || pair.B.Model.Service.IsExponential;
        return pair.Options.AtTime is not null ? Conclusion.Fails("at a given time, longer gaps can leave more work unless both arrival processes are Poisson")
            : pair.Instability is { } unstable ? Conclusion.Fails($"with different gaps the theorems need a steady state, and {unstable}")
            : !pair.Both(model => model.Arrivals.Gaps is { IsDiscrete: false }) ? Conclusion.Fails("with different gaps the theorems need gaps that are not on a lattice")
            : pair.A.Model.Servers == 1 ? With("stable, non-lattice gaps", isWait ? "4.3" : "4.4", "in steady state")
            : quantity == Quantity.Jobs ? Conclusion.Fails("with different gaps the theorems need one server or Poisson arrivals")
            : exponential ? With("exponential service, stable, non-lattice gaps", isWait ? "5.3" : "5.1", "in steady state")
            : Conclusion.Fails("with different gaps the theorems need one server, exponential service or Poisson arrivals");
    }

    // When both inputs change, the two theorems chain through the system that has one of the changes.
    private static string Steps(SystemPair pair, string shorterService, string longerGaps) =>
        pair.Gaps.Favours == Favours.Both ? $"Theorem {shorterService}"
        : pair.Service.Favours == Favours.Both ? $"Theorem {longerGaps}"
        : $"Theorems {shorterService} and {longerGaps}";

    private static string Cite(string theorems, string scope) => $"Jacobs and Schach, {theorems}, {scope}";
}
