using System.Text.Json.Nodes;

namespace Sojourn.Cli.Output;

/// <summary>Numbers and answers as the JSON output has them.</summary>
internal static class Json
{
    /// <summary>JSON has no infinity, so it is the string "Infinity"; what is not known is null.</summary>
    public static JsonNode? Number(double value) =>
        double.IsFinite(value) ? JsonValue.Create(value + 0.0) : double.IsNaN(value) ? null : JsonValue.Create(value > 0 ? "Infinity" : "-Infinity");

    public static JsonObject Answer(Answer answer) => new()
    {
        ["value"] = Number(answer.Value),
        ["low"] = Number(answer.Low),
        ["high"] = Number(answer.High),
        ["method"] = answer.Method.Name(),
        ["how"] = answer.How,
    };

    /// <summary>An object from each name to its answer.</summary>
    public static JsonObject Answers(IEnumerable<NamedAnswer> answers)
    {
        JsonObject byName = [];
        foreach (var named in answers)
        {
            byName[named.Name] = Answer(named.Answer);
        }

        return byName;
    }

    public static string Name(this Method method) => method.ToString().ToLowerInvariant();
}
