using System.Collections.Concurrent;
using Sojourn.Parsing;

namespace Sojourn.Cli.Input;

/// <summary>The text of one setting.</summary>
/// <param name="Text">As the user wrote it.</param>
/// <param name="Place">Where it was written, to start a message: a flag, or a line of a file.</param>
/// <param name="Folder">What the paths in it are relative to.</param>
internal sealed record Setting(string Text, string Place, string Folder = "");

/// <summary>A model as text, key by key, which can be varied before it is built. Immutable, and safe to build on several threads.</summary>
internal sealed record ModelSettings
{
    // Shared by every variation, so that a sweep reads the file of an empirical law once.
    private readonly ConcurrentDictionary<string, IReadOnlyList<double>> samples = new();

    public static IEnumerable<string> Keys => ModelFlags.Group.Flags.Select(flag => flag.Name);

    /// <summary>What was set, by the flag's name.</summary>
    public IReadOnlyDictionary<string, Setting> Values { get; private init; } = new Dictionary<string, Setting>();

    /// <summary>Gives the arrivals and the service times, unless a setting does.</summary>
    public LoadedTrace? Trace { get; init; }

    /// <summary>The run that is told of what is doubtful in the file of an empirical law.</summary>
    public Invocation? Call { get; init; }

    /// <summary>The disciplines asked for, each once.</summary>
    public IReadOnlyList<Discipline> Disciplines => Read(ModelFlags.Discipline, setting => ParseDisciplines(setting.Text)) ?? [Discipline.Fcfs];

