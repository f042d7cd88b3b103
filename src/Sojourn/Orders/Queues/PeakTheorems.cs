namespace Sojourn.Orders.Queues;

/// <summary>Koole, Nuyens and Righter (2005): the peak of a busy period in an M^X/G/1 queue under preemptive LCFS.</summary>
internal static class PeakTheorems
{
    private const string Source = "Koole, Nuyens and Righter";

    public static Conclusion For(SystemPair pair)
    {
        var rules = RulesOf(pair.A.Model).Intersect(RulesOf(pair.B.Model)).ToList();
        string? obstacle = pair.HasReplay ? "the theorems are about Poisson arrivals, not a replay"
            : rules.Count == 0 ? "the theorems need the same preemptive lcfs rule in both systems"
            : !pair.Both(model => model.Servers == 1) ? "the theorems need one server"
            : !pair.Both(model => model.Arrivals.IsPoisson) ? "the theorems need Poisson arrivals"
            : !pair.Same(model => model.Batch) ? "the theorems need the same batch law"
            : pair.Losses ?? (pair.Instability is { } unstable ? $"the theorems need a steady state, and {unstable}" : null);
        if (obstacle is not null)
        {
            return Conclusion.Fails(obstacle);
        }

        // The peak has no unit of time, so b may be run on a clock that gives it a's arrival rate.
        double rate = pair.A.Model.Arrivals.Rate, factor = pair.B.Model.Arrivals.Rate / rate;
        bool sameRate = LawParts.Ties(factor, 1);
        if (LawParts.TryScale(pair.B.Model.Service, sameRate ? 1 : factor) is not { } rescaled)
        {
            return Conclusion.Fails("the arrival rates are too far apart to compare the service times on one clock");
        }

        var conclusions = rules.ConvertAll(rule =>
        {
            var (theorem, service) = Apply(rule, pair, rescaled, rate, sameRate ? "service times" : "service times per mean gap");
            return new Conclusion(Favours.Both, $"{rule.Name()}, one server, Poisson arrivals, stable").And(service).By(theorem);
        });
        return conclusions.Find(conclusion => conclusion.Holds) ?? conclusions[0];
    }

    // Starting over changes nothing for an exponential size, and drawing again nothing for a fixed one.
    private static Discipline[] RulesOf(QueueModel model) => model.Discipline switch
    {
        Discipline.LcfsResume or Discipline.LcfsRepeatDifferent when model.Service.IsExponential => [.. new[] { model.Discipline, Discipline.LcfsResume, Discipline.LcfsRepeatDifferent }.Distinct()],
        Discipline.LcfsRepeatIdentical or Discipline.LcfsRepeatDifferent when model.Service.IsDeterministic => [.. new[] { model.Discipline, Discipline.LcfsRepeatIdentical, Discipline.LcfsRepeatDifferent }.Distinct()],
        _ => model.Discipline.IsPreemptiveLcfs() ? [model.Discipline] : [],
    };

    private static (string Theorem, Conclusion Service) Apply(Discipline rule, SystemPair pair, Law y, double rate, string things)
    {
        var x = pair.A.Model.Service;
        var laws = pair.Laws(x, y);
        var shorter = Conclusion.From(laws.Usual, things, "stochastically shorter");
        return rule switch
        {
            Discipline.LcfsResume => ($"{Source}, Theorem 3.1", Conclusion.From(laws.Laplace, things, "smaller in the Laplace order", "Laplace")),
            Discipline.LcfsRepeatDifferent => ($"{Source}, Theorem 3.2", shorter.Holds ? shorter : ByChanceToFinish(x, y, rate)),

            // Their Theorem 3.3 claims this for the increasing concave order, but the tails of the peaks can cross there.
            _ => ($"{Source}, Corollary 3.3, which is monotone in the size", shorter.Holds ? shorter : Conclusion.Fails($"{shorter.Because}, and under this rule more variable service does not order the peak")),
        };
    }

    private static Conclusion ByChanceToFinish(Law x, Law y, double rate)
    {
        double missesA = x.TransformComplement(rate), missesB = y.TransformComplement(rate);
        string chances = Wording.Against(Math.Min(missesA, missesB), Math.Max(missesA, missesB));
        return LawParts.Ties(missesA, missesB) ? new Conclusion(Favours.Both, "an attempt is as likely to be preempted in a as in b")
            : LawParts.Ties(missesA, missesB, LawParts.Noise) ? Conclusion.Fails("the chances that an attempt is preempted are too close to tell apart")
            : new Conclusion(Conclusion.Smaller(missesA, missesB), $"an attempt is less likely to be preempted in {(missesA < missesB ? "a" : "b")} ({chances})");
    }
}
