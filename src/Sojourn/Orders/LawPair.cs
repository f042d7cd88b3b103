using Sojourn.Laws;

namespace Sojourn.Orders;

/// <summary>Decides the orders between two laws, each only when it is asked for.</summary>
internal sealed class LawPair(Law x, Law y, CancellationToken cancellationToken)
{
    private readonly LawDifference difference = new(x, y);

    public OrderFinding Usual => field ??= DecideUsual();

    public OrderFinding IncreasingConcave => field ??= FromUsual ?? IntegratedOrders.Decide(difference, Crossings, above: false);

    // With an infinite mean, every increasing convex function that is not constant has an infinite expectation.
    public OrderFinding IncreasingConvex => field ??= FromUsual ?? (double.IsFinite(x.Mean), double.IsFinite(y.Mean)) switch
    {
        (true, true) => IntegratedOrders.Decide(difference, Crossings, above: true),
        (false, false) => BothMeansInfinite,
        (var finite, _) => Closed(finite ? OrderVerdict.XSmaller : OrderVerdict.YSmaller, $"only the mean of {(finite ? "Y" : "X")} is infinite"),
    };

    public OrderFinding Convex => field ??= DecideConvex();

    public OrderFinding Laplace => field ??= FromUsual ?? IncreasingConcave.Implying("the increasing concave order") ?? LaplaceOrder.Decide(difference, Crossings, cancellationToken);

    private static OrderFinding BothMeansInfinite => new(OrderVerdict.Undecided, "both means are infinite, so this order cannot tell the laws apart");

    private Crossings Crossings => field ??= new Crossings(difference, cancellationToken);

    private OrderFinding? FromUsual => Usual.Holds == OrderVerdict.Equal || (difference.Obstacle is not null && Usual.Holds == OrderVerdict.Undecided) ? Usual : Usual.Implying("the usual order");

    private static OrderFinding Closed(OrderVerdict verdict, string why) => new(verdict, Basis.ClosedForm.Says(why));

    // A Pareto law is its minimum plus a Lomax law, and their tails agree too well for the asymptotics.
    private static bool IsShifted(Law from, Law to) =>
        from is LomaxLaw lomax && to is ParetoLaw { IsBounded: false } pareto && LawParts.Ties(lomax.Shape, pareto.Shape) && LawParts.Ties(lomax.Scale, pareto.Minimum);

    private OrderFinding DecideUsual()
    {
        if (difference.IsZero)
        {
            return Closed(OrderVerdict.Equal, "they are the same law");
        }

        if (x.Maximum <= y.Minimum || IsShifted(x, y))
        {
            return Closed(OrderVerdict.XSmaller, IsShifted(x, y) ? "Y is X plus a constant" : "X never exceeds the least value of Y");
        }

        if (y.Maximum <= x.Minimum || IsShifted(y, x))
        {
            return Closed(OrderVerdict.YSmaller, IsShifted(y, x) ? "X is Y plus a constant" : "Y never exceeds the least value of X");
        }

        if (Factor() is { } factor)
        {
            return Closed(factor > 1 ? OrderVerdict.XSmaller : OrderVerdict.YSmaller, $"Y has the law of {Wording.Number(factor, Math.Abs(factor - 1) < 1e-4 ? 14 : 6)} × X");
        }

        return difference.Obstacle is { } obstacle ? new OrderFinding(OrderVerdict.Undecided, obstacle) : FromCrossings();
    }

    private OrderFinding FromCrossings()
    {
        var (runs, basis) = (Crossings.Runs, Crossings.Basis);
        if (runs.Count == 0 && difference.IsPiecewiseLinear)
        {
            return new OrderFinding(OrderVerdict.Equal, basis.Says("the survival functions agree on both sides of every atom and kink"));
        }

        var evidence = new Evidence("P(Y > t) − P(X > t)", "t", t => difference.Survival(t) is var value ? (value.Sign, value.LogSize) : default);
        foreach (var (index, run) in runs.Index().OrderByDescending(run => run.Item.Widest?.Value.LogSize).DistinctBy(run => run.Item.Sign))
        {
            evidence.Know(run.Sign, index == 0 ? "closer to 0 than can be computed" : "further out than can be computed", run.Widest?.At ?? double.NaN);
        }

        evidence.Doubt = Crossings.Doubt;
        return evidence.Conclude(basis, basis switch
        {
            Basis.ClosedForm => "since such laws cross at most once and both tails agree",
            Basis.FiniteCheck => "on either side of any atom or kink",
            _ => "on a grid through both tails or beyond it",
        });
    }

    private OrderFinding DecideConvex()
    {
        if (Usual.Holds == OrderVerdict.Equal || (double.IsInfinity(x.Mean) && double.IsInfinity(y.Mean)))
        {
            return Usual.Holds == OrderVerdict.Equal ? Usual : BothMeansInfinite;
        }

        // Distinct laws in the usual order cannot share a mean, however close the two are.
        bool meansDiffer = Usual.Holds is OrderVerdict.XSmaller or OrderVerdict.YSmaller
            || (difference.Obstacle is null ? difference.MomentSign(1) != 0 : !LawParts.Ties(x.Mean, y.Mean));
        return meansDiffer ? Closed(OrderVerdict.Neither, $"the means differ: {Wording.Against(x.Mean, y.Mean)}")
            : IncreasingConvex.Implying("the increasing convex order and the equal means") ?? IncreasingConvex;
    }

    // The c, other than 1, for which Y has the law of c·X.
    private double? Factor()
    {
        double factor = double.IsFinite(x.Mean) ? y.Mean / x.Mean : y.Quantile(0.9) / x.Quantile(0.9);
        if (!(factor is >= Limits.SmallestScale and <= Limits.LargestScale) || LawParts.Ties(factor, 1) || x.Atoms.Count != y.Atoms.Count)
        {
            return null;
        }

        return LawParts.TryScale(x, factor) is { } scaled && new LawDifference(scaled, y).IsZero ? factor : null;
    }
}
