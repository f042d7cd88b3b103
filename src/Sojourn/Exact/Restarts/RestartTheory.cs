using Sojourn.Exact.Restarts;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn;

/// <summary>Results on one server under a repeat rule that are not figures. Each needs a model without a capacity or a patience.</summary>
public static class RestartTheory
{
    /// <summary>The mean of a power of the sojourn time under Poisson arrivals; infinite where it diverges.</summary>
    /// <param name="model">The queue.</param>
    /// <param name="order">The power, from 1 to 100.</param>
    /// <param name="size">Only jobs of this size, as first drawn and before the speed divides it.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="InputException">The model is of another kind, or the moment is too large for a double.</exception>
    public static Answer SojournMoment(QueueModel model, int order, double? size = null, CancellationToken cancellationToken = default)
    {
        var question = Checked(model, size, needsPoisson: true);
        return Moment(RestartTree.Of(question.Model), order, question.Size, cancellationToken);
    }

    /// <summary>
    /// The leading term of the variance of the sojourn time as a stable queue with Poisson arrivals nears its critical load: an
    /// approximation, whose ratio to <c>sojourn.var</c> tends to 1. Infinite where that variance is.
    /// </summary>
    /// <exception cref="InputException">The model is of another kind.</exception>
    public static double HeavyTrafficVariance(QueueModel model) => HeavyTrafficVariance(RestartTree.Of(Checked(model, null, needsPoisson: true).Model));

    /// <summary>
    /// For Markovian or phase-type arrivals, the matrix P of Asmussen and Glynn: entry [i][j] is the probability that a job that
    /// starts when the arrivals are in phase i finishes, and does so in phase j. Beyond the critical load its rows sum to less than 1.
    /// </summary>
    /// <exception cref="InputException">The model is of another kind, or has too many phases.</exception>
    public static IReadOnlyList<IReadOnlyList<double>> FinishMatrix(QueueModel model, CancellationToken cancellationToken = default)
    {
        var question = Checked(model, null, needsPoisson: false);
        Require.That(model.Arrivals.AsMarkovian is not null, "The finish matrix needs arrivals with phases: poisson, mmpp, map, or gaps such as erlang, hyperexp and ph.");
        var finish = WithinLimits(() =>
        {
            var tree = new PhaseTree(question.Model, cancellationToken);
            var tries = tree.Tries(1, SizeRule.Fine, growing: false);
            return (question.IsStable ? tree.Stochastic(tries) : tree.Minimal(tries)).Finish;
        });
        return [.. finish.Entries.ToArray().Chunk(finish.Columns)];
    }

    internal static Answer Moment(RestartTree tree, int order, double? size, CancellationToken cancellationToken)
    {
        Require.Whole(order, 1, MomentAlgebra.HighestOrder, "the order of a moment");
        return WithinLimits(() => Answer.Exact(new TreeMoments(tree, cancellationToken).Sojourn(order, size), "moments of the branching process of interruptions"));
    }

    internal static double HeavyTrafficVariance(RestartTree tree) => WithinLimits(new TreeMoments(tree, CancellationToken.None).HeavyTrafficVariance);

    internal static T WithinLimits<T>(Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (AccuracyException setback)
        {
            throw new InputException($"This is past the limits of the method: {setback.Message}.");
        }
    }

    internal static void RequireRestarts(Discipline discipline) =>
        Require.That(discipline.Restarts(), $"{discipline.Name()} restarts nothing. Use lcfs-repeat-identical or lcfs-repeat-different.");

    private static Question Checked(QueueModel model, double? size, bool needsPoisson)
    {
        RequireRestarts(model.Discipline);
        Require.That(RestartFacts.IsPlain(model), "This needs one server, no capacity and no patience. For other models ask for a figure, which can be simulated.");
        Require.That(!needsPoisson || model.Arrivals.IsPoisson, "This needs Poisson arrivals. For others ask for the figures sojourn.mean and sojourn.var.");
        return new Question(model, new AnalysisOptions { Size = size });
    }
}
