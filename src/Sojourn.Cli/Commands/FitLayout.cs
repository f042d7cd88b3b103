using System.Text.Json.Nodes;

namespace Sojourn.Cli.Commands;

/// <summary>The description of a trace and its candidates, for people and for programs.</summary>
internal static class FitLayout
{
    private const int ShownCandidates = 5, ShownWindows = 12, LongestShownSpec = 56;

    private static readonly int[] ShownLags = [1, 10, 100];

    public static void Fill(ResultDocument document, TraceFit fit)
    {
        List<(string Key, Flag Flag, SeriesFit Fit)> all = [("gaps", ModelFlags.Arrivals, fit.Gaps)];
        if (fit.Service is { } service)
        {
            all.Add(("service", ModelFlags.Service, service));
        }

        var summary = new Table("The data", ["", "mean", "cv", "tail index", .. ShownLags.Select(lag => $"corr. at lag {lag}")]);
        var csv = document.CsvTable = new Table(null, ["series", "family", "spec", "parameters", "loglik", "bic", "ks", "mean"]);
        JsonObject fits = [], description = new() { ["rate"] = new JsonObject { ["window"] = fit.RateWindow, ["values"] = new JsonArray([.. fit.Rates.Select(Json.Number)]) } };
        document.Tables.Add(summary);
        foreach (var (key, _, series) in all)
        {
            summary.Add(
            [
                key, Cell.Of(series.Mean, Unit.Seconds), Rounded(series.Cv, 2), Rounded(series.TailIndex, 1),
                .. ShownLags.Select(lag => Rounded(series.Autocorrelations.TryGetValue(lag, out double correlation) ? correlation : null, 2)),
            ]);
            document.Tables.Add(Ranking(key, series));
            document.Notes.AddRange(series.Notes);
            description[key] = Describe(series);
            fits[key] = new JsonArray([.. series.Candidates.Select(Describe)]);
            foreach (var each in series.Candidates)
            {
                csv.Add(key, each.Family, each.Spec, Cell.Of(each.Parameters), Cell.Of(each.LogLikelihood), Cell.Of(each.Bic), Cell.Of(each.Ks), Cell.Of(each.Law.Mean));
            }
        }

        fits["service"] ??= new JsonArray();
        (document.Members["description"], document.Members["fits"]) = (description, fits);
        document.Warnings.AddRange(fit.Warnings);
        if (fit.Rates.Count > 1)
        {
            document.Subject.Add(new Line("Rate", RateOverTime(fit)));
        }

        // With spaces, a long spec wraps between numbers, and still pastes: the line breaks fall inside the quotes.
        document.Notes.Add("To use the model, give any command:");
        document.Notes.Add(string.Join(' ', all.Select(each => $"{each.Flag}='{each.Fit.Best.Spec.Replace(",", ", ")}'")));
    }

    public static string NameOf(FitCandidate candidate) => candidate.Spec.StartsWith("poisson", StringComparison.Ordinal) ? "poisson" : candidate.Family;

    private static Cell Rounded(double? value, int decimals) => value is { } number ? Cell.Of(Math.Round(number, decimals)) : Cell.Empty;

    private static Table Ranking(string key, SeriesFit series)
    {
        var table = new Table($"Fits to the {key}, best first", ["spec", "mean", "loglik", "BIC over best", "KS"]);
        foreach (var each in series.Candidates.Where((candidate, rank) => rank < ShownCandidates || candidate == series.Best))
        {
            table.Add(
                each.Spec.Length <= LongestShownSpec ? each.Spec : $"{each.Family}, {each.Parameters} parameters",
                Cell.Of(each.Law.Mean, Unit.Seconds),
                Cell.Of(each.LogLikelihood),
                Rounded(each.Bic - series.Candidates[0].Bic, 1),
                Rounded(each.Ks, 4));
        }

        return table;
    }

    // Neighbouring windows are joined in equal groups, so that the line stays short.
    private static string RateOverTime(TraceFit fit)
    {
        int joined = Enumerable.Range(1, fit.Rates.Count).First(size => fit.Rates.Count % size == 0 && fit.Rates.Count / size <= ShownWindows);
        var unit = DisplayUnit.For(1 / fit.Gaps.Mean, Unit.PerSecond);
        var rates = fit.Rates.Chunk(joined).Select(group => Readable.Number(double.Parse($"{group.Average() / unit.Size:G3}", provider: null)));
        return $"{string.Join(", ", rates)} jobs{unit.Suffix}, in windows of {Readable.Number(fit.RateWindow * joined, Unit.Seconds)}";
    }

    private static JsonObject Describe(SeriesFit series) => new()
    {
        ["count"] = series.Values.Length,
        ["mean"] = Json.Number(series.Mean),
        ["cv"] = Json.Number(series.Cv),
        ["zero-share"] = Json.Number(series.ZeroShare),
        ["tail-index"] = Json.Number(series.TailIndex ?? double.NaN),
        ["autocorrelation"] = new JsonObject(series.Autocorrelations.Select(each => KeyValuePair.Create($"{each.Key}", Json.Number(each.Value)))),
        ["notes"] = new JsonArray([.. series.Notes.Select(note => JsonValue.Create(note))]),
    };

    private static JsonObject Describe(FitCandidate candidate) => new()
    {
        ["spec"] = candidate.Spec,
        ["loglik"] = Json.Number(candidate.LogLikelihood),
        ["bic"] = Json.Number(candidate.Bic),
        ["ks"] = Json.Number(candidate.Ks),
        ["family"] = candidate.Family,
        ["parameters"] = candidate.Parameters,
        ["mean"] = Json.Number(candidate.Law.Mean),
    };
}
