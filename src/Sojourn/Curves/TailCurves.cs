using Sojourn.Models;

namespace Sojourn.Curves;

/// <summary>P(quantity > x) against x, for some queues on one axis.</summary>
/// <param name="Quantity">Whose tail it is.</param>
/// <param name="Spacing">The axis.</param>
/// <param name="Curves">One for each queue; empty where none could be found.</param>
internal sealed record TailCurves(Quantity Quantity, Spacing Spacing, IReadOnlyList<Curve> Curves)
{
    /// <summary>The smallest probability that a model's curve is followed to.</summary>
    public const double Rarest = 1e-4;

    private const int Points = 48;
    private const long PilotJobs = 100_000, Jobs = 1_000_000;

    /// <summary>b − a, if the curves are those of a comparison.</summary>
    public Curve Difference { get; private init; } = Curve.Empty;

    /// <summary>Each curve gets points of its own, since one discipline's tail may be a hundred times as long as another's.</summary>
    public static TailCurves Of(IReadOnlyList<QueueModel> models, Quantity quantity, QuickRuns runs)
    {
        var reaches = runs.Share(3).Each(models, (model, share) => Reach.Of(model, quantity, share));
        var spacing = Reach.Spanning(reaches, quantity);
        return new(quantity, spacing, runs.Each([.. models.Zip(reaches)], (each, share) =>
        {
            if (each.Second is not { } reach)
            {
                return Curve.Empty;
            }

            double[] xs = Grid(spacing with { To = reach.High > spacing.From && !reach.IsEndless ? reach.High : spacing.To }, quantity, [each.First], Points);
            return Join(xs, share.Ask(each.First, Figures(quantity, xs), Jobs));
        }));
    }

    /// <summary>Two queues at the same points, with the difference from coupled runs where they are simulated.</summary>
    public static TailCurves Compare(QueueModel a, QueueModel b, Quantity quantity, QuickRuns runs)
    {
        var reaches = runs.Share(4).Each([a, b], (model, share) => Reach.Of(model, quantity, share));
        var spacing = Reach.Spanning(reaches, quantity);
        double[] xs = Grid(spacing, quantity, [a, b], 2 * Points);
        var figures = Figures(quantity, xs);
        var both = reaches.All(reach => reach is null) ? null : runs.Run(
            Jobs, (options, token) => QueueComparison.Of(a, b, figures, options, token), found => found.Differences.Values.All(answer => answer.IsKnown), mayResort: (a.Trace ?? b.Trace) is null);
        Curve Read(IReadOnlyDictionary<Figure, Answer>? answers, bool isSettled) => answers is null || !isSettled ? Curve.Empty : Join(xs, figures.Select(figure => QuickRuns.IfSettled(figure, answers[figure])));
        return new(quantity, spacing, [Read(both?.A.Answers, reaches[0] is not null), Read(both?.B.Answers, reaches[1] is not null)])
        {
            Difference = Read(both?.Differences, !reaches.Contains(null)),
        };
    }

    private static double[] Grid(Spacing spacing, Quantity quantity, QueueModel[] models, int count) => quantity.IsCount()
        ? spacing.WholePoints(count)
        : spacing.Points(count, quantity == Quantity.Sojourn ? models.SelectMany(model => model.Service.Atoms.Values.Select(size => size / model.Speed)) : null);

    private static Figure[] Figures(Quantity quantity, double[] xs) => [.. xs.Select(x => Figure.Tail(quantity, x))];

    private static Curve Join(double[] xs, IEnumerable<Answer> answers) => new([.. xs.Zip(answers, (x, answer) => new CurvePoint(x, answer))]);

    /// <summary>Where a law lies: its lower decile, its median and the point at which its tail is <see cref="Rarest"/>.</summary>
    internal sealed record Reach(double Low, double Median, double High)
    {
        /// <summary>The high percentiles are infinite or not known, as where some jobs never finish, so <see cref="High"/> is only a place to stop.</summary>
        public bool IsEndless { get; init; }

        /// <summary>Null if the queue is unstable, or a short run does not settle.</summary>
        public static Reach? Of(QueueModel model, Quantity quantity, QuickRuns runs)
        {
            var answers = runs.Ask(model, [.. new[] { 10, 50, 90, 99, 100 * (1 - (decimal)Rarest) }.Select(percent => Figure.Parse(FormattableString.Invariant($"{quantity.Name()}.p{percent}")))], PilotJobs);

            double[] finite = [.. answers.Select(answer => answer.Method == Method.Bound ? answer.High : answer.Value).Where(double.IsFinite)];

            // Too few jobs for the last percentile: an exponential tail would have it here.
            finite = answers is [.., { Value: > 0 }, { Method: Method.Simulation }, { IsKnown: false }] && finite.Length == 4 ? [.. finite, 1.3 * finite[3] * finite[3] / finite[2]] : finite;
            bool isEndless = finite.Length < answers.Length;

            // A short run sees too few of the rarest jobs, and tends to place them too near.
            double room = isEndless ? 10 : answers[^1].Method == Method.Simulation ? 1.3 : 1;
            return double.IsFinite(answers[0].High) && finite.Length > 0 ? new(finite[0], finite[Math.Min(1, finite.Length - 1)], room * finite[^1]) { IsEndless = isEndless } : null;
        }

        public static Spacing Spanning(IEnumerable<Reach?> reaches, Quantity quantity) => reaches.OfType<Reach>().ToList() is [_, ..] known
            ? Spacing.For(known.Min(reach => reach.Low), quantity.IsCount() ? 0 : known.Min(reach => reach.Median), known.Max(reach => reach.High))
            : new(0, 1, IsLog: false);
    }
}
