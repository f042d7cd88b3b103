using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>One server with Markovian or phase-type arrivals under either repeat rule. Two quadrature rules give each figure its error.</summary>
internal sealed class MarkovianRestartSolver(Question question) : ISolver
{
    private const string How = "matrix fixed point of the interruptions";

    private readonly QueueModel model = question.Model;

    private PhaseTree Tree => field ??= new PhaseTree(model, question.CancellationToken);

    private PhaseMeans Coarse => field ??= new PhaseMeans(Tree, model.Batch, SizeRule.Coarse);

    private PhaseMeans Fine => field ??= new PhaseMeans(Tree, model.Batch, SizeRule.Fine);

    private JobPassage[] Minimal => field ??= [.. new[] { SizeRule.Coarse, SizeRule.Fine }.Select(points => Tree.Minimal(Tree.Tries(1, points, growing: false)))];

    public static ISolver? For(Question question) =>
        RestartFacts.IsPlain(question.Model) && question.Model is { Service.Mean: > 0, Arrivals: { IsPoisson: false, AsMarkovian: not null } } ? new MarkovianRestartSolver(question) : null;

    public Answer? Solve(Figure figure)
    {
        double jobRate = model.Arrivals.Rate * model.Batch.Mean;
        if (!question.IsStable)
        {
            return question.Stability.Stable is null ? null : figure.Quantity switch
            {
                Quantity.Finish => Overloaded(job => job.Finish.RowSums(), perJob => perJob),

                // The server never rests, so all the time that finished jobs do not account for is waste.
                Quantity.Wasted => Overloaded(job => job.Times * [1, -1], useful => 1 - jobRate * useful),
                _ => null,
            };
        }

        return (figure.Quantity, figure.Statistic) switch
        {
            (Quantity.Sojourn or Quantity.Wait, Statistic.Mean) => Mean(means => means.PerJob(question.Size, figure.Quantity == Quantity.Wait)),
            (Quantity.Slowdown, Statistic.Mean) when !Tree.Redraws && question.Size is { } size => Mean(means => means.PerJob(size, waitOnly: false) / size),
            (Quantity.Jobs, Statistic.Mean) => Mean(means => jobRate * means.PerJob(null, waitOnly: false)),
            (Quantity.Busy, Statistic.Mean) => Mean(means => means.Busy),
            (Quantity.Utilization, _) => Mean(means => jobRate * means.Work),
            (Quantity.Wasted, _) => Mean(means => means.Wasted),
            (Quantity.Sojourn or Quantity.Wait, Statistic.Decay or Statistic.Index) when question.Size != 0 => RestartTails.OfLongJobs(model, Tree.Spans.DecayRate, figure.Statistic),
            (Quantity.Busy, Statistic.Decay or Statistic.Index) => RestartTails.OfLongJobs(model, Tree.Spans.DecayRate, figure.Statistic),
            _ => null,
        };
    }

    private static Answer Checked(double coarse, double fine, double sharedError)
    {
        var estimate = new Estimate(fine, Math.Abs(fine - coarse) + sharedError * fine);
        return estimate.RelativeError <= Threshold.Accuracy ? Answer.Exact(estimate, How) : throw new AccuracyException($"the {How} cannot reach a relative error of {Threshold.Accuracy:0e0} here");
    }

    private Answer Mean(Func<PhaseMeans, double> of) => Checked(of(Coarse), of(Fine), Tree.SharedError(1) * Fine.Conditioning);

    // Averages over all arriving jobs a value that a job has by the phase in which it starts, if it ever does.
    private Answer Overloaded(Func<JobPassage, double[]> byPhase, Func<double, double> figure)
    {
        double Of(JobPassage job) => figure(Matrix.Dot(Tree.Spans.AfterArrival * BatchPassage.Of(model.Batch, job.Finish).Starts, byPhase(job)) / model.Batch.Mean);
        return Checked(Of(Minimal[0]), Of(Minimal[1]), 100 * Tree.SharedError(1));
    }
}
