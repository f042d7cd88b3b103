using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Bounds;

/// <summary>
/// Bounds the wait by that of a queue with as many servers which an exact method solves, and whose service is stochastically
/// longer and gaps shorter, or the reverse (Jacobs and Schach, Theorem 2.2). A queue that is itself solvable is its own bound.
/// </summary>
internal sealed class SolvableSystems(Question question)
{
    private const int TailPoints = 512;

    private readonly Dictionary<Side, ExactQueue[]> systems = [];

    public void Narrow(BracketSearch search)
    {
        var figure = search.Figure.Figure;
        foreach (var side in (ReadOnlySpan<Side>)[Side.Lower, Side.Upper])
        {
            var candidates = systems.TryGetValue(side, out var known) ? known : systems[side] = [.. Candidates(side)];
            foreach (var system in candidates)
            {
                if (figure.Statistic == Statistic.Mean)
                {
                    search.Offer(side, search.Figure.FromMeanWait(system.Bound("wait.mean", side), side), system.How);
                    continue;
                }

                // The other queue's sojourn has its own service time in it; with the true one added to its wait the bound is tighter.
                search.Offer(side, system.Bound(figure, side), system.How);
                if (system.Queue.Model.Service != question.Model.Service && search.Figure.Shift is null && !search.Deadline.IsCancellationRequested
                    && system.Bound("wait.tail(0)", side) is > 0 and < 1)
                {
                    search.Offer(new FormulaBound(side, system.How, () => system.Bound("wait.mean", side), x => system.Bound(Figure.Tail(Quantity.Wait, x), side), TailPoints));
                }
            }
        }
    }

    private IEnumerable<ExactQueue> Candidates(Side side)
    {
        var model = question.Model;
        var options = new AnalysisOptions { Method = Method.Exact, Size = question.Size };
        var all =
            from gaps in BoundingLaws.Of(model.Arrivals.Gaps!, side.Opposite())
            from service in BoundingLaws.Of(model.Service, side)
            let queue = new Question(model with { Arrivals = Arrivals.Renewal(gaps), Service = service }, options, question.CancellationToken)
            where queue.IsStable
            select new ExactQueue(queue, gaps == model.Arrivals.Gaps && service == model.Service);
        var solved = all.Where(system => system.Solve("wait.mean") is not null);
        return solved.FirstOrDefault() is { IsTheQueue: true } itself ? [itself] : solved;
    }

    private sealed record ExactQueue(Question Queue, bool IsTheQueue)
    {
        private readonly ISolver[] solvers = [.. Solvers.SteadyState.Select(factory => factory(Queue)).OfType<ISolver>()];

        public string How => IsTheQueue ? "the exact solution" : $"the same servers with gaps {Short(Queue.Model.Arrivals.Gaps!)} and service {Short(Queue.Model.Service)}";

        // Exact methods estimate their error and do not prove it, so the bound stands well clear of the estimate.
        public double Bound(Figure figure, Side side) => Solve(figure) is { } answer
            ? side.Shift(side.Pad(answer.Value, 1e-7), 10 * answer.HalfWidth)
            : side == Side.Lower ? 0 : double.PositiveInfinity;

        public Answer? Solve(Figure figure)
        {
            foreach (var solver in solvers)
            {
                try
                {
                    if (solver.Solve(figure) is { Method: Method.Exact } answer)
                    {
                        return answer;
                    }
                }
                catch (AccuracyException)
                {
                    // The next solver may reach further.
                }
            }

            return null;
        }

        private static string Short(Law law) => law.IsExponential ? $"exp(mean={law.Mean:G4})" : law.IsDeterministic ? $"det({law.Mean:G4})"
            : law is GammaLaw gamma ? $"gamma(shape={gamma.Shape:G4},mean={law.Mean:G4})" : "as given";
    }
}
