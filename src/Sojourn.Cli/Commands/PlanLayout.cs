using System.Text.Json.Nodes;
using Sojourn.Planning;

namespace Sojourn.Cli.Commands;

/// <summary>Lays out the plans of some disciplines as one document.</summary>
internal sealed class PlanLayout(PlanVariable variable, IReadOnlyList<Target> targets, IReadOnlyList<Figure> asked)
{
    private readonly List<(Discipline Discipline, QueuePlan Plan)> plans = [];
    private readonly List<ResultRow> rows = [];
    private readonly Figure[] figures = [.. targets.Select(target => target.Figure).Concat(asked).DistinctBy(figure => figure.Name)];

    private string Key => variable.ToString().ToLowerInvariant();

    private Unit Unit => variable == PlanVariable.Rate ? Unit.PerSecond : Unit.None;

    private bool IsWhole => variable is PlanVariable.Servers or PlanVariable.Capacity;

    public void Add(Discipline discipline, QueuePlan plan)
    {
        plans.Add((discipline, plan));
        NamedAnswer[] farEnd = plan.FarEnd is { } end ? [new($"{(variable == PlanVariable.Rate ? "min" : "max")}-{Key}", end, Unit)] : [];
        rows.Add(new ResultRow(discipline, plan.At?.Analysis.Stable, [new(Key, plan.Found, Unit), .. farEnd, .. plan.At is { } at ? FiguresOf(at) : []])
        {
            StabilityNote = plan.At?.Analysis.StabilityNote,
            Warnings = plan.Warnings,
            Analysis = plan.At?.Analysis,
            Members = new JsonObject
            {
                ["short"] = plan.StepShort is { } stepShort ? Entry(stepShort) : null,
                ["candidates"] = new JsonArray([.. plan.Candidates.Select(Entry)]),
                ["notes"] = new JsonArray([.. plan.Notes.Select(note => JsonValue.Create(note))]),
            },
        });
    }

    public void AddFailure(Discipline discipline, string reason) => rows.Add(new ResultRow(discipline, null, []) { Error = reason });

    /// <exception cref="UnreachableTargetException">No discipline can meet the targets.</exception>
    public ResultDocument ToDocument(QueueModel given, ModelSettings settings, AnalysisOptions options)
    {
        if (plans.Count == 0)
        {
            throw new UnreachableTargetException(string.Join('\n', rows.GroupBy(row => row.Error).Select(alike => Naming(alike.Select(row => row.Discipline), alike.Key!))));
        }

        var ranked = plans.Where(each => each.Plan.Found.IsKnown).OrderBy(each => variable == PlanVariable.Rate ? -each.Plan.Found.Value : each.Plan.Found.Value).ToList();
        var document = new ResultDocument
        {
            Model = ranked.FirstOrDefault().Plan?.At?.Analysis.Model ?? given,
            Settings = settings,
            Trace = settings.Trace,
            Options = options,
            Details = new PlanDetails(variable, targets, plans),
            Finding = ranked.Count > 0 ? FindingOf(ranked) : $"The {variable.Noun()} that meets {PlanWords.List(targets)} is {plans[0].Plan.Found.How}.",
        };
        document.Results.AddRange(rows);
        document.Tables.AddRange(StepsShort() is { Rows.Count: > 0 } table ? [table] : []);
        document.Notes.AddRange(
            from each in plans from note in each.Plan.Notes group each.Discipline by note into alike select Naming(alike, alike.Key));
        document.Members["find"] = Key;
        document.Members["targets"] = new JsonArray([.. targets.Select(Entry)]);
        return document;
    }

    private static JsonNode Entry(Target target) => new JsonObject
    {
        ["figure"] = target.Figure.Name,
        ["relation"] = (target.IsUpperLimit ? "<" : ">") + (target.IsStrict ? "" : "="),
        ["limit"] = target.Limit,
    };

    private JsonNode Entry(PlanCandidate candidate) => new JsonObject
    {
        [Key] = Json.Number(candidate.Value),
        ["stable"] = candidate.Analysis.Stable,
        ["meets"] = candidate.MeetsTargets,
        ["figures"] = Json.Answers(FiguresOf(candidate)),
    };

    private IEnumerable<NamedAnswer> FiguresOf(PlanCandidate candidate) =>
        figures.Where(candidate.Analysis.Answers.ContainsKey).Select(figure => new NamedAnswer(figure, candidate.Analysis[figure]));

    private string Naming(IEnumerable<Discipline> disciplines, string text) =>
        disciplines.Count() == rows.Count ? text : $"{string.Join(", ", disciplines.Select(discipline => discipline.Name()))}: {text}";

    private Table StepsShort()
    {
        string step = variable switch
        {
            PlanVariable.Servers => "one server fewer",
            PlanVariable.Capacity => "one place fewer",
            PlanVariable.Rate => "a rate 1% higher",
            _ => "1% less speed",
        };
        var table = new Table($"With {step}", ["discipline", Key, .. figures.Select(figure => figure.Name), "targets"]);
        foreach (var (discipline, plan) in plans)
        {
            if (plan.StepShort is { } candidate)
            {
                var known = FiguresOf(candidate).ToDictionary(named => named.Name);
                string verdict = candidate.MeetsTargets switch { true => "met", false => candidate.Analysis.Stable == false ? "unstable" : "missed", null => "too close to tell" };
                table.Add([discipline.Name(), Cell.Of(candidate.Value, Unit), .. figures.Select(figure => Cell.Of(known.GetValueOrDefault(figure.Name))), verdict]);
            }
        }

        return table;
    }

    private string FindingOf(List<(Discipline Discipline, QueuePlan Plan)> ranked)
    {
        var best = ranked[0].Plan;
        var found = best.Found;
        string Write(Answer answer) => (answer.Method == Method.Simulation && answer.Low < answer.High ? "about " : "") + Readable.Number(answer.Value, Unit);
        var winners = ranked.Where(each => Write(each.Plan.Found) == Write(found)).Select(each => each.Discipline.Name()).ToList();
        string where = (found.Method == Method.Replay ? " on this trace" : "")
            + (rows.Count == 1 ? "" : winners.Count == rows.Count ? " under each discipline" : $" under {string.Join(", ", winners)}");
        string met = PlanWords.List(targets);
        if (!IsWhole && (variable == PlanVariable.Rate ? double.IsInfinity(found.High) : found.Low == 0))
        {
            return $"Every {Key} tried, {(variable == PlanVariable.Rate ? "up" : "down")} to {Readable.Number(found.Value, Unit)}, meets {met}{where}.";
        }

        string extreme = variable switch { PlanVariable.Rate => "highest", PlanVariable.Speed => "lowest", _ => "smallest" };
        string meets = found.Method == Method.Bound ? "is guaranteed to meet" : "meets";
        string range = IsWhole && found.Low < found.High ? $" ({Readable.Number(found.Low)} {(double.IsFinite(found.High) ? $"to {Readable.Number(found.High)}" : "or more")})" : "";
        string window = best.FarEnd is { } end && winners.Count == 1 ? $", and the {(variable == PlanVariable.Rate ? "lowest" : variable == PlanVariable.Speed ? "highest" : "largest")} is {Write(end)}" : "";
        return $"The {extreme} {variable.Noun()} that {meets} {met} is {Write(found)}{range}{where}{window}.";
    }
}
