using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>Answers figures on the number present from a first-come first-served queue that shares their law.</summary>
internal sealed class TwinSolver(Question question, Law service, string because) : ISolver
{
    private readonly Question twin = new(
        question.Model with { Service = service, Discipline = Discipline.Fcfs, Patience = null }, new AnalysisOptions(), question.CancellationToken);

    private ISolver[] Others => field ??= [.. Solvers.SteadyState.Prepend(ModelFacts.For).Select(factory => factory(twin)).OfType<ISolver>()];

    /// <summary>Redrawing an exponential time changes nothing, on any number of servers and for any arrivals.</summary>
    public static ISolver? ForExponential(Question question) =>
        question.Model is { Discipline: Discipline.LcfsRepeatDifferent, Service.IsExponential: true } model && !RestartFacts.PatienceMatters(model) && question.IsStable
            ? new TwinSolver(question, model.Service, "as without restarts, since service is exponential")
            : null;

    public Answer? Solve(Figure figure)
    {
        bool shared = figure.Quantity.IsCount() || figure.Quantity is Quantity.Busy or Quantity.Utilization or Quantity.Loss
            || (figure is { Quantity: Quantity.Sojourn, Statistic: Statistic.Mean } && question.Size is null);
        return shared && Others.Select(solver => solver.Solve(figure)).FirstOrDefault(answer => answer is not null) is { } found
            ? found with { How = $"{found.How}, {because}" }
            : null;
    }
}
