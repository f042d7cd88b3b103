using Sojourn.Parsing;

namespace Sojourn.Cli.Input;

/// <summary>The flags that describe a queue. Their names are also the keys of a model file.</summary>
internal static class ModelFlags
{
    public static readonly Operand File = new("FILE", "A trace (- for standard input), or a .toml model whose keys are the model flags' names. Flags override it.", IsRequired: false);

    public static readonly Flag Arrivals = new(
        "arrivals", "SPEC", "poisson(rate=400/s), mmpp(rates=[..],Q=[[..]]), map(D0=[[..]],D1=[[..]]), or any law as independent gaps. Default: Poisson, given --load.");

    public static readonly Flag Service = new(
        "service",
        "LAW",
        "The service time, such as 'exp(mean=20ms)'. Laws: exp, det, uniform, erlang, gamma, hyperexp, lognormal, weibull, pareto, lomax, invgauss, ph, discrete, mix, empirical. "
        + "On a trace it draws the durations.");

    public static readonly Flag Load = new("load", "X", "Stretch the arrival times to give this load per server.");
    public static readonly Flag Servers = new("servers", "N", "Identical servers on one queue. Default: 1.");
    public static readonly Flag Capacity = new("capacity", "N", "Most jobs present, those in service included. Default: none.");
    public static readonly Flag Batch = new("batch", "LAW", "Jobs per arrival: det(3), geometric(mean=3) or discrete(values=[..],p=[..]). Default: 1.");
    public static readonly Flag Patience = new("patience", "LAW", "A job that has not started leaves after this long. Default: never.");
    public static readonly Flag Speed = new("speed", "X", "Divides every service time. Default: 1.");

    public static readonly Flag Discipline = new(
        "discipline", "LIST", "fcfs (default), lcfs, random, sjf, srpt, ps, fb, lcfs-resume, lcfs-repeat-identical, lcfs-repeat-different; a comma list, or all.");

    public static FlagGroup Group { get; } = new("Model", [Arrivals, Service, Load, Servers, Capacity, Batch, Patience, Speed, Discipline]);

    /// <summary>The settings of the first operand, if there is one, overridden by the flags.</summary>
    public static ModelSettings Read(Invocation call)
    {
        // A word that strays behind a flag's value is more often the rest of that value than a file.
        if (call.Operands is [var word and not "-", ..] && word != call.Arguments[1] && !Path.Exists(word))
        {
            throw new InputException($"There is no file {Suggestion.Quote(word)}. If that belongs to a flag, put quotes around a value with spaces, and repeat the flag for each value.");
        }

        var settings = new ModelSettings();
        if (call.Operands is [var path, ..] && !path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
        {
            settings = settings with { Trace = TraceFlags.Load(path, call, needsDurations: !call.Has(Service)) };
        }
        else if (TraceFlags.Group.Flags.FirstOrDefault(call.Has) is { } stray)
        {
            throw new InputException($"{stray} says how to read a trace, but no trace was given. Name its file after the command.");
        }
        else if (call.Operands is [var modelFile, ..])
        {
            settings = ModelFile.Read(modelFile);
        }

        foreach (var flag in Group.Flags.Where(call.Has))
        {
            settings = settings.With(flag.Name, new Setting(flag == Discipline ? string.Join(',', call.Texts(flag)) : call.Text(flag)!, flag.ToString()));
        }

        return settings with { Call = call };
    }
}
