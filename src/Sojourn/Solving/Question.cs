namespace Sojourn.Solving;

/// <summary>What a solver is given: the model, the options, what is known of stability, and a place for warnings.</summary>
internal sealed class Question
{
    private readonly List<Warning> warnings = [];

    public Question(QueueModel model, AnalysisOptions options, CancellationToken cancellationToken = default)
    {
        model.Validate();
        (Original, Options, CancellationToken) = (model, options, cancellationToken);
    }

    /// <summary>The model as the user gave it.</summary>
    public QueueModel Original { get; }

    /// <summary>The same at speed 1: the speed is folded into the service law, so solvers never see it.</summary>
    public QueueModel Model => field ??= Original with { Service = Original.Service.Scaled(1 / Original.Speed), Speed = 1 };

    public AnalysisOptions Options { get; }

    public CancellationToken CancellationToken { get; }

    /// <summary>The asked size as a service time of <see cref="Model"/>. It conditions sojourn, wait and slowdown, and nothing else.</summary>
    public double? Size => Options.Size * (1 / Original.Speed);

    public Stability Stability => field ??= Stability.Of(Model);

    public bool IsStable => Stability.Stable == true;

    /// <summary>No capacity and no patience: every job is served.</summary>
    public bool IsLossless => Model.Capacity is null && Model.Patience is null;

    public IReadOnlyList<Warning> Warnings => warnings;

    public void WarnInterrupted() => Warn("not-converged", "Interrupted: some figures are missing or less precise than asked.");

    public void Warn(string code, string message)
    {
        var warning = new Warning(code, message);
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }
}
