using Sojourn.Models;

namespace Sojourn.Tests.Exact.Restarts;

internal static class Queues
{
    public const string Identical = "pri", Different = "prd", Poisson = "poisson(1)";
    public const string Bursty = "mmpp(rates=[2.4,0.3],Q=[[-0.2,0.2],[0.1,-0.1]])";

    public static QueueModel Of(string rule, string arrivals, string service, double load, string batch = "1") =>
        new QueueModel(Arrivals.Parse(arrivals), Law.Parse(service)) { Discipline = Disciplines.Parse(rule), Batch = Batch.Parse(batch) }.WithLoad(load);

    public static Answer ExactAnswer(this QueueModel model, string figure, double? size = null) => model.Analyze(figure, new AnalysisOptions { Method = Method.Exact, Size = size });

    public static double Exact(this QueueModel model, string figure, double? size = null) => model.ExactAnswer(figure, size).Value;

    public static Analysis Stability(this QueueModel model) => model.Analyze([(Figure)"load"]);

    /// <summary>The answer's own interval holds the truth, give or take the rounding of the reference.</summary>
    public static void Holds(this Answer answer, double expected, double rounding = 1e-13) =>
        Assert.InRange(expected, answer.Low * (1 - rounding), answer.High * (1 + rounding));
}
