using Sojourn.Numerics;

namespace Sojourn.Tests.Whole;

/// <summary>Seeded random models with extreme but legal parameters: the methods must agree, and none may give NaN or fail.</summary>
public class ExtremeModelTests
{
    private static readonly string[] Shapes =
    [
        "exp(mean=1)", "exp(mean=1)", "det(1)", "uniform(min=0,max=2)", "uniform(min=0.999,max=1.001)", "erlang(k=5,mean=1)", "gamma(shape=0.3,mean=1)",
        "hyperexp(mean=1,scv=4)", "lognormal(mean=1,cv=0.5)", "weibull(shape=3,mean=1)", "pareto(shape=9,mean=1)", "pareto(shape=1.2,mean=1,max=10)",
        "lomax(shape=12,mean=1)", "invgauss(mean=1,shape=2)", "discrete(values=[0,1,3],p=[0.4,0.4,0.2])", "mix(p=[0.3,0.7],laws=[det(0),exp(mean=1)])",
    ];

    /// <summary>Set SOJOURN_EXTREME_MODELS to a count for a longer search.</summary>
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("SOJOURN_EXTREME_MODELS"), out int count) ? count : 60)];

    [Theory, MemberData(nameof(Seeds))]
    public void MethodsAgreeAndStayFinite(int seed)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        double scale = Pick(1e-9, 1e-3, 1, 86400), load = Pick(1e-6, 0.05, 0.3, 0.7, 0.7, 0.9999, 1.3);
        int servers = Pick(1, 1, 1, 2, 5);
        var model = new QueueModel(Pick(Arrivals.Poisson(1), Arrivals.Poisson(1), Arrivals.Renewal(Law.Parse(Pick(Shapes))), Arrivals.Parse("mmpp(rates=[3,0],Q=[[-1,1],[1,-1]])")), Law.Parse(Pick(Shapes)).Scaled(scale))
        {
            Servers = servers,
            Discipline = Pick(Discipline.Fcfs, Pick([.. Disciplines.All]), Pick([.. Disciplines.All])),
            Batch = Pick(Batch.One, Batch.One, Batch.One, Batch.One, Batch.Geometric(2), Batch.Deterministic(3)),
            Capacity = Pick<int?>(null, null, null, servers, servers + 6),
            Patience = Pick(null, null, null, null, null, Law.Exponential(scale)),
            Speed = Pick(1, 1, 2.5),
        }.WithLoad(load);
        string time = (1.5 * scale).ToString("R", null);
        Figure[] figures = ["sojourn.mean", "sojourn.p90", $"sojourn.tail({time})", "wait.mean", "wait.tail(0)", "jobs.mean", "jobs.tail(1)", "seen.mean", "peak.tail(2)", "busy.mean", "utilization", "loss", "abandon"];

        TestContext.Current.TestOutputHelper?.WriteLine($"{model}");

        // Next to the critical load a simulation cannot settle in a test's time, and must only say so.
        var options = new AnalysisOptions { Jobs = 100_000, Threads = 1, Seed = seed, TimeLimit = TimeSpan.FromSeconds(load == 0.9999 || model.Discipline.Restarts() ? 0.2 : 20) };
        var (auto, simulated) = (model.Analyze(figures, options), model.Analyze(figures, options with { Method = Method.Simulation }));
        var bounded = model.Analyze(["wait.mean", "sojourn.p90"], options with { Method = Method.Bound, Precision = 0.2, SkipsUnanswerable = true });
        foreach (var (figure, answer) in auto.Answers.Concat(simulated.Answers).Concat(bounded.Answers).Where(each => each.Value.IsKnown))
        {
            Assert.True(answer.Low >= 0 && answer.Low <= answer.Value && answer.Value <= answer.High, $"{figure} is {answer} for {model}");
            if (auto[figure] is { IsKnown: true } other && other != answer && !(answer.Method == Method.Simulation && simulated.Warnings.Any(warning => warning.Message.Contains($"simulated {figure} has no finite variance"))))
            {
                Assert.True(Stretched(answer).Low <= Stretched(other).High && Stretched(other).Low <= Stretched(answer).High, $"{figure} is {answer} and {other} for {model}");
            }
        }
    }

    // A simulated interval, out to five standard errors; any other, by rounding.
    private static (double Low, double High) Stretched(Answer answer)
    {
        double more = answer.Method == Method.Simulation && double.IsFinite(answer.Value) ? 5 / 1.96 - 1 : 0, rounding = 1 + 1e3 * Estimate.Rounding;
        return more == 0 ? (answer.Low / rounding, answer.High * rounding)
            : ((answer.Low - more * (answer.Value - answer.Low)) / rounding, (answer.High + more * (answer.High - answer.Value)) * rounding);
    }
}
