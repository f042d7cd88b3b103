using Sojourn.Parsing;

namespace Sojourn.Cli.Input;

/// <summary>Changes one parameter in the text of a law.</summary>
internal static class SpecEditor
{
    /// <summary>Replaces the parameter, or adds it if the law does not name it. Whether the law takes it is for the law's parser to say.</summary>
    public static string WithParameter(string spec, string parameter, string value)
    {
        if (SpecParser.Parse(spec) is not Spec.Call call)
        {
            throw new InputException($"{Suggestion.Quote(spec)} is not a law, so it has no parameter {Suggestion.Quote(parameter)}.");
        }

        // As in det(1) and poisson(0.9), whose only parameter goes without its name.
        bool isBare = call.Arguments is [{ Name: null }] && parameter.ToLowerInvariant() is "value" or "rate";
        var others = call.Arguments.Where(argument => !isBare && !parameter.Equals(argument.Name, StringComparison.OrdinalIgnoreCase));
        return (call with { Arguments = [.. others, new Spec.Argument(0, parameter, SpecParser.Parse(value))] }).ToString();
    }
}
