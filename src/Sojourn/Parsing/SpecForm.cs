namespace Sojourn.Parsing;

/// <summary>One way to write a thing, such as <c>gamma(shape,mean)</c>, and how to build it.</summary>
/// <param name="Name">The word before the bracket.</param>
/// <param name="Parameters">The names of its parameters, separated by commas; all are required.</param>
/// <param name="Build">Makes the value from the arguments.</param>
/// <param name="Bare">How many leading parameters may be given without their names.</param>
internal sealed record SpecForm<T>(string Name, string Parameters, Func<SpecArguments, T> Build, int Bare = 0)
{
    public string[] Names { get; } = Parameters.Split(',');

    public override string ToString() => $"{Name}({string.Join(',', Names.Select(name => $"{name}=.."))})";
}

/// <summary>Matches a parsed call with one of a set of forms.</summary>
internal static class SpecForms
{
    public static T Build<T>(this IReadOnlyList<SpecForm<T>> forms, Spec spec, SpecSource source, string kind)
    {
        string name = spec switch { Spec.Call named => named.Name, Spec.Word word => word.Text, _ => "" };
        var candidates = forms.Where(form => form.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        if (candidates.Count == 0)
        {
            throw source.ErrorAt(spec.Position, name is [>= '0' and <= '9' or '.', ..]
                ? $"Expected {kind}, not a number. For a fixed value write det({Suggestion.Quote(name)[1..^1]})."
                : $"{Suggestion.Quote(name)} is not {kind}. {Suggestion.For(name, forms.Select(form => form.Name).Distinct())}");
        }

        string usage = $"Write {string.Join(" or ", candidates)}.";
        var call = spec as Spec.Call ?? throw source.ErrorAt(spec.Position, $"{name} needs its parameters. {usage}");
        var values = NameArguments(call, candidates, source, usage);
        var match = candidates.Find(form => form.Names.Length == values.Count && form.Names.All(values.ContainsKey))
            ?? throw source.ErrorAt(call.Position, $"{name} cannot be made from {(values.Count == 0 ? "no parameters" : string.Join(" and ", values.Keys))}. {usage}");
        try
        {
            return match.Build(new SpecArguments(values, source));
        }
        catch (InputException problem) when (!source.HasFailed)
        {
            throw source.ErrorAt(call.Position, $"In {match.Name}: {problem.Message}");
        }
    }

    private static Dictionary<string, Spec> NameArguments<T>(Spec.Call call, List<SpecForm<T>> candidates, SpecSource source, string usage)
    {
        var known = candidates.SelectMany(form => form.Names).Distinct().ToList();
        Dictionary<string, Spec> values = [];
        foreach (var argument in call.Arguments)
        {
            string name = argument.Name is { } typed
                ? known.Find(each => each.Equals(typed, StringComparison.OrdinalIgnoreCase))
                    ?? throw source.ErrorAt(argument.Position, $"{call.Name} has no parameter {Suggestion.Quote(typed)}. {(Suggestion.Nearest(typed, known) is { } near ? $"Did you mean '{near}'?" : usage)}")
                : candidates.Find(form => form.Bare > values.Count)?.Names[values.Count]
                    ?? throw source.ErrorAt(argument.Position, $"Name each parameter, since rates, scales and means are easily mixed up. {usage}");
            if (!values.TryAdd(name, argument.Value))
            {
                throw source.ErrorAt(argument.Position, $"{name} is given twice.");
            }
        }

        return values;
    }
}
