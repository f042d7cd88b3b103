using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Sojourn.Laws;

namespace Sojourn.Cli.Sweeps.Storage;

/// <summary>
/// Everything that decides a sweep's results, and nothing else. Later releases compare theirs with stored ones, so what is
/// written here must stay as it is, and a new member must be absent at its default.
/// </summary>
internal static class Definition
{
    public static JsonObject Of(Sweep sweep)
    {
        var (options, trace) = (sweep.Options, sweep.Settings.Trace?.Trace);
        JsonObject definition = new()
        {
            ["vary"] = new JsonArray([.. sweep.Grid.Axes.Select(axis => new JsonObject { ["key"] = axis.Key, ["values"] = Texts(axis.Values) })]),
            ["figures"] = Texts(sweep.Figures.Select(figure => figure.Name)),
            ["default-figures"] = options.SkipsUnanswerable ? true : null,
            ["method"] = options.Method.Name(),
            ["precision"] = options.Precision,
            ["time-limit"] = options.EffectiveTimeLimit == TimeSpan.MaxValue ? null : options.EffectiveTimeLimit.TotalSeconds,
            ["jobs"] = options.Jobs,
            ["seed"] = options.Seed,
            ["size"] = options.Size,
            ["at-time"] = options.AtTime,
            ["at-job"] = options.AtJob,
            ["trace"] = trace is null ? null : new JsonObject
            {
                ["gaps"] = Digest(trace.Gaps.Span),
                ["durations"] = Digest(trace.Durations.Span),
                ["first-gap-counts"] = (trace.GapLaw as EmpiricalLaw)?.SampleCount == trace.Count,
            },
            ["samples"] = sweep.Settings.Samples.Any() ? Texts(sweep.Settings.Samples.Select(samples => Digest([.. samples]))) : null,
        };
        foreach (var (key, text) in sweep.Given)
        {
            definition[key] = key != ModelFlags.Discipline.Name ? text : sweep.Settings.Disciplines[0] is var only and not Discipline.Fcfs ? only.Name() : null;
        }

        return new JsonObject(definition.Where(member => member.Value is not null).Select(member => KeyValuePair.Create<string, JsonNode?>(member.Key, member.Value!.DeepClone())));
    }

    public static string IdOf(JsonObject definition) => Convert.ToHexStringLower(SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(definition.ToJsonString())));

    /// <summary>In words, what differs between a stored definition and the present one.</summary>
    public static IEnumerable<string> Differences(JsonObject stored, JsonObject present) =>
        stored.Concat(present).Select(member => member.Key).Distinct().Where(key => !JsonNode.DeepEquals(stored[key], present[key])).Select(key => key switch
        {
            "vary" => "what is varied",
            "figures" or "default-figures" => "the figures",
            "trace" => "the jobs of the trace",
            "samples" => "the samples of an empirical law",
            _ => $"{key} ({stored[key]?.ToString() ?? "not set"} there, {present[key]?.ToString() ?? "not set"} here)",
        }).Distinct();

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    // Of the numbers as read, not of the file: that covers every flag for reading it, and survives a move or a gzip.
    private static string Digest(ReadOnlySpan<double> values)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] block = new byte[1 << 16];
        for (int next = 0; next < values.Length;)
        {
            int filled = 0;
            for (; filled < block.Length && next < values.Length; filled += sizeof(double))
            {
                BinaryPrimitives.WriteDoubleLittleEndian(block.AsSpan(filled), values[next++]);
            }

            hash.AppendData(block, 0, filled);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
