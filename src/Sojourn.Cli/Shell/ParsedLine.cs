using System.CommandLine;
using Sojourn.Parsing;

namespace Sojourn.Cli.Shell;

/// <summary>A command line split into operands and the texts of its flags.</summary>
internal sealed record ParsedLine(IReadOnlyList<string> Operands, IReadOnlyDictionary<string, string[]> Values)
{
    public static IEnumerable<FlagGroup> GroupsOf(ICommand command) => command.Flags.Append(Formats.Group);

    /// <summary>Splits the arguments, of which the first is the command's name.</summary>
    public static ParsedLine Parse(ICommand command, IReadOnlyList<string> arguments)
    {
        Flag[] flags = [.. GroupsOf(command).SelectMany(group => group.Flags)];
        RefuseTypography(arguments, flags);
        var rest = new Argument<string[]>("operands");
        var grammar = new Command(command.Name) { rest };
        foreach (var flag in flags)
        {
            grammar.Add(new Option<string[]>(flag.ToString()) { Arity = flag.Value is null ? ArgumentArity.Zero : ArgumentArity.OneOrMore });
        }

        // With response files on, a column named @timestamp would be taken for one.
        var parsed = grammar.Parse(arguments, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        string[] operands = [.. parsed.GetResult(rest)?.Tokens.Select(token => token.Value) ?? [], .. parsed.UnmatchedTokens];
        if (operands.FirstOrDefault(operand => operand is ['-', not (>= '0' and <= '9'), ..] && !File.Exists(operand)) is { } unknown)
        {
            throw UnknownFlag(unknown, command, flags);
        }

        var values = new Dictionary<string, string[]>();
        for (int i = 0; i < flags.Length; i++)
        {
            if (parsed.GetResult(grammar.Options[i]) is { Implicit: false } given)
            {
                string[] texts = values[flags[i].Name] = [.. given.Tokens.Select(token => token.Value)];

                // The parser takes whatever follows a flag as its value, even the next flag.
                bool isMissing = texts.Length < given.IdentifierTokenCount || texts.Any(text => flags.Any(flag => flag.ToString() == text.Split('=')[0]));
                Require.That(flags[i].Value is null || !isMissing, $"{flags[i]} needs a value: {flags[i]} {flags[i].Value}.");
            }
        }

        CheckCount(command, operands);
        return new ParsedLine(operands, values);
    }

    // Word processors and chat tools curl quotes and join hyphens, and the shell then splits the line in the wrong places.
    private static void RefuseTypography(IReadOnlyList<string> arguments, Flag[] flags)
    {
        foreach (string argument in arguments.Where(argument => !Path.Exists(argument)))
        {
            if (argument is ['–' or '—', ..] && Array.Find(flags, flag => flag.Name == argument.TrimStart('–', '—', '-').Split('=')[0]) is { } meant)
            {
                throw new InputException($"{Suggestion.Quote(argument)} starts with a long dash, as pasted text often does. Type two hyphens: {meant}.");
            }

            Require.That(
                argument is not (['‘', .., '’'] or ['“', .., '”']) || argument.AsSpan().IndexOfAny('(', '=') < 0,
                $"{Suggestion.Printable(argument)} is in curly quotes, as pasted text often is. Type straight ones.");
        }
    }

    private static InputException UnknownFlag(string typed, ICommand command, Flag[] flags)
    {
        string name = typed.Split('=')[0];
        string word = name.TrimStart('-'), help = $"'sojourn {command.Name} --help' lists its flags.";
        string[] owners = [.. App.Commands.Where(other => other.Flags.SelectMany(group => group.Flags).Any(flag => flag.Name == word)).Select(other => other.Name)];
        string advice = owners.Length > 0 && !owners.Contains(command.Name) ? $"It belongs to {string.Join(", ", owners)}; {help}"
            : word is "rate" or "lambda" or "rps" or "qps" && flags.Contains(ModelFlags.Arrivals) ? $"A rate goes in {ModelFlags.Arrivals} 'poisson(rate=400/s)'."
            : Formats.Names.Contains(word) ? $"Did you mean '{Formats.Format} {word}'?"
            : Suggestion.Nearest(word, flags.Select(flag => flag.Name)) is { } nearest ? $"Did you mean '--{nearest}'?"
            : help;
        return new InputException($"{command.Name} has no flag {Suggestion.Quote(name)}. {advice}");
    }

    private static void CheckCount(ICommand command, string[] operands)
    {
        if (operands.Length > command.Operands.Count)
        {
            throw new InputException(
                $"{Suggestion.Quote(operands[command.Operands.Count])} is one argument too many: the usage is '{Help.Usage(command)}'. "
                + "Put quotes around a value with spaces, and repeat a flag for each of its values.");
        }

        if (command.Operands.Skip(operands.Length).FirstOrDefault() is { IsRequired: true } missing)
        {
            throw new InputException($"{missing.Name} is missing: the usage is '{Help.Usage(command)}', as in\n  {command.Examples[0]}");
        }
    }
}
