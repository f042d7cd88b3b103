using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>One server with Poisson batches under either repeat rule, on both sides of the threshold.</summary>
internal sealed class PoissonRestartSolver : ISolver
{
    private const string Branching = "the branching process of interruptions";
    private const double MostLogTries = 323;

    private readonly Question question;
    private readonly RestartTree tree;
    private readonly TreeMoments moments;
    private readonly Dictionary<Quantity, InvertedTail> tails = [];
    private readonly Dictionary<double, Estimate> decays = [];

    private PoissonRestartSolver(Question question)
    {
        this.question = question;
        tree = RestartTree.Of(question.Model);
        moments = new TreeMoments(tree, question.CancellationToken);
    }

    private QueueModel Model => question.Model;

    // Each job keeps its place in the stack, and holds the server there for a time whose law does not matter (a symmetric queue).
    private ISolver Counts => field ??= new TwinSolver(question, Law.Exponential(tree.Restarts.Value / Model.Arrivals.Rate), "as in a queue with exponential service of the same mean work");

    public static ISolver? For(Question question) =>
        RestartFacts.IsPlain(question.Model) && question.Model is { Arrivals.IsPoisson: true, Service.Mean: > 0 } ? new PoissonRestartSolver(question) : null;

    public Answer? Solve(Figure figure) => figure.Quantity switch
    {
        Quantity.Finish => Answer.Exact(tree.Finish(), $"extinction of {Branching}"),
        Quantity.Wasted => Answer.Exact(tree.Wasted(), Branching),
        Quantity.Utilization when question.IsStable => Answer.Exact(tree.Growth, "arrival rate × mean work, lost tries included"),
        Quantity.Jobs when figure.Statistic == Statistic.Mean => Answer.Exact(Model.Arrivals.Rate * Model.Batch.Mean * moments.Sojourn(1, null), "Little's law"),
        Quantity.Jobs or Quantity.Waiting or Quantity.Seen when question.IsStable && tree.Restarts.Value / Model.Arrivals.Rate is > Limits.SmallestScale and < Limits.LargestScale => Counts.Solve(figure),
        Quantity.Sojourn => Time(figure, question.Size, order => moments.Sojourn(order, question.Size)),
        Quantity.Wait => Time(figure, question.Size, order => moments.Wait(order, question.Size)),
        Quantity.Busy => Time(figure, null, moments.Busy),
        Quantity.Slowdown => Slowdown(figure),
        _ => null,
    };

    private static ExactLaw FromMoments(Func<int, Estimate> moment, double shift = 0) => new($"moments of {Branching}")
    {
        Mean = () => moment(1) + Estimate.Relative(shift),
        Variance = () => Estimate.Variance(moment(2), () => moment(1)),
        Accuracy = InvertedTail.Accuracy,
    };

    private Answer? Time(Figure figure, double? size, Func<int, Estimate> moment)
    {
        if (size == 0 && Model.Batch.IsSingle)
        {
            return Answer.Certain(figure.Statistic is Statistic.Decay or Statistic.Index ? double.PositiveInfinity : 0, "a job of size zero leaves at once");
        }

        if (!tree.Redraws && question.IsStable && size * Model.Arrivals.Rate > MostLogTries)
        {
            return Answer.Unknown("a job this long needs more than 1e140 tries, which is past double precision and any simulation");
        }

        if (figure.Statistic is Statistic.Mean or Statistic.Variance)
        {
            return FromMoments(moment).Solve(figure);
        }

        if (figure.Statistic is Statistic.Decay or Statistic.Index)
        {
            return TailShape(figure.Statistic, size);
        }

        return TailOf(figure.Quantity, size).Solve(figure);
    }

    private Answer? Slowdown(Figure figure)
    {
        // Where one size is both the first and the final one, the slowdown is the sojourn time in other units.
        double? unit = Model.Service.IsDeterministic && (question.Size is null || question.Size == Model.Service.Mean) ? Model.Service.Mean : tree.Redraws ? null : question.Size;
        return (figure.Statistic, unit) switch
        {
            (Statistic.Mean or Statistic.Variance, _) => FromMoments(order => moments.Stretch(order, question.Size), shift: 1).Solve(figure),
            (Statistic.Tail, { } size) => TailOf(Quantity.Sojourn, question.Size).Solve(Figure.Tail(Quantity.Sojourn, figure.Threshold * size)),
            (Statistic.Percentile, { } size) => Scaled(TailOf(Quantity.Sojourn, question.Size).Solve(figure), 1 / size),
            (Statistic.Decay, { } size) => Scaled(TailShape(Statistic.Decay, question.Size), size),
            (Statistic.Index, not null) => TailShape(Statistic.Index, question.Size),
            _ => null,
        };
    }

    private static Answer? Scaled(Answer? answer, double factor) =>
        answer is null ? null : answer with { Value = answer.Value * factor, Low = answer.Low * factor, High = answer.High * factor };

    private Answer? TailShape(Statistic statistic, double? size) =>
        !question.IsStable ? (statistic == Statistic.Decay || tree.Growth.Value > 1 + 1e-11 ? Answer.Certain(0, "the queue is unstable") : null)
        : RestartTails.OfLongJobs(Model, Model.Arrivals.Rate, statistic)
        ?? (statistic == Statistic.Index ? Answer.Certain(double.PositiveInfinity, "the tail is exponential") : Answer.Exact(Decay(size), "singularity of the transform"));

    // A size matters only if it is kept, and is longer than any other.
    private Estimate Decay(double? size)
    {
        double longest = tree.Redraws ? 0 : Math.Max(Model.Service.Maximum, size ?? 0);
        return decays.TryGetValue(longest, out var known) ? known : decays[longest] = RestartTails.DecayRate(tree, longest, question.CancellationToken);
    }

    private InvertedTail TailOf(Quantity quantity, double? size) => tails.TryGetValue(quantity, out var tail) ? tail : tails[quantity] = new InvertedTail(
        new RestartTime(tree, quantity, size),
        () => question.IsStable && (tree.Redraws || double.IsFinite(Model.Service.Maximum)) ? Decay(size).Value : 0,
        question.CancellationToken);
}
