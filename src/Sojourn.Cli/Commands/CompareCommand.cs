using Sojourn.Parsing;

namespace Sojourn.Cli.Commands;

/// <summary>A queue before and after a change.</summary>
internal sealed class CompareCommand : ICommand
{
    private static readonly Flag Versus = new(
        "vs", "KEY=VALUE", "What is different in b: a model flag's name and its value, as in speed=1.1, discipline=srpt, 'service=det(1)' or service.cv=2. Repeatable.");

    public string Name => "compare";

    public string Summary => "Whether a change helps: what theorems guarantee, and the differences from coupled runs.";

    public IReadOnlyList<Operand> Operands => [ModelFlags.File];

    public IReadOnlyList<FlagGroup> Flags => [new("Change", [Versus]), ModelFlags.Group, AnswerFlags.Group, TraceFlags.Group];

    public IReadOnlyList<string> Examples =>
    [
        "sojourn compare --load 0.8 --service 'exp(mean=1)' --vs 'service=det(1)'",
        "sojourn compare examples/requests.csv --servers 4 --vs discipline=srpt",
        "sojourn compare --load 0.8 --servers 4 --service 'lognormal(mean=20ms,cv=1)' --vs speed=1.01 --ask sojourn.mean",
    ];

    public ResultDocument Run(Invocation call)
    {
        var changes = call.Texts(Versus);
        Require.That(changes.Count > 0, $"Say what is different in b with {Versus} KEY=VALUE, as in {Versus} servers=4 or {Versus} 'service=det(1)'.");
        var asked = AnswerFlags.Figures(call);
        var options = AnswerFlags.Options(call) with { SkipsUnanswerable = asked.Count == 0 };
        var given = ModelFlags.Read(call);
        var before = given.WithLoadFixed();
        var after = changes.Aggregate(before, (settings, change) => settings.With(change, Versus));
        Require.That(before.Disciplines.Count == 1 && after.Disciplines.Count == 1, $"compare takes one discipline for each system. To compare two, write --discipline fcfs {Versus} discipline=ps.");

        QueueModel a = before.Build(), b = after.Build();
        var figures = asked.Count > 0 ? asked : DefaultFigures.For([a, b], options);
        var comparison = QueueComparison.Of(a, b, figures, options, call.CancellationToken);
        var document = new ResultDocument { Model = a, Settings = given, Trace = given.Trace, Options = options, Details = comparison };
        figures = DefaultFigures.WithoutUnanswered(figures, [comparison.A, comparison.B], document, call.CancellationToken);

        string load = ModelFlags.Load.Name;
        if (given.Values.ContainsKey(load) && !after.Values.ContainsKey(load) && !Orders.LawParts.Ties(a.Arrivals.Rate, b.Arrivals.Rate))
        {
            document.Notes.Add($"The given load set only a's arrivals; b's are as written. To give b the same load, add {Versus} load={Suggestion.Printable(given.Values[load].Text)}.");
        }

        ComparisonLayout.Fill(document, comparison, figures, changes);
        return document;
    }
}
