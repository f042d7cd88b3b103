using static Sojourn.Tests.Exact.Buffers.BufferModels;

namespace Sojourn.Tests.Exact.Buffers;

/// <summary>Each recursion against the simulator, which shares no formula with it.</summary>
public class BufferSimulationTests
{
    private const string Batches = "discrete(values=[1,3],p=[0.6,0.4])", SomeOfSizeZero = "mix(p=[0.3,0.7],laws=[det(0),uniform(min=1,max=2)])";

    private static readonly AnalysisOptions Simulated = new() { Method = Method.Simulation, Jobs = 150_000, Threads = 1 };

    public static TheoryData<string, string, string> Models => new()
    {
        { "lognormal(mean=1,cv=1)", "fcfs", "1" },
        { SomeOfSizeZero, "lcfs", Batches },
        { "weibull(shape=2,mean=1)", "random", "geometric(mean=2)" },
        { "pareto(shape=5,mean=1)", "lcfs-resume", Batches },
        { SomeOfSizeZero, "lcfs-resume", "1" },
        { "gamma(shape=0.5,mean=1)", "prd", "geometric(mean=2)" },
        { SomeOfSizeZero, "prd", "1" },
        { SomeOfSizeZero, "pri", Batches },
        { "exp(mean=1)", "fb", Batches },
        { "det(1)", "srpt", Batches },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void ThePeakAgrees(string service, string discipline, string batch) =>
        AssertAgree(Queue(1, service, discipline, batch).WithLoad(0.45), "peak.tail(1)", "peak.tail(5)", "peak.mean");

    [Theory]
    [MemberData(nameof(Models))]
    [InlineData(SomeOfSizeZero, "ps", "1")]
    public void TheQueueWithACapacityAgrees(string service, string discipline, string batch)
    {
        var model = Queue(1, service, discipline, batch, capacity: 4).WithLoad(0.9);
        AssertAgree(model, "loss", "utilization", "jobs.mean", "waiting.tail(1)", "seen.mean", "sojourn.mean", "busy.mean", model.Discipline.Restarts() ? "jobs.var" : "wait.mean");
    }

    // Section 4 of Koole, Nuyens and Righter (2005) conjectures the opposite. But equal jobs leave together, so they pile up.
    [Fact]
    public void UnderFbMoreVariableServiceCanRaiseThePeak()
    {
        Answer TailOf(string service) => Queue(0.5, service, "fb").Analyze("peak.tail(10)", Simulated);
        Assert.True(TailOf("discrete(values=[0,2],p=[0.5,0.5])").Low > 2 * TailOf("uniform(min=0,max=2)").High);
    }

    private static void AssertAgree(QueueModel model, params Figure[] figures)
    {
        var simulated = model.Analyze(figures, Simulated);
        Assert.All(figures, figure => Close.WithinNoise(model.Exactly(figure), simulated[figure], figure.Name));
    }
}
