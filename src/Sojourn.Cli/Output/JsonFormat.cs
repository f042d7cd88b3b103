using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sojourn.Cli.Output;

/// <summary>The document for programs. It holds nothing that changes from run to run.</summary>
internal static class JsonFormat
{
    private const int Schema = 1;

    public static void Write(ResultDocument document, Terminal terminal)
    {
        JsonObject root = new() { ["schema"] = Schema };
        AddIfAny(root, "finding", document.Finding);
        AddIfAny(root, "model", document.Model is { } model ? ObjectOf(ModelSummary.Parts(model, document.Trace?.Trace)) : null);
        AddIfAny(root, "conditions", ObjectOf(ModelSummary.Conditions(document.Options)));
        AddIfAny(root, "trace", document.Trace?.Json.DeepClone());
        root["results"] = new JsonArray([.. document.Results.Select(Row)]);
        AddAll(root, document.Members);
        root["warnings"] = new JsonArray([.. document.AllWarnings().Select(warning => new JsonObject { ["code"] = warning.Code, ["message"] = warning.Message })]);

        // The relaxed encoder keeps × and ± legible, and escapes all that a terminal obeys but for changes of direction.
        foreach (char c in root.ToJsonString(new JsonSerializerOptions { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            if (PlainText.TurnsText(c))
            {
                terminal.Output.Write($"\\u{(int)c:X4}");
            }
            else
            {
                terminal.Output.Write(c);
            }
        }

        terminal.Output.WriteLine();
    }

    private static JsonObject Row(ResultRow row)
    {
        JsonObject entry = [];
        AddIfAny(entry, "label", row.Label);
        AddIfAny(entry, "point", ObjectOf(row.Point.Select(pair => (pair.Key, Cell.AsWritten(pair.Value)))));
        entry["discipline"] = row.Discipline.Name();
        entry["stable"] = row.Stable;
        AddIfAny(entry, "stability", row.StabilityNote);
        AddIfAny(entry, "error", row.Error);
        entry["figures"] = Json.Answers(row.Figures);
        AddAll(entry, row.Members ?? []);
        return entry;
    }

    public static JsonObject? ObjectOf(IEnumerable<(string Key, Cell Value)> members)
    {
        JsonObject? result = null;
        foreach (var (key, value) in members)
        {
            (result ??= [])[key] = value.Number is { } number ? Json.Number(number) : value.Text;
        }

        return result;
    }

    private static void AddIfAny(JsonObject target, string key, JsonNode? value)
    {
        if (value is not null)
        {
            target[key] = value;
        }
    }

    private static void AddAll(JsonObject target, JsonObject members)
    {
        foreach (var (key, value) in members)
        {
            target[key] = value?.DeepClone();
        }
    }
}
