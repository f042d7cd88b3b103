using Sojourn.Solving;

namespace Sojourn.Simulation;

internal static class Replay
{
    public static IReadOnlyDictionary<Figure, Answer> Run(Question question, IReadOnlyList<Figure> figures) =>
        figures.ToDictionary(figure => figure, _ => Answer.Unknown("there is no replay yet"));
}
