using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Sojourn.Cli.Sweeps.Storage;

// These records are format 1 of docs/reference/sweep-folder.md. Users keep such files, so no name here may change.

/// <summary>What <c>sweep.json</c> has in every format, present or future.</summary>
internal sealed record Signature(string Kind, long Format);

/// <summary>The content of <c>sweep.json</c>.</summary>
internal sealed record Manifest(string Kind, int Format, string Id, string Version, JsonObject Definition, StoredHeading Heading)
{
    public const string OurKind = "sojourn-sweep";
    public const int NewestFormat = 1;

    public static Manifest Of(JsonObject definition, Outline outline) => new(
        OurKind,
        NewestFormat,
        Storage.Definition.IdOf(definition),
        Help.Version,
        definition,
        new([.. outline.Subject.Select(line => new StoredLine(line.Label, line.Text))], outline.Members, [.. outline.Notes], [.. outline.Warnings.Select(StoredWarning.Of)]));

    /// <summary>Null if the axes are not a grid.</summary>
    public Outline? ToOutline() => Definition["vary"]?.Deserialize(StoredFiles.Default.StoredAxisArray) is [_, ..] axes && axes.All(axis => axis?.Values is [_, ..])
        ? new Outline(
            new Grid([.. axes.Select(axis => new Axis(axis.Key, axis.Values))]),
            [.. Heading.Lines.Select(line => new Line(line.Label, line.Text))],
            Heading.Members,
            Heading.Notes,
            [.. Heading.Warnings.Select(warning => warning.ToWarning())])
        : null;
}

internal sealed record StoredAxis(string Key, string[] Values);

internal sealed record StoredHeading(StoredLine[] Lines, JsonObject Members, string[] Notes, StoredWarning[] Warnings);

internal sealed record StoredLine(string Label, string Text);

internal sealed record StoredWarning(string Code, string Message)
{
    public static StoredWarning Of(Warning warning) => new(warning.Code, warning.Message);

    public Warning ToWarning() => new(Code, Message);
}

internal sealed record StoredFigure(string Name, double Value, double Low, double High, string Method, string How)
{
    public static StoredFigure Of(NamedAnswer named) => new(named.Name, named.Answer.Value, named.Answer.Low, named.Answer.High, named.Answer.Method.Name(), named.Answer.How);

    public NamedAnswer ToAnswer() =>
        new(Figure.Parse(Name), new Answer(Value, Low, High, Enum.TryParse(Method, ignoreCase: true, out Method method) ? method : throw new JsonException(), How));
}

/// <summary>The content of one file in <c>points</c>.</summary>
internal sealed record StoredPoint(
    string Sweep, int Number, string Version, OrderedDictionary<string, string> Point, string Discipline, bool? Stable, string? Stability, string? Error, StoredFigure[] Figures, StoredWarning[] Warnings)
{
    public static StoredPoint Of(string sweep, int number, ResultRow row) => new(
        sweep, number, Help.Version, new(row.Point), row.Discipline.Name(), row.Stable, row.StabilityNote, row.Error, [.. row.Figures.Select(StoredFigure.Of)], [.. row.Warnings.Select(StoredWarning.Of)]);

    public ResultRow ToRow() => new(Disciplines.Parse(Discipline), Stable, [.. Figures.Select(figure => figure?.ToAnswer() ?? throw new JsonException())])
    {
        Point = [.. Point],
        StabilityNote = Stability,
        Error = Error,
        Warnings = [.. Warnings.Select(warning => warning?.ToWarning() ?? throw new JsonException())],
    };
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.KebabCaseLower,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    WriteIndented = true,
    NewLine = "\n")]
[JsonSerializable(typeof(Signature))]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(StoredAxis[]))]
[JsonSerializable(typeof(StoredPoint))]
internal sealed partial class StoredFiles : JsonSerializerContext;
