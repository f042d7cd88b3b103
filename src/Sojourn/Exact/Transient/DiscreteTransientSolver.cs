using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Exact.Transient;

/// <summary>Figures at a time or of a job under FCFS with discrete gaps and service, on any number of servers, with batches and a capacity.</summary>
internal sealed class DiscreteTransientSolver(Question question) : ISolver
{
    private const string How = "dynamic programming over the queue's states";

    // A run that passed the limit is remembered too, so that the next figure is refused at once.
    private readonly Dictionary<bool, Lazy<(TransientChain Chain, Func<Quantity, Outcomes> Law)>> runs = [];

    public static ISolver? For(Question question) =>
        question.Model is { Discipline: Discipline.Fcfs, Patience: null, Service.IsDiscrete: true, Arrivals.Gaps.IsDiscrete: true } && question.Options.IsTransient
            ? new DiscreteTransientSolver(question) : null;

    public Answer? Solve(Figure figure)
    {
        var quantity = figure.Quantity;
        if (figure.Statistic is Statistic.Decay or Statistic.Index || (quantity.IsScalar() && quantity is not (Quantity.Utilization or Quantity.Loss)))
        {
            return null;
        }

        bool counting = quantity.IsCount() || quantity == Quantity.Utilization;
        runs.TryAdd(counting, new(() => Run(counting)));
        var (chain, law) = runs[counting].Value;
        var outcomes = law(quantity);
        return outcomes.Total == 0 && chain.Dropped == 0 ? Answer.Unknown("this job is always refused") : outcomes.Solve(figure, chain.Dropped, How);
    }

    private (TransientChain, Func<Quantity, Outcomes>) Run(bool counting)
    {
        var chain = new TransientChain(question);
        if (question.Options.AtJob is { } job)
        {
            var found = new StateAtJob(chain, job, counting);
            var laws = new Dictionary<Quantity, Outcomes>();
            return (chain, quantity => laws.GetValueOrDefault(quantity) ?? (laws[quantity] = OfJob(chain, found, quantity)));
        }

        var then = new StateAtTime(chain, counting).Outcomes;
        return (chain, quantity => quantity switch
        {
            Quantity.Waiting => then.With([(chain.Servers, 1)], (jobs, servers) => Math.Max(0, jobs - servers)),
            Quantity.Utilization => then.With([(chain.Servers, 1)], (jobs, servers) => Math.Min(1, jobs / servers)),
            _ => then,
        });
    }

    // A job's own size has no bearing on its wait.
    private Outcomes OfJob(TransientChain chain, StateAtJob found, Quantity quantity)
    {
        if (quantity is Quantity.Seen or Quantity.Loss or Quantity.Wait)
        {
            return quantity == Quantity.Seen ? found.Seen : quantity == Quantity.Loss ? found.Refused : found.Wait;
        }

        var (wait, atoms) = (found.Wait, question.Model.Service.Atoms);
        (double Size, double Mass)[] sizes = question.Size is { } size ? [(size, 1)] : [.. atoms.Values.Zip(atoms.Masses)];
        chain.Spend(4.0 * wait.Masses.Count * sizes.Length);
        return quantity == Quantity.Sojourn ? wait.With(sizes, (waited, own) => waited + own) : wait.With(sizes.Where(each => each.Size > 0), (waited, own) => 1 + waited / own);
    }
}
