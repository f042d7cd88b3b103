using Sojourn.Solving;

namespace Sojourn.Cli.Commands;

/// <summary>The figures of one workload under each discipline.</summary>
internal sealed class AnalyzeCommand : ICommand
{
    public string Name => "analyze";

    public string Summary => "Response times and queue lengths of a trace or a model, under each discipline.";

    public IReadOnlyList<Operand> Operands => [ModelFlags.File];

    public IReadOnlyList<FlagGroup> Flags => [ModelFlags.Group, AnswerFlags.Group, TraceFlags.Group];

    public IReadOnlyList<string> Examples =>
    [
        "sojourn analyze examples/requests.csv --servers 4 --discipline all",
        "sojourn analyze --arrivals 'poisson(rate=400/s)' --servers 8 --service 'lognormal(median=12ms,p99=90ms)'",
        "sojourn analyze --load 0.9 --service 'exp(mean=20ms)' --ask sojourn.p99.9 --ask 'wait.tail(500ms)'",
        "sojourn analyze examples/model.toml --capacity 20 --format json",
    ];

    public ResultDocument Run(Invocation call)
    {
        var asked = AnswerFlags.Figures(call);
        var options = AnswerFlags.Options(call) with { SkipsUnanswerable = asked.Count == 0 };
        var settings = ModelFlags.Read(call);
        var models = settings.BuildAll();
        var figures = asked.Count > 0 ? asked : DefaultFigures.For(models, options);
        List<Analysis> analyses = [.. Analyzer.RunAll(
            [.. models.Select((model, index) => new Question(model, options with { Progress = call.Progress.Part(index, models.Count, model.Discipline.Name()) }, call.CancellationToken))], figures)];

        var document = new ResultDocument { Model = models[0], Settings = settings, Trace = settings.Trace, Options = options };
        figures = DefaultFigures.WithoutUnanswered(figures, analyses, document, call.CancellationToken);
        if (analyses[0].Answers.Values.Any(answer => answer.Method == Method.Replay) && models[0] is { Capacity: null, Patience: null, Load: > 1 and < Limits.Servers } overloaded)
        {
            document.Notes.Add(
                "The load is above 1, so the backlog grows for as long as the trace lasts. "
                + $"It takes --servers {Math.Floor(overloaded.Load * overloaded.Servers) + 1} to keep up with these arrivals.");
        }

        document.Results.AddRange(analyses.Select(analysis => ResultRow.Of(analysis, figures)));
        return document;
    }
}
