namespace Sojourn.Tests.Bounds;

internal static class Brackets
{
    /// <summary>No time limit, so that a busy machine changes no result.</summary>
    public static AnalysisOptions To(double precision) => new() { Method = Method.Bound, Precision = precision, TimeLimit = TimeSpan.MaxValue };

    /// <summary>Every bracket holds its figure, and is as narrow as asked unless it may be wide.</summary>
    public static Analysis AssertHold(QueueModel model, Dictionary<string, double> figures, AnalysisOptions options, bool mayBeWide = false)
    {
        var analysis = model.Analyze(figures.Keys.Select(Figure.Parse), options);
        foreach (var (name, expected) in figures)
        {
            var answer = analysis[name];
            string what = $"{name} of {model.Arrivals}/{model.Service}/{model.Servers}: expected {expected:R}, got {answer}";
            Assert.True(answer.Method == Method.Bound && answer.Low <= answer.Value && answer.Value <= answer.High, what);

            // The reference values are themselves good to about 1e-12.
            Assert.True(answer.Low <= expected * (1 + 1e-12) && expected * (1 - 1e-12) <= answer.High, what);
            Assert.True(mayBeWide || answer.HalfWidth <= options.Precision * expected, what);
        }

        Assert.True(mayBeWide || analysis.Warnings.Count == 0);
        return analysis;
    }

    public static Dictionary<string, double> Exact(QueueModel model, params string[] figures) =>
        figures.ToDictionary(name => name, name => model.Analyze(name, new AnalysisOptions { Method = Method.Exact }).Value);
}
