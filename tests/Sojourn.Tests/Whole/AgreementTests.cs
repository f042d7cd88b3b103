using System.Text;
using Sojourn.Models;
using Sojourn.Simulation;
using Sojourn.Solving;

namespace Sojourn.Tests.Whole;

/// <summary>One model of each kind that has exact answers: all of them are held against the simulator, and listed in the manual.</summary>
public class AgreementTests
{
    private const string Page = "docs/reference/exact.md", Marker = "<!-- table -->\n";

    // Not of phase type, and thin in both tails, so that no special case answers and the simulator's intervals hold.
    private static readonly Law General = Law.Gamma(5.5, 1), Exponential = Law.Exponential(1), TwoPhases = Law.Erlang(2, 1);
    private static readonly Arrivals Poisson = Arrivals.Poisson(1), Renewal = Arrivals.Renewal(Law.Uniform(0, 2)), Markovian = Arrivals.Parse("mmpp(rates=[1.5,0.3],Q=[[-2,2],[1,-1]])");
    private static readonly Batch Batches = Batch.Discrete([1, 3], [0.6, 0.4]);

    private static readonly OrderedDictionary<string, QueueModel> Models = new(Kinds().Select(kind => KeyValuePair.Create($"{kind.Name} `{kind.Model.Discipline.Name()}`", kind.Model)));

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory, MemberData(nameof(Names))]
    public void EveryExactAnswerAgreesWithTheSimulator(string name)
    {
        var model = Models[name];
        var exact = ExactAnswers(model).Where(each => Simulator.CanEstimate(each.Key) && double.IsFinite(each.Value.Value)).ToDictionary();
        var simulated = model.Analyze(exact.Keys, new() { Method = Method.Simulation, Jobs = 300_000, Threads = 1 });
        Assert.NotEmpty(exact);
        foreach (var (figure, answer) in exact)
        {
            Close.WithinNoise(answer.Value, simulated[figure], $"{figure} by {answer.How}");
        }
    }

    /// <summary>Set SOJOURN_UPDATE_DOCS=1 to rewrite the table.</summary>
    [Fact]
    public void TheManualListsWhichFiguresAreExact()
    {
        Quantity[] columns = [.. Enum.GetValues<Quantity>().Where(quantity => !quantity.IsScalar())];
        var table = new StringBuilder($"| Model | {string.Join(" | ", columns.Select(Quantities.Name))} | Scalars |\n|{string.Concat(Enumerable.Repeat("---|", columns.Length + 2))}\n");
        foreach (var (name, model) in Models)
        {
            var exact = ExactAnswers(model).Keys;
            string Cell(Quantity quantity) => string.Concat(exact.Where(figure => figure.Quantity == quantity).Select(figure =>
                figure.Statistic switch { Statistic.Mean => "M", Statistic.Variance => "V", Statistic.Tail => "D", _ => "R" }));
            table.Append($"| {name} | " + string.Join(" | ", columns.Select(Cell)) + $" | {string.Join(", ", exact.Where(figure => figure.Quantity.IsScalar()))} |\n");
        }

        string[] page = File.ReadAllText(Repository.PathOf(Page)).Split(Marker);
        if (Environment.GetEnvironmentVariable("SOJOURN_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(Repository.PathOf(Page), page[0] + Marker + (page[1] = table.ToString()));
        }

        Assert.Equal(table.ToString(), page[1]);
    }

    private static IEnumerable<(string Name, QueueModel Model)> Kinds()
    {
        static IEnumerable<(string, QueueModel)> Under(string name, QueueModel model, double load, params Discipline[] disciplines) =>
            disciplines.Select(discipline => (name, model.WithLoad(discipline.Restarts() ? 0.25 : load) with { Discipline = discipline }));
        Discipline[] repeats = [Discipline.LcfsRepeatIdentical, Discipline.LcfsRepeatDifferent];
        return
        [
            .. Under("M/G/1", new(Poisson, General), 0.6, [.. Disciplines.All]),
            .. Under("M/M/1", new(Poisson, Exponential), 0.6, Discipline.Ps),
            .. Under("M/D/1", new(Poisson, Law.Deterministic(1)), 0.6, Discipline.Ps),
            .. Under("M^X/G/1", new(Poisson, General) { Batch = Batches }, 0.6, [Discipline.Fcfs, Discipline.Lcfs, Discipline.Random, Discipline.LcfsResume, .. repeats]),
            .. Under("M^X/G/1/K", new(Poisson, General) { Batch = Batches, Capacity = 8 }, 0.9, Discipline.Fcfs, Discipline.Random, Discipline.LcfsResume),
            .. Under("M/M/k", new(Poisson, Exponential) { Servers = 3 }, 0.7, Discipline.Fcfs, Discipline.Lcfs, Discipline.Fb),
            .. Under("M/M/k/K", new(Poisson, Exponential) { Servers = 3, Capacity = 8 }, 1.1, Discipline.Fcfs),
            .. Under("M/M/k+M (Erlang A)", new(Poisson, Exponential) { Servers = 3, Patience = Law.Exponential(2) }, 1.1, Discipline.Fcfs),
            .. Under("M/G/k/k (Erlang B)", new(Poisson, General) { Servers = 4, Capacity = 4 }, 0.9, Discipline.Fcfs),
            .. Under("M/G/k", new(Poisson, General) { Servers = 3 }, 0.7, Discipline.Ps),
            .. Under("M/D/k", new(Poisson, Law.Deterministic(1)) { Servers = 3 }, 0.7, Discipline.Fcfs),
            .. Under("GI/M/k", new(Renewal, Exponential) { Servers = 3 }, 0.7, Discipline.Fcfs, Discipline.Ps),
            .. Under("MAP/PH/1", new(Markovian, TwoPhases), 0.6, Discipline.Fcfs),
            .. Under("MAP/PH/k", new(Markovian, TwoPhases) { Servers = 3 }, 0.7, Discipline.Fcfs, Discipline.Random),
            .. Under("MAP/G/1", new(Markovian, General), 0.25, repeats),
            .. Under("GI/G/1 on a lattice", new(Arrivals.Renewal(Law.Discrete([1, 4], [0.5, 0.5])), Law.Discrete([1, 3], [0.75, 0.25])), 0.6, Discipline.Fcfs),
        ];
    }

    private static Dictionary<Figure, Answer> ExactAnswers(QueueModel model)
    {
        List<Figure> figures = [.. Enum.GetValues<Quantity>().Where(quantity => !quantity.IsScalar())
            .SelectMany(quantity => new[] { "mean", "var", "tail(2)", "decay" }.Select(statistic => Figure.Parse($"{quantity.Name()}.{statistic}"))), "utilization", "critical-load"];
        figures.AddRange(new (bool Applies, Figure Figure)[] { (model.Capacity is not null, "loss"), (model.Patience is not null, "abandon"), (model.Discipline.Restarts(), "wasted") }
            .Where(each => each.Applies).Select(each => each.Figure));
        var answers = Analyzer.SolveWithoutSimulation(new Question(model, new AnalysisOptions()), figures).Answers;
        return figures.Where(figure => answers.GetValueOrDefault(figure)?.Method == Method.Exact).ToDictionary(figure => figure, figure => answers[figure]);
    }
}
