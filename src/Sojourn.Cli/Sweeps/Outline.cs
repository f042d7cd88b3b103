using System.Text.Json.Nodes;

namespace Sojourn.Cli.Sweeps;

/// <summary>All that a sweep's output holds besides its rows. It is plain data, so that it can be stored and shown without the input files.</summary>
/// <param name="Grid">The points.</param>
/// <param name="Subject">What the sweep is about, for people.</param>
/// <param name="Members">The same for programs: <c>model</c>, <c>conditions</c> and <c>trace</c>.</param>
/// <param name="Notes">Remarks for people.</param>
/// <param name="Warnings">What was doubtful in the input.</param>
internal sealed record Outline(Grid Grid, IReadOnlyList<Line> Subject, JsonObject Members, IReadOnlyList<string> Notes, IReadOnlyList<Warning> Warnings)
{
    private const int LongestSetting = 400;

    public static Outline Of(Sweep sweep, IEnumerable<Warning> warnings)
    {
        var trace = sweep.Settings.Trace;
        List<Line> subject = [.. Output.Subject.Of(new ResultDocument { Trace = trace, Options = sweep.Options })];

        // The table has no column for a discipline that is not varied.
        string discipline = ModelFlags.Discipline.Name;
        bool isNamed = sweep.Settings.Values.ContainsKey(discipline) || sweep.Grid.Axes.Any(axis => axis.Key == discipline);
        var settings = isNamed ? sweep.Given : sweep.Given.Append((Key: discipline, Text: Discipline.Fcfs.Name()));
        if (settings.Any())
        {
            subject.Add(new Line("Model", string.Join(", ", settings.Select(given => $"{given.Key} {(given.Text.Length > LongestSetting ? given.Text[..LongestSetting] + "..." : given.Text)}"))));
        }

        subject.Add(new Line("Varied", string.Join(", ", sweep.Grid.Axes.Select(axis => $"{axis.Key} ({axis.Values.Count} value{(axis.Values.Count == 1 ? "" : "s")})"))));
        KeyValuePair<string, JsonNode?>[] members =
        [
            new("model", JsonFormat.ObjectOf(sweep.Survey.Shared) ?? []),
            new("conditions", JsonFormat.ObjectOf(ModelSummary.Conditions(sweep.Options))),
            new("trace", trace?.Json.DeepClone()),
        ];
        string[] offset = [.. sweep.Grid.Axes.Select(axis => axis.Key).Where(key => key is "servers" or "speed" or "service.mean" or "service.rate" or "arrivals.mean")];
        string[] notes = offset.Length > 0 && sweep.SetsLoad
            ? [$"The load is set at each point, so the arrival rate makes up for any change of {string.Join(" or ", offset)}. To keep the arrivals as they are, leave the load out."]
            : [];
        return new Outline(sweep.Grid, subject, new JsonObject(members.Where(member => member.Value is not null)), notes, [.. (trace?.Warnings ?? []).Concat(warnings).Distinct()]);
    }
}
