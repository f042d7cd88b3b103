using System.Text.Json.Nodes;
using Sojourn.Models;

namespace Sojourn.Cli.Output;

/// <summary>An answer under the name it was asked by.</summary>
internal sealed record NamedAnswer(string Name, Answer Answer, Unit Unit = Unit.None)
{
    public NamedAnswer(Figure figure, Answer answer)
        : this(figure.Name, answer, UnitOf(figure))
    {
    }

    public static Unit UnitOf(Figure figure) => !figure.Quantity.IsTime() ? Unit.None : figure.Statistic switch
    {
        Statistic.Mean or Statistic.Percentile or Statistic.Maximum => Unit.Seconds,
        Statistic.Variance => Unit.SquareSeconds,
        Statistic.Decay => Unit.PerSecond,
        _ => Unit.None,
    };
}

/// <summary>One entry of <c>results</c>: the figures of one model under one discipline.</summary>
internal sealed record ResultRow(Discipline Discipline, bool? Stable, IReadOnlyList<NamedAnswer> Figures)
{
    /// <summary>Why the queue is unstable, or why that is unknown.</summary>
    public string? StabilityNote { get; init; }

    /// <summary>Tells apart rows that the discipline and the point do not, such as "a" and "b".</summary>
    public string? Label { get; init; }

    /// <summary>The settings that were varied to get this row, as text; those that are numbers are written as numbers.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Point { get; init; } = [];

    /// <summary>Why the row has no figures.</summary>
    public string? Error { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Further members of this entry in JSON.</summary>
    public JsonObject? Members { get; init; }

    /// <summary>The analysis behind the row, with its model.</summary>
    public Analysis? Analysis { get; init; }

    /// <summary>The row of an analysis, with the figures spelled as in <paramref name="figures"/>.</summary>
    public static ResultRow Of(Analysis analysis, IEnumerable<Figure> figures) =>
        new(analysis.Model.Discipline, analysis.Stable, [.. figures.Select(figure => new NamedAnswer(figure, analysis[figure]))])
        {
            StabilityNote = analysis.StabilityNote,
            Warnings = analysis.Warnings,
            Analysis = analysis,
        };
}
