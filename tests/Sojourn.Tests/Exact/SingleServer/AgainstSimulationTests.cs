namespace Sojourn.Tests.Exact.SingleServer;

public class AgainstSimulationTests
{
    private const string Smooth = "erlang(k=5,mean=1)";
    private const string Atoms = "discrete(values=[0,1,2.5],p=[0.2,0.5,0.3])";
    private const string Mixed = "mix(p=[0.4,0.6],laws=[det(1),uniform(min=0.5,max=3)])";

    private static readonly string[] Figures =
    [
        "sojourn.mean", "sojourn.var", "sojourn.tail(3.75)", "wait.var", "wait.tail(0)", "wait.tail(1)", "slowdown.mean", "slowdown.var",
        "jobs.mean", "jobs.var", "jobs.tail(2)", "waiting.mean", "waiting.tail(1)", "seen.mean", "seen.tail(2)",
    ];

    // These depend on the work alone, so one discipline is enough.
    private static readonly string[] WorkFigures = ["virtual-wait.mean", "virtual-wait.tail(2)", "busy.mean", "busy.var", "busy.tail(3.5)"];

    public static TheoryData<string, string, double?, string> Models
    {
        get
        {
            TheoryData<string, string, double?, string> models = [];
            foreach (string discipline in new[] { "fcfs", "lcfs", "random", "sjf", "srpt", "ps", "fb", "lcfs-resume" })
            {
                models.AddRange((Smooth, discipline, null, "1"), (Atoms, discipline, null, "1"), (Mixed, discipline, 1, "1"));
            }

            models.AddRange(("exp(mean=1)", "ps", null, "1"), ("exp(mean=1)", "ps", 0.5, "1"), ("det(1)", "ps", null, "1"), ("exp(mean=1)", "random", null, "1"), ("uniform(min=0,max=3)", "srpt", null, "1"));
            models.AddRange((Smooth, "fcfs", null, "geometric(mean=2)"), (Atoms, "fcfs", null, "3"), (Atoms, "fcfs", 1, "geometric(mean=2)"), ("exp(mean=1)", "fb", null, "2"));
            models.AddRange((Atoms, "lcfs", 1, "3"), (Atoms, "lcfs-resume", null, "geometric(mean=2)"), (Smooth, "lcfs-resume", 0.5, "3"), (Atoms, "lcfs-resume", 0, "3"), (Atoms, "random", null, "2"));
            return models;
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void EveryExactFigureAgrees(string service, string discipline, double? size, string batch)
    {
        var queue = new Mg1(service, 0.5, discipline, size, batch);
        string[] wanted = discipline == "fcfs" ? [.. Figures, .. WorkFigures] : Figures;
        var simulated = queue.Model.Analyze(wanted.Select(Figure.Parse), new AnalysisOptions { Method = Method.Simulation, Jobs = 200_000, Size = size });
        var known = wanted.Where(name => simulated[name].Method == Method.Simulation).Select(name => (Name: name, Exact: queue.Try(name))).Where(each => each.Exact is not null).ToList();
        Assert.True(known.Count >= 6);
        foreach (var (name, exact) in known)
        {
            Close.WithinNoise(exact!.Value, simulated[name], name);
        }
    }

    [Fact]
    public void ALawOfManyAtomsIsHandedToTheSimulatorWithTheReason()
    {
        var model = new QueueModel(Arrivals.Poisson(0.5), Law.Empirical(Enumerable.Range(1, 5000).Select(i => Math.Sqrt(i) / 50))) { Discipline = Discipline.Fb };
        var analysis = model.Analyze(["sojourn.mean", "sojourn.p99"], new AnalysisOptions { Jobs = 100_000 });
        Assert.Equal(Method.Exact, analysis["sojourn.mean"].Method);
        Assert.Equal(Method.Simulation, analysis["sojourn.p99"].Method);
        Assert.Contains("distinct service times", analysis["sojourn.p99"].How);
    }
}
