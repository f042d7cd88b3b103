using Sojourn.Parsing;

namespace Sojourn.Cli.Sweeps;

/// <summary>A sweep that is ready to run: its input is read, and some of its points make a model.</summary>
internal sealed class Sweep
{
    private readonly Flag vary;

    public Sweep(Invocation call, Flag vary)
    {
        this.vary = vary;
        List<Axis> axes = [.. call.Texts(vary).Select(text => Axis.Parse(text, vary))];
        Require.That(axes.Count > 0, $"Say what to vary, as in {vary} load=0.5:0.9:0.1 or {vary} servers=2,4,8.");
        if (axes.CountBy(axis => axis.Key, StringComparer.OrdinalIgnoreCase).FirstOrDefault(key => key.Value > 1).Key is { } twice)
        {
            throw new InputException($"{vary} names {Suggestion.Quote(twice)} twice. Put all its values in one comma list.");
        }

        // Before a long trace is read, so that too many points are refused at once.
        Grid = new Grid(axes);
        var asked = AnswerFlags.Figures(call);
        Options = AnswerFlags.Options(call) with { SkipsUnanswerable = asked.Count == 0, Progress = null };
        Settings = ModelFlags.Read(call);
        Settings = WithArrivalsToVary();
        if (!Varies(ModelFlags.Discipline.Name) && Settings.Disciplines.Count > 1)
        {
            Grid = new Grid([.. axes, Axis.Of(Settings.Disciplines)]);
        }

        Survey = Survey.Of(Grid.Numbers, ModelAt, Settings.Trace?.Trace, call.CancellationToken);
        Figures = asked.Count > 0 ? asked : DefaultFigures.For(Survey.Kinds, Options);
    }

    public Grid Grid { get; }

    /// <summary>The model as given, which each point changes.</summary>
    public ModelSettings Settings { get; }

    public AnalysisOptions Options { get; }

    public IReadOnlyList<Figure> Figures { get; }

    public Survey Survey { get; }

    /// <summary>The settings that hold at every point, but for any parameter that is varied.</summary>
    public IEnumerable<(string Key, string Text)> Given =>
        ModelSettings.Keys.Where(key => Settings.Values.ContainsKey(key) && !Varies(key)).Select(key => (key, Settings.Values[key].Text.Trim()));

    public bool SetsLoad => Varies(ModelFlags.Load.Name) || Settings.Values.ContainsKey(ModelFlags.Load.Name);

    /// <summary>The row of one point, which depends on nothing but the point. Throws if it was cut short by cancellation.</summary>
    public ResultRow Solve(int number, int threads, CancellationToken cancellationToken)
    {
        var point = Grid[number];
        ResultRow row;
        try
        {
            var analysis = ModelAt(number).Analyze(Figures, Options with { Threads = threads }, cancellationToken);
            DefaultFigures.RequireAnyAnswered([analysis], Options);
            row = ResultRow.Of(analysis, Figures);
        }
        catch (Exception failure) when (failure.GetBaseException() is not (OutOfMemoryException or OperationCanceledException))
        {
            var cause = failure is AggregateException ? failure.GetBaseException() : failure;
            string? named = point.FirstOrDefault(pair => pair.Key == ModelFlags.Discipline.Name).Value;
            row = new ResultRow(named is null ? Settings.Disciplines[0] : Disciplines.Parse(named), null, [])
            {
                // Later lines of a parser's message only point at the place.
                Error = cause is InputException ? cause.Message.Split('\n')[0] : $"internal error, a bug in Sojourn: {cause.GetType().Name}: {cause.Message}",
            };
        }

        cancellationToken.ThrowIfCancellationRequested();
        return row with { Point = point, Analysis = null };
    }

    private bool Varies(string key) => Grid.Axes.Any(axis => axis.Key.Equals(key, StringComparison.OrdinalIgnoreCase));

    // Whole laws first, so that a varied parameter applies to each of them.
    private QueueModel ModelAt(int number) =>
        Grid[number].OrderBy(pair => pair.Key.Contains('.')).Aggregate(Settings, (settings, pair) => settings.With(pair.Key, new Setting(pair.Value, $"{vary} {pair.Key}"))).Build();

    // Arrivals are Poisson by default, so their rate can be varied without naming them.
    private ModelSettings WithArrivalsToVary()
    {
        string arrivals = ModelFlags.Arrivals.Name;
        if (!Varies($"{arrivals}.rate"))
        {
            return Settings;
        }

        Require.That(!SetsLoad, $"The load sets the arrival rate, so varying {arrivals}.rate would change nothing. Vary the load instead, or leave it out.");
        return Settings.Trace is not null || Settings.Values.ContainsKey(arrivals) ? Settings : Settings.With(arrivals, new Setting("poisson(rate=1)", vary.ToString()));
    }
}
