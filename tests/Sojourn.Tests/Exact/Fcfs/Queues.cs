using Sojourn.Solving;

namespace Sojourn.Tests.Exact.Fcfs;

/// <summary>Builds models from specs, and asks one solver at a time so that no other can stand in for it.</summary>
internal static class Queues
{
    public static QueueModel Of(string arrivals, string service, int servers = 1, int? capacity = null, string? patience = null) =>
        new(Arrivals.Parse(arrivals), Law.Parse(service)) { Servers = servers, Capacity = capacity, Patience = patience is null ? null : Law.Parse(patience) };

    public static ISolver Solver(this QueueModel model, SolverFactory factory, double? size = null) =>
        factory(new Question(model, new AnalysisOptions { Size = size })) ?? throw new InvalidOperationException("The solver does not take this model.");

    public static double Value(this ISolver solver, string figure) => solver.Solve(figure)!.Value;

    /// <summary>The answer's interval is narrow and holds the truth, which is itself known to <paramref name="truthError"/>.</summary>
    public static void Gives(this ISolver solver, string figure, double truth, double truthError = 1e-15)
    {
        var answer = solver.Solve(figure);
        Assert.NotNull(answer);
        Assert.True(answer.Low <= truth * (1 + truthError) && truth * (1 - truthError) <= answer.High, $"{figure}: expected {truth:R}, got {answer}");
        Assert.True(answer.HalfWidth <= 1e-8 * answer.Value, $"{figure}: {answer} is too wide");
    }
}
