using Sojourn.Cli.Commands;
using Sojourn.Parsing;

namespace Sojourn.Cli;

/// <summary>The whole command: arguments in, text and an exit code out.</summary>
internal static class App
{
    /// <summary>Every command, in the order of the help. A new one registers here.</summary>
    public static IReadOnlyList<ICommand> Commands { get; } =
    [
        new AnalyzeCommand(),
        new BufferCommand(),
        new PlanCommand(),
        new CompareCommand(),
        new FitCommand(),
        new OrderCommand(),
        new SweepCommand(),
        new MergeCommand(),
    ];

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellationToken = default) =>
        Failures.Guard(terminal, () => Dispatch(arguments, terminal, cancellationToken));

    private static void Dispatch(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        switch (arguments)
        {
            case [] or ["help" or "--help" or "-h" or "-?"]:
                Help.WriteOverview(Commands, terminal.Output);
                break;
            case ["version" or "--version"]:
                terminal.Output.WriteLine(Help.Version);
                break;
            case ["help" or "--help" or "-h", var name]:
                Help.Write(Find(name), terminal.Output);
                break;
            case [var name, ..] when arguments.Any(argument => argument is "--help" or "-h" or "-?"):
                Help.Write(Find(name), terminal.Output);
                break;
            default:
                Answer(Find(arguments[0]), arguments, terminal, cancellationToken);
                break;
        }
    }

    private static void Answer(ICommand command, IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        var call = new Invocation(arguments, ParsedLine.Parse(command, arguments), terminal, cancellationToken);
        var format = Formats.Chosen(call);
        var report = Formats.ChosenReport(call);
        ResultDocument? document;
        using (call.Progress)
        {
            document = RunNamingFlags(command, call);
        }

        if (document is not null)
        {
            document.Warnings.AddRange(call.Warnings);
            format(document, terminal);
            terminal.Output.Flush();
            foreach (var warning in document.AllWarnings())
            {
                terminal.Tell($"warning ({warning.Code}): {warning.Message}");
            }
        }

        report?.Write(document, call);
    }

    // The library starts a complaint about an option with its bare name.
    private static ResultDocument? RunNamingFlags(ICommand command, Invocation call)
    {
        try
        {
            return command.Run(call);
        }
        catch (InputException problem) when (
            problem.Message.Split(' ', 3) is [var name, "must" or "is", _] && command.Flags.SelectMany(group => group.Flags).Any(flag => flag.Name == name && call.Has(flag)))
        {
            throw new InputException($"--{problem.Message}", problem);
        }
    }

    private static ICommand Find(string name)
    {
        if (Commands.FirstOrDefault(command => command.Name == name) is { } found)
        {
            return found;
        }

        string advice = name.StartsWith('-') || Path.HasExtension(name)
            ? $"The command comes first, as in 'sojourn analyze {Suggestion.Printable(name)} ...'; 'sojourn --help' lists them."
            : Suggestion.For(name, Commands.Select(command => command.Name));
        throw new InputException($"{Suggestion.Quote(name)} is not a command. {advice}");
    }
}
