using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Simulation;

/// <summary>The answers of a simulation, and what it found if the queue diverged.</summary>
internal sealed record SimulationResult(IReadOnlyDictionary<Figure, Answer> Answers, Stability? Finding);

internal static class Simulator
{
    public static bool CanEstimate(Figure figure) =>
        figure.Statistic is not (Statistic.Decay or Statistic.Index or Statistic.Maximum) && figure.Quantity is not (Quantity.CriticalLoad or Quantity.Finish);

    public static SimulationResult Run(Question question, IReadOnlyList<Figure> figures) =>
        new(figures.ToDictionary(figure => figure, _ => Answer.Unknown("there is no simulator yet")), null);
}
