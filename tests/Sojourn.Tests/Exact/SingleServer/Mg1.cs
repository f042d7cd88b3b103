using Sojourn.Exact.SingleServer;
using Sojourn.Solving;

namespace Sojourn.Tests.Exact.SingleServer;

/// <summary>An M/G/1 queue that is put to the single-server solver itself, even where another solver would answer first.</summary>
internal sealed class Mg1
{
    private readonly ISolver solver;

    public Mg1(string service, double load, string discipline = "fcfs", double? size = null, string batch = "1")
    {
        Model = new QueueModel(Arrivals.Poisson(1), Law.Parse(service)) { Discipline = Disciplines.Parse(discipline), Batch = Batch.Parse(batch) }.WithLoad(load);
        solver = SingleServerSolver.For(new Question(Model, new AnalysisOptions { Size = size }))!;
    }

    public QueueModel Model { get; }

    public Answer this[string figure] => Try(figure) ?? throw new InvalidOperationException($"no answer for {figure}");

    /// <summary>The answer's own interval holds the truth, which is itself known to a relative error.</summary>
    public static void Brackets(double expected, Answer answer, double known = 1e-12, string? what = null) =>
        Assert.True(
            answer.Method == Method.Exact && answer.Low <= expected * (1 + known) && expected * (1 - known) <= answer.High,
            $"{what} expected {expected:R}, got {answer}");

    public Answer? Try(string figure) => solver.Solve(figure);

    public Answer Tail(string quantity, double x) => solver.Solve(FormattableString.Invariant($"{quantity}.tail({x:R})"))!;
}
