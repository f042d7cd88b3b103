namespace Sojourn.Orders;

/// <summary>
/// The increasing convex order integrates the difference of the survival functions from above, and the increasing concave order
/// from below. Such an integral turns only where they cross, so the crossings and the means decide (Karlin and Novikoff's cut criterion).
/// </summary>
internal static class IntegratedOrders
{
    // Below this tail index a real share of the mean lies beyond the largest double.
    private const double SlowTail = 1.1;

    // Beyond this probability the partial moments may underflow, and the areas are compared by their logarithms.
    private const double DeepTail = 1e-200;

    public static OrderFinding Decide(LawDifference difference, Crossings crossings, bool above)
    {
        var runs = crossings.Runs;
        if (runs.Count < 2)
        {
            return new OrderFinding(OrderVerdict.Undecided, crossings.Doubt ?? "the survival functions are within rounding of each other");
        }

        // Runs and crossings are counted from the end at which the integral starts.
        int last = runs.Count - 1;
        int Sign(int run) => runs[above ? last - run : run].Sign;
        double Crossing(int run) => crossings.After(above ? last - 1 - run : run);
        var evidence = new Evidence(above ? "E(Y − t)⁺ − E(X − t)⁺" : "E min(Y, t) − E min(X, t)", "t", t => Read(difference, t, above)) { Doubt = crossings.Doubt };

        // A mean that is infinite on either side belongs to the heavier tail.
        int? whole = difference.MomentSign(1) ?? (difference.UpperSign() is not 0 and var heavier ? heavier : null);
        string start = above ? "far out in the upper tail" : "close to 0", end = above ? "close to 0" : "far out in the upper tail";
        evidence.Know(Sign(0), start, Crossing(0));
        if (whole is { } mean)
        {
            double final = Crossing(last - 1);
            evidence.Know(mean != 0 ? mean : -Sign(last), end, mean == 0 ? [final] : above ? [0] : Enumerable.Range(0, 30).Select(i => Math.ScaleB(final, i * i)).Where(t => t < 1e250));
        }

        for (int run = 1; run < (whole == 0 ? last - 1 : last) && !evidence.HasBothSigns; run++)
        {
            // Only a run against the first can take the integral through zero. Touching it is believed where the check is exact.
            bool beyondReach = !above && runs[run + 1].First is null && difference.Terms.Any(term => term.Law.TailIndex < SlowTail);
            if (Sign(run) != Sign(0) && ((evidence.Try(Crossing(run)) == 0 && crossings.Basis != Basis.FiniteCheck) || beyondReach))
            {
                evidence.Doubt ??= "the integrated survival functions come too close at a crossing to tell which is larger";
            }
        }

        return evidence.Conclude(crossings.Basis, last == 1
            ? $"since the survival functions cross once and the means are {(whole == 0 ? "equal" : "in that order")}"
            : $"at the {last} crossings of the survival functions or at either end");
    }

    private static (int Sign, double LogSize) Read(LawDifference difference, double t, bool above)
    {
        var (value, error) = difference.Integral(t, above);
        if (Math.Abs(value) > error)
        {
            return (Math.Sign(value), Math.Log(Math.Abs(value)));
        }

        if (t == 0 || difference.Terms.Any(term => (above ? term.Law.Survival(t) : term.Law.Cdf(t)) > DeepTail))
        {
            return default;
        }

        var balance = new Balance();
        foreach (var (weight, _, law) in difference.Terms)
        {
            if (FarValues.LogTailArea(law, t, above) is not var (log, noise))
            {
                return default;
            }

            balance.Add(above ? weight : -weight, log, noise);
        }

        return (balance.Sign, balance.LogSize);
    }
}