    /// <summary>What was read for empirical laws so far, by this and every variation of it, in the order of file and column.</summary>
    public IEnumerable<IReadOnlyList<double>> Samples => samples.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => entry.Value);

    private Arrivals? FixedArrivals { get; init; }

    /// <summary>Splits <c>KEY=VALUE</c>, the value of a flag.</summary>
    public static (string Key, string Value) Split(string assignment, Flag flag) =>
        assignment.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value] && !key.Contains('(')
            ? (key.TrimStart('-'), value)
            : throw new InputException($"{flag} takes KEY=VALUE, as in servers=4 or 'service=exp(mean=1)', but is {Suggestion.Quote(assignment)}.");

    /// <summary>Applies <c>KEY=VALUE</c>, the value of a flag.</summary>
    public ModelSettings With(string assignment, Flag flag)
    {
        var (key, value) = Split(assignment, flag);
        return With(key, new Setting(value, $"{flag} {key}"));
    }

    /// <summary>Sets a key, or with a key like <c>service.cv</c>, one parameter of the law that a key holds.</summary>
    public ModelSettings With(string key, Setting setting)
    {
        string[] parts = key.Split('.', 2);
        string name = parts[0].ToLowerInvariant();
        if (!Keys.Contains(name))
        {
            string advice = AnswerFlags.Group.Flags.Any(flag => flag.Name == name) ? $"Give it on the command line, as --{name}." : Suggestion.For(name, Keys);
            throw new InputException($"{setting.Place}: {Suggestion.Quote(parts[0])} is not part of a model. {advice}");
        }

        var values = new Dictionary<string, Setting>(Values) { [name] = parts is [_, var parameter] ? WithParameter(name, parameter, setting) : setting };
        return this with { Values = values, FixedArrivals = name == ModelFlags.Arrivals.Name ? null : FixedArrivals };
    }

    /// <summary>Turns the load into arrival times now, so that a later change of servers, speed or service leaves the arrivals alone.</summary>
    public ModelSettings WithLoadFixed()
    {
        var values = new Dictionary<string, Setting>(Values);
        return values.Remove(ModelFlags.Load.Name) ? this with { Values = values, FixedArrivals = Build().Arrivals } : this;
    }

    /// <summary>The text of a key; null if it has none, or for arrivals that a load has stretched.</summary>
    public string? AsWritten(string key) =>
        key == ModelFlags.Arrivals.Name && (FixedArrivals is not null || Values.ContainsKey(ModelFlags.Load.Name)) ? null : Values.GetValueOrDefault(key)?.Text.Trim();

    /// <summary>The model under each discipline.</summary>
    public IReadOnlyList<QueueModel> BuildAll()
    {
        var model = Build();
        return [.. Disciplines.Select(discipline => model with { Discipline = discipline })];
    }

    /// <summary>The model under the first discipline.</summary>
    public QueueModel Build()
    {
        var service = Read(ModelFlags.Service, ParseLaw) ?? Trace?.Trace.Service ?? throw NoService();
        var arrivals = FixedArrivals ?? Read(ModelFlags.Arrivals, setting => Arrivals.Parse(setting.Text, SampleReader(setting))) ?? Trace?.Trace.Arrivals;
        double? load = Positive(ModelFlags.Load);
        Require.That(arrivals is not null || load is not null, "The model has no arrivals. Give --load 0.8 for Poisson arrivals at that load, or --arrivals 'poisson(rate=400/s)'.");
        var model = new QueueModel(arrivals ?? Arrivals.Poisson(1), service)
        {
            Batch = Read(ModelFlags.Batch, setting => Batch.Parse(setting.Text)) ?? Batch.One,
            Servers = Count(ModelFlags.Servers, Limits.Servers) ?? 1,
            Capacity = IsLifted(ModelFlags.Capacity) ? null : Count(ModelFlags.Capacity, Limits.Capacity),
            Patience = IsLifted(ModelFlags.Patience) ? null : Read(ModelFlags.Patience, ParseLaw),
            Speed = Positive(ModelFlags.Speed) ?? 1,
            Discipline = Disciplines[0],
        };
        model.Validate();
        return load is null ? model : Read(ModelFlags.Load, _ => model.WithLoad(load.Value))!;
    }

    private static List<Discipline> ParseDisciplines(string list)
    {
        List<Discipline> chosen = [];
        foreach (string name in list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            foreach (var discipline in name.Equals("all", StringComparison.OrdinalIgnoreCase) ? Sojourn.Disciplines.All : [Sojourn.Disciplines.Parse(name)])
            {
                if (!chosen.Contains(discipline))
                {
                    chosen.Add(discipline);
                }
            }
        }

        return chosen.Count > 0 ? chosen : throw new InputException("Name a discipline, such as fcfs, or write all.");
    }

    private InputException NoService() => new(
        Trace is not null ? $"The trace has no durations; its columns are {Trace.Columns}. Name one with --duration, or draw them from a law with --service."
        : Values.Count > 0 ? "The model has no service time. Give one, as in --service 'exp(mean=20ms)'."
        : "Give a trace, a .toml model, or a model in flags, as in --load 0.8 --service 'exp(mean=20ms)'.");

    private Setting WithParameter(string name, string parameter, Setting value)
    {
        if (!Values.TryGetValue(name, out var law) || !law.Text.Contains('('))
        {
            throw new InputException($"{value.Place}: {name} is not given as a law, so it has no parameter {Suggestion.Quote(parameter)}.");
        }

        return law with { Text = At(value, () => SpecEditor.WithParameter(law.Text, parameter, value.Text)), Place = value.Place };
    }

    // Lets a flag take back the limit that a file sets.
    private bool IsLifted(Flag flag) => Values.GetValueOrDefault(flag.Name)?.Text.Trim().ToLowerInvariant() is "none" or "never" or "inf" or "infinity";

    private Law ParseLaw(Setting setting) => Law.Parse(setting.Text, SampleReader(setting));

    private Func<string, string?, IReadOnlyList<double>> SampleReader(Setting setting) => (file, column) =>
    {
        string path = Path.Combine(setting.Folder, file);
        return samples.GetOrAdd($"{path}\0{column}", _ => TraceFlags.ReadSamples(path, column, Call));
    };

    private double? Positive(Flag flag) =>
        Values.TryGetValue(flag.Name, out var setting) ? Require.Positive(Units.Parse(setting.Text, Dimension.Plain, setting.Place), setting.Place) : null;

    private int? Count(Flag flag, int most) => Values.TryGetValue(flag.Name, out var setting) ? (int)WholeNumber.Parse(setting.Text, 1, most, setting.Place) : null;

    private T? Read<T>(Flag flag, Func<Setting, T> parse)
        where T : class => Values.TryGetValue(flag.Name, out var setting) ? At(setting, () => parse(setting)) : null;

    private static T At<T>(Setting setting, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException problem)
        {
            throw new InputException($"{setting.Place}: {problem.Message}", problem);
        }
    }
}
