using Sojourn.Planning;

namespace Sojourn.Curves;

/// <summary>The figures of some plans' targets against the value that was solved for.</summary>
internal sealed class PlanCurves
{
    private const int Points = 16;
    private const long Jobs = 300_000;

    private readonly List<Dictionary<Figure, Curve>> curves;

    /// <summary>Each plan must have tried some value.</summary>
    public PlanCurves(IReadOnlyList<QueuePlan> plans, QuickRuns runs)
    {
        Axis[] axes = [.. plans.Select(plan => new Axis(plan.Candidates[0].Analysis.Model, plan.Variable, runs.Options))];
        var axis = axes[0];
        double[] found = [.. plans.SelectMany(Landmarks)];
        var (least, most) = (found.Min(), found.Max());
        bool risesToEdge = axis.Variable == PlanVariable.Rate;
        IsReplay = axis.IsReplay;
        bool hasEdge = IsReplay ? axis.Model is { Capacity: null, Patience: null, Load: > 0 and < double.PositiveInfinity } : axes.All(each => each.Critical > 0);
        double? edge = !hasEdge ? null : risesToEdge ? axis.Model.Arrivals.Rate / axis.Model.Load : axis.Model.Load;

        // Room on both sides of the answer, and a strip of the unstable region unless that is far away.
        double margin = axis.IsWhole ? Math.Max(3, axis.Variable == PlanVariable.Capacity ? 0.6 * (most - axis.Least) : 1.5 * axis.Stride) : 0.4 * least;
        var (from, to) = (least - margin, most + margin);
        if (edge is { } critical && critical > least / 8 && critical < 8 * most)
        {
            double room = Math.Max(axis.IsWhole ? 3 : 0.03 * critical, risesToEdge ? critical - least : most - critical);
            (from, to) = risesToEdge ? (Math.Max(least / 5, least - 2 * room), critical + room / 3) : (Math.Max(critical / 2, critical - room / 3), most + room);
        }

        Span = axis.IsWhole ? new(Math.Max(axis.Least, Math.Floor(from)), Math.Min(axis.Most, Math.Ceiling(to)), false) : new(from, to, false);
        Unstable = edge is not { } at ? null : risesToEdge ? (at, double.PositiveInfinity) : (0, at);
        curves = runs.Each([.. plans.Zip(axes)], (each, share) => Follow(each.First, each.Second, share));
    }

    public bool IsReplay { get; }

    public Spacing Span { get; }

    /// <summary>The values at which the load is 1 or more, where that makes every one of the queues unstable, or a replay's backlog grow to its end.</summary>
    public (double From, double To)? Unstable { get; }

    public Curve this[int plan, Figure figure] => curves[plan][figure];

    private static IEnumerable<double> Landmarks(QueuePlan plan) =>
        new[] { plan.Found.Value, plan.FarEnd?.Value ?? double.NaN }.Where(value => value is > 0 and < double.PositiveInfinity).DefaultIfEmpty(plan.Candidates[^1].Value);

    private Dictionary<Figure, Curve> Follow(QueuePlan plan, Axis axis, QuickRuns runs)
    {
        Figure[] figures = [.. plan.Targets.Select(target => target.Figure).Distinct()];

        // The values that the search tried are known already. Of a continuous search only the last is kept, as the rest crowd around it.
        var known = (axis.IsWhole ? plan.Candidates : plan.At is { } at ? [at] : []).Where(candidate => candidate.Value >= Span.From && candidate.Value <= Span.To).ToList();
        double[] more = [.. (axis.IsWhole ? Span.WholePoints(Points) : Span.Points(2 * Points)).Except(known.Select(candidate => candidate.Value))];

        // From the lightest load on, so that it is the slow runs near the edge that go without if time is short.
        more = axis.Variable == PlanVariable.Rate ? more : [.. more.Reverse()];
        var points = more.Zip(runs.Each(more, (value, share) => share.Ask(axis.ModelAt(axis.ValueAt(value)), figures, Jobs)), (value, answers) => (Value: value, Answers: answers))
            .Concat(known.Select(candidate => (candidate.Value, Answers: figures.Select(figure => candidate.Analysis.Answers.GetValueOrDefault(figure) ?? Answer.Unknown("not tried")).ToArray())))
            .OrderBy(point => point.Value).ToList();
        return figures.Index().ToDictionary(each => each.Item, each => new Curve([.. points.Select(point => new CurvePoint(point.Value, point.Answers[each.Index])).Where(point => point.Y.IsKnown)]));
    }
}
