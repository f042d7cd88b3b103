namespace Sojourn.Cli.Sweeps;

/// <summary>What building the model of every point shows. It also reads every file that a point needs, before any point is run.</summary>
/// <param name="Kinds">One model for each kind that calls for other default figures.</param>
/// <param name="Shared">The parts that all the models have in common.</param>
internal sealed record Survey(IReadOnlyList<QueueModel> Kinds, IReadOnlyList<(string Key, Cell Value)> Shared)
{
    /// <exception cref="InputException">No point makes a model, which means a slip in the command.</exception>
    public static Survey Of(IEnumerable<int> numbers, Func<int, QueueModel> build, Trace? trace, CancellationToken cancellationToken)
    {
        OrderedDictionary<(Discipline, bool, bool, bool), QueueModel> kinds = [];
        List<(string, Cell)>? shared = null;
        InputException? first = null;
        foreach (int number in numbers)
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                var model = build(number);
                List<(string, Cell)> parts = [.. ModelSummary.Parts(model, trace)];
                (shared ??= parts).RemoveAll(part => !parts.Contains(part));
                kinds.TryAdd((model.Discipline, model.Capacity is null, model.Patience is null, model.Trace is null), model);
            }
            catch (InputException problem)
            {
                first ??= problem;
            }
        }

        return shared is null ? throw first! : new Survey([.. kinds.Values], shared);
    }
}
