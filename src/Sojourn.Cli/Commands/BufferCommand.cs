using System.Text.Json.Nodes;
using Sojourn.Solving;

namespace Sojourn.Cli.Commands;

/// <summary>What the buffer command found, for a renderer that draws it. A discipline that cannot meet the target has no sizing.</summary>
internal sealed record BufferDetails(double? Overflow, double? Loss, IReadOnlyList<BufferSizing> Sizings);

/// <summary>The smallest capacity that meets a target for overflow or loss, under each discipline.</summary>
internal sealed class BufferCommand : ICommand
{
    private const string Capacity = "capacity", TimeBetween = "time-between-overflows";

    private static readonly Flag Overflow = new("overflow", "P", "The largest share of busy periods that may refuse any job, such as 1e-9.");
    private static readonly Flag Loss = new("loss", "P", "The largest share of jobs that may be refused. Give either target, or both.");

    public string Name => "buffer";

    public string Summary => "The smallest capacity that overflows, or loses jobs, rarely enough.";

    public IReadOnlyList<Operand> Operands => [ModelFlags.File];

    public IReadOnlyList<FlagGroup> Flags =>
    [
        new("Target", [Overflow, Loss]),
        ModelFlags.Group.Without(ModelFlags.Capacity),
        AnswerFlags.Group.Without(AnswerFlags.Ask, AnswerFlags.Size, AnswerFlags.AtTime, AnswerFlags.AtJob),
        TraceFlags.Group,
    ];

    public IReadOnlyList<string> Examples =>
    [
        "sojourn buffer --load 0.9 --service 'pareto(shape=2,mean=1)' --discipline lcfs-resume --overflow 1e-9",
        "sojourn buffer --load 0.8 --service 'det(2ms)' --batch 'geometric(mean=4)' --loss 1e-6",
        "sojourn buffer examples/requests.csv --servers 4 --loss 0.01",
    ];

    public ResultDocument Run(Invocation call)
    {
        var (overflow, loss) = (call.Number(Overflow), call.Number(Loss));
        Require.That(overflow is not null || loss is not null, $"Give a target: {Overflow} 1e-9 for the share of busy periods that refuse a job, {Loss} 1e-6 for the share of jobs refused, or both.");
        var options = AnswerFlags.Options(call);
        var settings = ModelFlags.Read(call);
        QueueModel[] models = [.. settings.BuildAll().Select(model => model with { Capacity = null })];
        List<BufferSizing> sizings = [];
        var document = new ResultDocument { Model = models[0], Settings = settings, Trace = settings.Trace, Options = options, Details = new BufferDetails(overflow, loss, sizings) };
        foreach (var model in models)
        {
            var progress = call.Progress.Part(document.Results.Count, models.Length, model.Discipline.Name());
            progress.Report(0);
            try
            {
                sizings.Add(model.SizeBuffer(overflow, loss, options with { Progress = progress }, call.CancellationToken));
                document.Results.Add(RowOf(sizings[^1], options));
            }
            catch (UnreachableTargetException unreachable)
            {
                document.Results.Add(new ResultRow(model.Discipline, null, []) { Error = unreachable.Message });
            }
        }

        if (sizings.Count == 0)
        {
            throw new UnreachableTargetException(string.Join('\n', document.Results.GroupBy(row => row.Error).Select(
                alike => models.Length == 1 ? alike.Key : $"{string.Join(", ", alike.Select(row => row.Discipline.Name()))}: {alike.Key}")));
        }

        document.Tables.AddRange(Tables(sizings));
        document.Finding = FindingOf(sizings, overflow, loss, models.Length > 1);
        document.Notes.Add("Overflow counts the busy periods that refuse at least one job; loss counts the jobs refused. The capacity includes the jobs in service.");
        document.Members["targets"] = new JsonArray([.. Targets(overflow, loss).Select(target => new JsonObject { ["figure"] = target.Name, ["relation"] = "<=", ["limit"] = target.Limit })]);
        return document;
    }

    private static ResultRow RowOf(BufferSizing sizing, AnalysisOptions options)
    {
        var question = new Question(sizing.Model, options);
        var stability = Analyzer.IsReplay(question) ? new Stability(null) : question.Stability;
        NamedAnswer[] parts = sizing is { ForOverflow: { } overflow, ForLoss: { } loss } ? [new("capacity-for-overflow", overflow), new("capacity-for-loss", loss)] : [];
        JsonNode Entry(BufferRow row) => new JsonObject { [Capacity] = row.Capacity, ["figures"] = Json.Answers(FiguresOf(row)) };
        return new ResultRow(sizing.Model.Discipline, stability.Stable, [new(Capacity, sizing.Capacity), .. parts])
        {
            StabilityNote = stability.Stable == false ? $"without a capacity, {stability.Note}" : null,
            Warnings = sizing.Warnings,
            Members = new JsonObject { ["candidates"] = new JsonArray([.. sizing.Table.Select(Entry)]) },
        };
    }

    private static NamedAnswer[] FiguresOf(BufferRow row) => [new("overflow", row.Overflow), new("loss", row.Loss), new(TimeBetween, row.TimeBetweenOverflows, Unit.Seconds)];

    private static IEnumerable<(string Name, double Limit)> Targets(double? overflow, double? loss) =>
        from target in new[] { (Overflow.Name, Limit: overflow), (Loss.Name, Limit: loss) } where target.Limit is not null select (target.Name, target.Limit!.Value);

    // Disciplines that share one law of the number present share a table.
    private static IEnumerable<Table> Tables(List<BufferSizing> sizings) =>
        from sizing in sizings
        where sizing.Table.Count > 0
        group sizing by string.Join(' ', sizing.Table.SelectMany(row => FiguresOf(row).Select(named => $"{row.Capacity} {Readable.Answer(named.Answer)}"))) into alike
        select TableOf(alike.First(), string.Join(", ", alike.Select(each => each.Model.Discipline.Name())));

    private static Table TableOf(BufferSizing sizing, string disciplines)
    {
        var table = new Table($"Around it, under {disciplines}", [Capacity, "overflow", "loss", TimeBetween]);
        foreach (var row in sizing.Table)
        {
            table.Add([Cell.Of(row.Capacity), .. FiguresOf(row).Select(Cell.Of)]);
        }

        return table;
    }

    private static string FindingOf(List<BufferSizing> sizings, double? overflow, double? loss, bool namesDiscipline)
    {
        string targets = string.Join(" and ", Targets(overflow, loss).Select(target => $"{target.Name} at or below {Readable.Number(target.Limit)}"));
        if (sizings.Where(sizing => sizing.Capacity.IsKnown).MinBy(sizing => sizing.Capacity.Value) is not { Capacity: var capacity })
        {
            return $"No size can be given that keeps {targets}: it takes at least {Readable.Number(sizings.Min(sizing => sizing.Capacity.Low))}, and the target is rarer than the method can show.";
        }

        string size = capacity.Low == capacity.High ? Readable.Number(capacity.Value) : $"about {Readable.Number(capacity.Value)}";
        var winners = sizings.Where(sizing => sizing.Capacity.Value == capacity.Value).Select(sizing => sizing.Model.Discipline.Name());
        string where = (capacity.Method == Method.Replay ? " on this trace" : "") + (namesDiscipline ? $", under {string.Join(", ", winners)}" : "");
        return $"The smallest capacity that keeps {targets} is {size}{where}.";
    }
}
