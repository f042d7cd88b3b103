namespace Sojourn.Cli.Commands;

/// <summary>Sets the fitted model's figures beside the replay's, and says whether they agree.</summary>
internal static class FitVerdict
{
    // Figures agree if neither is more than this many times the other.
    private const double Agreement = 1.25;

    /// <summary>The obstacle is why there is nothing to compare, if so.</summary>
    public static void Fill(ResultDocument document, FitDetails details, IReadOnlyList<Figure> figures, string? obstacle)
    {
        var (fit, checks) = details;
        string best = $"The best fit is {FitLayout.NameOf(fit.Gaps.Best)} for the arrivals{(fit.Service is null ? "" : $" and {FitLayout.NameOf(fit.Service.Best)} for the service")}.";
        foreach (var check in checks)
        {
            document.Results.AddRange(ResultRow.Of(check.Replay, figures) with { Label = "replay" }, ResultRow.Of(check.Fitted, figures) with { Label = "fitted" });
        }

        document.Finding = $"{best} {obstacle ?? Compare(checks, figures)}";
    }

    private static string Compare(IReadOnlyList<FitCheck> checks, IReadOnlyList<Figure> figures)
    {
        if (checks[0].Replay.Model is { Capacity: null, Patience: null, Load: >= 1 } overloaded)
        {
            string advice = overloaded.Load * overloaded.Servers < Limits.Servers ? $"--servers {Math.Floor(overloaded.Load * overloaded.Servers) + 1} or more, or --load 0.8" : "--load 0.8";
            return $"At a load of {Readable.Number(overloaded.Load)} the queue has no steady state to check against the replay. Give {advice}.";
        }

        var pairs = (
            from check in checks
            from figure in figures
            let replay = check.Replay[figure]
            let fitted = check.Fitted[figure]
            where replay.IsKnown && fitted.IsKnown
            let nearest = Math.Clamp(replay.Value, fitted.Low, fitted.High)
            orderby Factor(nearest, replay.Value) > Agreement descending, Factor(fitted.Value, replay.Value) descending
            select (Name: checks.Count > 1 ? $"{figure.Name} under {check.Replay.Model.Discipline.Name()}" : figure.Name, Replay: replay.Value, Fitted: fitted.Value, Nearest: nearest)).ToList();
        if (pairs is not [var worst, ..])
        {
            return "No figure is known for both the model and the replay.";
        }

        double factor = Factor(worst.Fitted, worst.Replay);
        string size = double.IsFinite(factor) ? $"{factor:F1} times too" : "far too";
        return factor <= Agreement ? $"The model's figures are within {Math.Max(1, Math.Ceiling(100 * (factor - 1)))}% of the replay's."
            : Factor(worst.Nearest, worst.Replay) <= Agreement ? $"The model's {worst.Name} is too uncertain to check against the replay. Give more --jobs."
            : $"The model does not reproduce the replay: its {worst.Name} is {(double.IsInfinity(worst.Fitted) ? "infinite" : $"{size} {(worst.Fitted > worst.Replay ? "high" : "low")}")}. For this workload, trust the replay.";
    }

    private static double Factor(double a, double b) => a == b ? 1 : Math.Max(a, b) / Math.Min(a, b);
}
