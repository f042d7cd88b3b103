using Sojourn.Models;

namespace Sojourn.Solving;

/// <summary>What is certain about an unstable queue. The rest, such as a median under LCFS, may well be finite and is left to other solvers.</summary>
internal sealed class Divergence(Question question) : ISolver
{
    private const string How = "the queue is unstable";

    public static ISolver? For(Question question) => question.Stability.Stable == false ? new Divergence(question) : null;

    public Answer? Solve(Figure figure)
    {
        var (model, quantity) = (question.Model, figure.Quantity);

        // Under these rules every job feels the whole backlog; under the others some jobs get past it.
        bool everyJobSuffers = model.Discipline is Discipline.Fcfs or Discipline.Random or Discipline.Ps;
        bool outrunsArrivals = model.Discipline.IsPreemptiveLcfs() && question.Size <= model.Servers * model.Arrivals.Gaps?.Minimum;
        bool sizeMatters = quantity.IsPerJob() && question.Size is not null && (question.Size == 0 || outrunsArrivals || model.Discipline is Discipline.Sjf or Discipline.Srpt or Discipline.Fb);
        bool escapes = quantity switch
        {
            Quantity.Sojourn or Quantity.Wait or Quantity.Slowdown => everyJobSuffers && (model.Discipline != Discipline.Ps || model.Service.Cdf(0) == 0),
            Quantity.Jobs or Quantity.Waiting or Quantity.Seen or Quantity.VirtualWait => true,
            _ => false,
        };
        double? value = (quantity, figure.Statistic) switch
        {
            _ when sizeMatters && model.Discipline is not (Discipline.Fcfs or Discipline.Random) => null,
            (Quantity.Utilization, _) => 1,
            (Quantity.Finish, _) when everyJobSuffers => 1,
            (_, Statistic.Mean or Statistic.Variance) => double.PositiveInfinity,
            (_, Statistic.Percentile) when escapes => double.PositiveInfinity,
            (_, Statistic.Tail) when escapes => 1,
            (_, Statistic.Decay) => 0,
            (_, Statistic.Index) when escapes => 0,
            _ => null,
        };
        return value is { } certain ? Answer.Certain(certain, How) : null;
    }
}
