using Sojourn.Models;

namespace Sojourn.Cli.Input;

/// <summary>What to show when nothing is asked.</summary>
internal static class DefaultFigures
{
    /// <summary>The figures that say most about these models, which are shown side by side.</summary>
    public static IReadOnlyList<Figure> For(IReadOnlyList<QueueModel> models, AnalysisOptions options)
    {
        bool isReplay = models.All(model => model.Trace is not null) && options.Method is Method.Auto or Method.Replay;
        bool restarts = models.Any(model => model.Discipline.Restarts());
        bool refuses = models.Any(model => model.Capacity is not null), abandons = models.Any(model => model.Patience is not null);

        // Without restarts the critical load is 1, and with a capacity there is none.
        bool mayCollapse = !isReplay && models.Any(model => model.Discipline.Restarts() && model.Capacity is null);
        Figure[] figures = options switch
        {
            { AtTime: not null } => ["jobs.mean", "jobs.p99", "waiting.mean", .. If(models.All(model => model.Discipline == Discipline.Fcfs), "virtual-wait.mean")],
            { AtJob: not null } => ["sojourn.mean", "sojourn.p99", "wait.mean", "seen.mean", .. If(refuses, "loss"), .. If(abandons, "abandon")],
            { Size: { } size } => ["sojourn.mean", "sojourn.p50", "sojourn.p99", .. If(isReplay, "sojourn.max"), "wait.mean", .. If(size > 0, "slowdown.mean")],
            _ =>
            [
                "sojourn.mean", "sojourn.p50", "sojourn.p99", .. If(isReplay, "sojourn.max"), "jobs.mean", .. If(isReplay, "jobs.max"), "utilization",
                .. If(refuses, "loss"), .. If(abandons, "abandon"), .. If(restarts, "wasted"), .. If(mayCollapse, "critical-load"),
            ],
        };
        return options is { Size: not null, AtTime: null } ? [.. figures.Where(figure => figure.Quantity.IsPerJob())] : figures;
    }

    /// <summary>Nobody asked for the default figures, so a forced method need not give them all; but it must give one.</summary>
    public static void RequireAnyAnswered(IEnumerable<Analysis> analyses, AnalysisOptions options) => Require.That(
        options is not { SkipsUnanswerable: true, Method: Method.Exact or Method.Bound } || analyses.SelectMany(analysis => analysis.Answers.Values).Any(answer => answer.IsKnown),
        $"{AnswerFlags.Method} {options.Method.Name()} does not give any of the default figures for this model. Use {AnswerFlags.Method} simulation, or auto for the best method for each figure.");

    /// <summary>The figures less those that a forced method gave for none of the models, with a note on them.</summary>
    public static IReadOnlyList<Figure> WithoutUnanswered(IReadOnlyList<Figure> figures, IReadOnlyList<Analysis> analyses, ResultDocument document, CancellationToken cancellationToken)
    {
        if (document.Options is not { SkipsUnanswerable: true, Method: not (Method.Auto or Method.Replay) } options || cancellationToken.IsCancellationRequested)
        {
            return figures;
        }

        RequireAnyAnswered(analyses, options);
        Figure[] missing = [.. figures.Where(figure => analyses.All(analysis => !analysis[figure].IsKnown))];
        if (missing.Length == 0 || missing.Length == figures.Count)
        {
            return figures;
        }

        document.Notes.Add($"{AnswerFlags.Method} {options.Method.Name()} does not give {string.Join(", ", missing.AsEnumerable())} for this model. Try {AnswerFlags.Method} auto.");
        return [.. figures.Except(missing)];
    }

    private static Figure[] If(bool condition, Figure figure) => condition ? [figure] : [];
}
