namespace Sojourn.Traces.Columns;

/// <summary>What the name of a column says that it holds.</summary>
internal enum Role
{
    None,
    Arrival,

    /// <summary>A moment, with no word on which.</summary>
    Stamp,
    Start,
    End,
    Gap,

    /// <summary>Expressly the time in service.</summary>
    Service,
    Duration,

    /// <summary>A duration that includes waiting.</summary>
    Response,

    /// <summary>Some duration, perhaps of only a part of the job: db_ms, render_time.</summary>
    OtherDuration,

    /// <summary>A length of time that is no service, such as a wait or a timeout.</summary>
    NotService,
}

/// <summary>The names that logs give their columns, as keys: in lower case, without punctuation or a unit.</summary>
internal static class Roles
{
    private static readonly string[] MomentSuffixes = ["utc", "local", "unix", "epoch", "iso", "iso8601", "timestamp", "datetime", "time", "date", "stamp", "ts", "at", "on"];

    private static readonly string[] Idle = ["wait", "queue", "delay", "timeout", "limit", "think", "idle", "deadline", "sleep", "uptime", "ttl"];

    public static Role Of(string key, IReadOnlyList<string> words, bool hasUnit)
    {
        var role = key switch
        {
            "gap" or "gaps" or "interarrival" or "interarrivals" or "interarrivaltime" or "iat" => Role.Gap,
            "service" or "servicetime" or "serviceduration" or "processing" or "processingtime" or "handletime" or "exectime" or "executiontime" or "runtime" or "bearbeitungszeit" => Role.Service,
            "duration" or "durations" or "dur" or "elapsed" or "elapsedtime" or "took" or "dauer" or "durée" or "duree" or "duración" or "duracion" or "durata" or "duração" => Role.Duration,
            "latency" or "responsetime" or "resptime" or "responseduration" or "requesttime" or "requestduration" or "timetaken" or "rt" or "rtt" or "sojourn" or "sojourntime"
                or "turnaround" or "turnaroundtime" or "latenz" or "antwortzeit" => Role.Response,
            "response" when hasUnit => Role.Response,
            _ => MomentIn(key),
        };
        return role != Role.None ? role
            : words is [_, .., "at" or "ts" or "timestamp" or "datetime" or "date"] ? Role.Stamp
            : !hasUnit && words is not [.., "time"] && !words.Any(word => word is "duration" or "latency" or "elapsed") ? Role.None
            : Idle.Any(key.Contains) ? Role.NotService
            : words.Contains("latency") || words.Contains("response") ? Role.Response
            : Role.OtherDuration;
    }

    private static Role MomentIn(string key) => key switch
    {
        "arrival" or "arrivals" or "arrive" or "arrived" or "submit" or "submitted" or "submission" or "enqueue" or "enqueued" or "queuedat" or "received" or "requestedat" or "ankunft" => Role.Arrival,
        "start" or "started" or "begin" or "began" or "servicestart" or "requeststart" or "beginn" => Role.Start,
        "end" or "ended" or "finish" or "finished" or "completed" or "completion" or "stop" or "stopped" or "departure" or "serviceend" or "requestend" or "ende" => Role.End,
        "timestamp" or "timestamps" or "time" or "datetime" or "date" or "ts" or "t" or "stamp" or "epoch" or "unixtime" or "when" or "clock" or "created" or "eventtime" or "logtime"
            or "zeit" or "zeitstempel" or "datum" or "uhrzeit" or "horodatage" or "heure" or "fecha" or "hora" => Role.Stamp,
        _ => MomentSuffixes.FirstOrDefault(suffix => key.Length > suffix.Length && key.EndsWith(suffix, StringComparison.Ordinal)) is { } suffix && key.Length < 40
            && MomentIn(key[..^suffix.Length]) is var role && (key.Length - suffix.Length > 2 || role != Role.Stamp)
            ? role
            : Role.None,
    };
}
