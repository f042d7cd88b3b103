using Sojourn.Parsing;

namespace Sojourn.Cli.Commands;

/// <summary>What the plan command found, for a renderer that draws it. A discipline that cannot meet the targets has no plan.</summary>
internal sealed record PlanDetails(PlanVariable Variable, IReadOnlyList<Target> Targets, IReadOnlyList<(Discipline Discipline, QueuePlan Plan)> Plans);

/// <summary>The fewest servers, smallest capacity, lowest speed or highest rate that meets some targets, under each discipline.</summary>
internal sealed class PlanCommand : ICommand
{
    private static readonly Flag Find = new("find", "WHAT", "servers, capacity or speed: the least that meets the targets. rate: the most, stretching the arrival times.");

    private static readonly Flag Target = new(
        "target", "TARGET", "A figure, one of <=, <, >= and >, and a limit, in quotes: 'sojourn.p99<=250ms', 'wait.tail(20s)<=20%'. Repeatable; all must be met.");

    public string Name => "plan";

    public string Summary => "The servers, capacity, arrival rate or speed that meets a target.";

    public IReadOnlyList<Operand> Operands => [ModelFlags.File];

    public IReadOnlyList<FlagGroup> Flags => [new("Question", [Find, Target]), ModelFlags.Group, AnswerFlags.Group, TraceFlags.Group];

    public IReadOnlyList<string> Examples =>
    [
        "sojourn plan examples/requests.csv --find servers --target 'sojourn.p99<=250ms'",
        "sojourn plan --arrivals 'poisson(rate=200/h)' --service 'exp(mean=3min)' --find servers --target 'wait.tail(20s)<=20%'",
        "sojourn plan --service 'exp(mean=20ms)' --servers 4 --find rate --target 'sojourn.p99<=150ms'",
        "sojourn plan --load 0.9 --service 'det(1ms)' --find capacity --target 'loss<=1%' --target 'wait.mean<=4ms'",
    ];

    public ResultDocument Run(Invocation call)
    {
        string find = call.Choice(Find, "servers", "capacity", "rate", "speed") ?? throw new InputException($"Say what to solve for: {Find} servers, capacity, rate or speed.");
        var variable = Enum.Parse<PlanVariable>(find, ignoreCase: true);
        Target[] targets = [.. call.Texts(Target).Select(Sojourn.Target.Parse).Distinct()];
        Require.That(targets.Length > 0, $"Give a target, as in {Target} 'sojourn.p99<=250ms'.");
        var (asked, options) = (AnswerFlags.Figures(call), AnswerFlags.Options(call));
        var settings = ModelFlags.Read(call);
        if (variable == PlanVariable.Rate && settings.Trace is null && !settings.Values.ContainsKey(ModelFlags.Arrivals.Name) && settings.Values.Count > 0)
        {
            settings = settings.With(ModelFlags.Arrivals.Name, new Setting("poisson(rate=1)", Find.ToString()));
        }

        var models = settings.BuildAll();
        var layout = new PlanLayout(variable, targets, asked);
        foreach (var (index, model) in models.Index())
        {
            var progress = call.Progress.Part(index, models.Count, model.Discipline.Name());
            try
            {
                layout.Add(model.Discipline, model.Plan(variable, targets, options with { Progress = progress }, asked, call.CancellationToken));
            }
            catch (UnreachableTargetException unreachable)
            {
                layout.AddFailure(model.Discipline, unreachable.Message);
            }
        }

        // The rate that was written is not the one that is shown.
        var shown = variable == PlanVariable.Rate ? settings.With(ModelFlags.Load.Name, new Setting(Spec.Number(1), Find.ToString())) : settings;
        return layout.ToDocument(models[0], shown, options);
    }
}
