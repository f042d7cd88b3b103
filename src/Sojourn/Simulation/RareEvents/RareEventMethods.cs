using Sojourn.Models;
using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Sampling;

namespace Sojourn.Simulation.RareEvents;

/// <summary>Takes over the probabilities that a plain run would see too seldom, where there is a method for them.</summary>
internal static class RareEventMethods
{
    public static IReadOnlyDictionary<Figure, Answer> Run(Setting setting, IReadOnlyList<Figure> figures, Budget budget)
    {
        List<(List<Figure> Figures, Func<Budget, Func<StreamKey, Runner>?> Prepare)> methods = [];
        void Offer(Func<Figure, bool> covers, Func<List<Figure>, Budget, Func<StreamKey, Runner>?> prepare)
        {
            if (figures.Where(covers).ToList() is [_, ..] covered)
            {
                methods.Add((covered, share => prepare(covered, share)));
            }
        }

        Offer(figure => figure is { Quantity: Quantity.Wait or Quantity.Sojourn, Statistic: Statistic.Tail }, (covered, _) => TiltedRunner.Prepare(setting, covered));
        Offer(figure => figure is { Quantity: Quantity.Peak, Statistic: Statistic.Tail }, (covered, share) => SplittingRunner.Prepare(setting, covered, share));
        Offer(figure => figure is { Quantity: Quantity.Loss } or { Quantity: Quantity.Seen, Statistic: Statistic.Tail }, (covered, share) => SplittingRunner.Prepare(setting, covered, share));

        var answers = new Dictionary<Figure, Answer>();
        foreach (var (index, (covered, prepare)) in methods.Index())
        {
            var share = budget.Share(1.0 / (methods.Count - index));
            if (prepare(share.Share(0.5)) is { } create)
            {
                var result = new Experiment([new Ensemble(setting, covered, Ensemble.ReplicasFor(setting.Model), create)], covered, share).Run();
                answers = answers.Concat(result.Answers).ToDictionary();
            }
        }

        return answers;
    }
}
