using System.Text.Json.Nodes;
using Sojourn.Parsing;
using Sojourn.Traces;

namespace Sojourn.Cli.Input;

/// <summary>A trace, and what to tell the user about how it was read.</summary>
/// <param name="Trace">The jobs.</param>
/// <param name="Description">The file, the number of jobs and the columns chosen, for people.</param>
/// <param name="Warnings">What might mislead.</param>
/// <param name="Json">The <c>trace</c> member of the JSON output.</param>
internal sealed record LoadedTrace(Trace Trace, string Description, IReadOnlyList<Warning> Warnings, JsonObject Json)
{
    /// <summary>The names of the file's columns, for a message that asks for one.</summary>
    public string Columns { get; init; } = "";
}

/// <summary>The flags that say how to read a trace, and the reading of it.</summary>
internal static class TraceFlags
{
    private static readonly Flag Time = new("time", "COL", "The column of stamps, by name or position from 1. COL+COL joins a date and a clock column.");
    private static readonly Flag TimeMeaning = new("time-is", "start|end", "Whether a stamp is the job's arrival or its end. Default: what the format does, else start.");
    private static readonly Flag Gaps = new("gaps", null, "The time column holds gaps between arrivals.");
    private static readonly Flag Duration = new("duration", "COL", "The column of service times, or a sum such as '0.2ms*input+30ms*output'.");
    private static readonly Flag Start = new("start", "COL", "With --end, the service time is end less start. Default: the arrival.");
    private static readonly Flag End = new("end", "COL", "The column in which service ends.");
    private static readonly Flag TimeUnit = new("time-unit", "UNIT", "ns, us, ms, s, min, h or d, where the file doesn't say. Default: by size for Unix time, else s.");
    private static readonly Flag DurationUnit = new("duration-unit", "UNIT", "The same for durations. Default: s.");
    private static readonly Flag Zone = new("zone", "ZONE", "Of stamps without an offset, such as Europe/Berlin or +02:00. Default: UTC.");
    private static readonly Flag Dates = new("date-order", "dmy|mdy|ymd", "Settles dates such as 01/02/2024.");
    private static readonly Flag Decimals = new("decimal", "point|comma", "Settles numbers such as 1,234.");
    private static readonly Flag Encoding = new("encoding", "NAME", "Such as windows-1251. Default: by byte-order mark, else UTF-8 or Windows-1252.");
    private static readonly Flag Sheet = new("sheet", "NAME", "The sheet of a workbook, by name or position.");
    private static readonly Flag Where = new("where", "COL=VALUE", "Keep only matching rows; also COL!=VALUE. Repeatable.");
    private static readonly Flag From = new("from", "TIME", "Keep arrivals from a stamp on, or from a time into the trace such as 10min.");
    private static readonly Flag To = new("to", "TIME", "Keep arrivals before this.");
    private static readonly Flag Spread = new("spread", null, "Spread arrivals over the tick of a coarse clock.");
    private static readonly Flag Strict = new("strict", null, "Make an unusable row an error, instead of skipping it.");

    public static FlagGroup Group { get; } = new(
        "Trace", [Time, TimeMeaning, Gaps, Duration, Start, End, TimeUnit, DurationUnit, Zone, Dates, Decimals, Encoding, Sheet, Where, From, To, Spread, Strict]);

    /// <summary>Reads a file, or standard input for <c>-</c>. With <paramref name="needsDurations"/> false, a law gives the service times.</summary>
    public static LoadedTrace Load(string path, Invocation call, bool needsDurations)
    {
        var options = OptionsOf(call) with { ArrivalsOnly = !needsDurations && call.Has(ModelFlags.Service) };
        using var stream = path == "-" ? call.Terminal.OpenInput() : TraceReader.OpenFile(path);
        var log = TraceReader.Read(stream, options, call.CancellationToken);
        string name = path == "-" ? "standard input" : Suggestion.Printable(path);

        // With --arrivals, the trace's own play no part.
        Warning[] warnings = [.. log.Warnings.Where(warning => !call.Has(ModelFlags.Arrivals) || warning.Code is not ("closed-loop" or "coarse-clock" or "long-gap"))];
        return new LoadedTrace(log.Trace, $"{name}: {log.Description}", warnings, JsonOf(path, log)) { Columns = log.Reading.Columns };
    }

    /// <summary>The seconds in a column, for <c>empirical(file,column)</c>. The path is already resolved against the model file that names it.</summary>
    /// <remarks>With a run to warn, unusable rows are skipped; without one they are an error.</remarks>
    public static IReadOnlyList<double> ReadSamples(string path, string? column, Invocation? call)
    {
        var (samples, warnings) = TraceReader.ReadSamples(path, column, strict: call is null, call?.CancellationToken ?? default);
        foreach (var warning in warnings)
        {
            call?.Warnings.Enqueue(warning);
        }

        return samples;
    }

    private static TraceOptions OptionsOf(Invocation call) => new()
    {
        Time = call.Text(Time),
        TimeIs = call.Choice(TimeMeaning, "start", "end") switch { "start" => TimeIs.Start, "end" => TimeIs.End, _ => null },
        Gaps = call.Has(Gaps),
        Duration = call.Text(Duration),
        Start = call.Text(Start),
        End = call.Text(End),
        TimeUnit = call.Text(TimeUnit),
        DurationUnit = call.Text(DurationUnit),
        Zone = call.Text(Zone),
        DateOrder = call.Choice(Dates, "dmy", "mdy", "ymd") switch { "dmy" => DateOrder.DayFirst, "mdy" => DateOrder.MonthFirst, "ymd" => DateOrder.YearFirst, _ => null },
        DecimalMark = call.Choice(Decimals, "point", "comma") switch { "point" => DecimalMark.Point, "comma" => DecimalMark.Comma, _ => null },
        Encoding = call.Text(Encoding),
        Sheet = call.Text(Sheet),
        Where = call.Texts(Where),
        From = call.Text(From),
        To = call.Text(To),
        Spread = call.Has(Spread),
        Strict = call.Has(Strict),
    };

    private static JsonObject JsonOf(string path, TraceLog log)
    {
        var reading = log.Reading;
        static JsonObject? Of(Choice? choice) => choice is null ? null : new() { ["column"] = choice.Column.Replace("'", "", StringComparison.Ordinal), ["unit"] = choice.Unit };
        var time = Of(reading.Time)!;
        time["is"] = reading.Gaps ? "gap" : reading.TimeIs == TimeIs.End ? "end" : "start";
        return new JsonObject
        {
            ["file"] = path,
            ["jobs"] = log.Trace.Count,
            ["skipped"] = log.Skipped,
            ["format"] = reading.Format,
            ["time"] = time,
            ["duration"] = Of(reading.Duration),
            ["first"] = reading.First,
            ["last"] = reading.Last,
            ["span"] = reading.Span,
            ["notes"] = new JsonArray([.. reading.Notes.Select(note => JsonValue.Create(note))]),
        };
    }
}
