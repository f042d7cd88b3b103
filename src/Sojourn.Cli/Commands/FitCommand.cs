namespace Sojourn.Cli.Commands;

/// <summary>What the fit command found, for a renderer that draws the data against the fits.</summary>
/// <param name="Fit">The data, their description and the candidates.</param>
/// <param name="Checks">The replay and the fitted model under each discipline; none without service times.</param>
internal sealed record FitDetails(TraceFit Fit, IReadOnlyList<FitCheck> Checks);

/// <summary>One queue, fed by the trace and by the fitted model.</summary>
internal sealed record FitCheck(Analysis Replay, Analysis Fitted);

/// <summary>A model from a trace.</summary>
internal sealed class FitCommand : ICommand
{
    // Enough to tell a good model from a bad one, in a fraction of a second.
    private const long DefaultJobs = 2_000_000;

    private static readonly Flag Family = new(
        "family", "NAME", "Try only this: exp, gamma, erlang, lognormal, weibull, invgauss, lomax, pareto, uniform, hyperexp, ph, or for the gaps mmpp or map.");

    private static readonly Flag Phases = new("phases", "N", $"Try only laws and processes with this many phases, up to {FitOptions.MostPhases}. Default: chosen by BIC.");
    private static readonly Flag Out = new("out", "FILE.toml", "Save the best model, with the model flags given, for the other commands to read.");

    public string Name => "fit";

    public string Summary => "Describe a trace, fit a model to it, and check the model against the replay.";

    public IReadOnlyList<Operand> Operands => [new("FILE", "A trace (- for standard input).")];

    public IReadOnlyList<FlagGroup> Flags =>
    [
        new("Fit", [Family, Phases, Out]),
        ModelFlags.Group.Without(ModelFlags.Arrivals, ModelFlags.Batch),
        AnswerFlags.Group.Without(AnswerFlags.Size, AnswerFlags.AtTime, AnswerFlags.AtJob, AnswerFlags.Method),
        TraceFlags.Group,
    ];

    public IReadOnlyList<string> Examples =>
    [
        "sojourn fit examples/requests.csv --servers 4",
        "sojourn fit examples/requests.csv --servers 4 --family ph --phases 3",
        "sojourn fit examples/requests.csv --servers 4 --family lognormal --format json",
    ];

    public ResultDocument Run(Invocation call)
    {
        Require.That(!call.Operands[0].EndsWith(".toml", StringComparison.OrdinalIgnoreCase), "fit takes a trace, and a .toml file is a model already. Use analyze on it.");
        var figures = AnswerFlags.Figures(call) is { Count: > 0 } asked ? asked : [Figure.Parse("sojourn.mean"), Figure.Parse("sojourn.p99")];
        var options = AnswerFlags.Options(call) with { Progress = call.Progress.Part(1, 2, "checking") };
        if (options.Jobs is null && !call.Has(AnswerFlags.Precision))
        {
            options = options with { Jobs = DefaultJobs, TimeLimit = options.EffectiveTimeLimit };
        }

        var search = new FitOptions
        {
            Family = call.Text(Family),
            Phases = (int?)call.Whole(Phases, 1, FitOptions.MostPhases),
            Seed = options.Seed,
            Threads = options.Threads,
            Progress = call.Progress.Part(0, 2, "fitting"),
        };
        search.Validate();
        var file = call.Text(Out) is { } path ? new FittedModelFile(path, call.Operands[0]) : null;
        var settings = ModelFlags.Read(call);
        var trace = settings.Trace!;
        bool hasService = trace.Trace.Service is not null || call.Has(ModelFlags.Service);

        // Without service times there is no queue, but its flags are saved, so they must be sound.
        var recorded = (hasService ? settings : settings.With(ModelFlags.Service.Name, new Setting("det(1)", ""))).BuildAll();
        var fit = TraceFit.Of(trace.Trace, search, call.CancellationToken);
        var fitted = WithBest(settings, fit);
        string? obstacle = !hasService ? "The trace has no durations, so there is no queue to check the fit on. Name their column with --duration, or give a law with --service."
            : fit.Gaps.Best.Arrivals is null ? "All jobs arrive at once, so there is no arrival process to check."
            : !double.IsFinite(fit.Gaps.Best.Law.Mean + (fit.Service?.Best.Law.Mean ?? 0)) ? "A fitted mean is infinite, so there is no queue to check. Try another family."
            : null;
        FitCheck[] checks = obstacle is not null ? [] :
            [.. recorded.Zip(fitted.BuildAll(), (replay, model) => new FitCheck(replay.Analyze(figures, options, call.CancellationToken), model.Analyze(figures, options, call.CancellationToken)))];

        var details = new FitDetails(fit, checks);
        var document = new ResultDocument { Model = obstacle is null ? recorded[0] : null, Settings = settings, Trace = trace, Options = options, Details = details };
        FitLayout.Fill(document, fit);
        FitVerdict.Fill(document, details, figures, obstacle);
        if (file is not null)
        {
            Require.That(fit.Gaps.Best.Arrivals is not null, $"All jobs arrive at once, so there is no model for {Out} to save.");
            file.Write(fitted);
            document.Notes.Add($"Saved the model as {file.Name}.");
        }

        return document;
    }

    private static ModelSettings WithBest(ModelSettings settings, TraceFit fit)
    {
        settings = settings.With(ModelFlags.Arrivals.Name, new Setting(fit.Gaps.Best.Spec, "the fitted arrivals")) with { Trace = null };
        return fit.Service is null ? settings : settings.With(ModelFlags.Service.Name, new Setting(fit.Service.Best.Spec, "the fitted service"));
    }
}
