using System.Reflection;
using System.Text.RegularExpressions;

namespace Sojourn.Cli.Shell;

/// <summary>The text of <c>--help</c>, which fits 80 columns.</summary>
internal static partial class Help
{
    private const int Width = 80, TermWidth = 24;

    public static string Version => typeof(Help).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public static string Usage(ICommand command) =>
        $"sojourn {command.Name}{string.Concat(command.Operands.Select(operand => operand.IsRequired ? $" {operand.Name}" : $" [{operand.Name}]"))} [flags]";

    public static void WriteOverview(IReadOnlyList<ICommand> commands, TextWriter output)
    {
        output.WriteWrapped(
            "", "Sojourn answers questions about a queue, from a request log or a model: exactly where theory can, and by simulation elsewhere.", Width);
        output.WriteLine("\nUsage: sojourn COMMAND [arguments] [flags]\n\nCommands:");
        foreach (var command in commands)
        {
            output.WriteWrapped($"  {command.Name,-9} ", command.Summary, Width);
        }

        WriteExamples(commands.Select(command => command.Examples[0]), output);
        output.WriteLine("\nThe files in examples/ come with Sojourn's source; your own log will do as well.");
        output.WriteLine("'sojourn COMMAND --help' lists its flags; 'sojourn --version' gives the version.");
    }

    public static void Write(ICommand command, TextWriter output)
    {
        output.WriteWrapped("", command.Summary, Width);
        output.WriteLine($"\nUsage: {Usage(command)}");
        foreach (var operand in command.Operands)
        {
            WriteTerm(operand.Name, operand.Help, output);
        }

        WriteExamples(command.Examples, output);
        foreach (var group in ParsedLine.GroupsOf(command).Where(group => group.Flags.Count > 0))
        {
            output.WriteLine($"\n{group.Title}:");
            foreach (var flag in group.Flags)
            {
                WriteTerm($"{flag} {flag.Value}", flag.Help, output);
            }
        }
    }

    private static void WriteTerm(string term, string help, TextWriter output)
    {
        string lead = $"  {term} ";
        if (lead.Length > TermWidth)
        {
            output.WriteLine(lead.TrimEnd());
            lead = "";
        }

        output.WriteWrapped(lead.PadRight(TermWidth), help, Width);
    }

    // Broken with a backslash, so that an example still pastes into a shell.
    private static void WriteExamples(IEnumerable<string> examples, TextWriter output)
    {
        output.WriteLine("\nExamples:");
        foreach (string example in examples)
        {
            string line = " ";
            foreach (string piece in BeforeFlagOrQuote().Split(example))
            {
                if (line.Length + piece.Length + 3 > Width && line != " ")
                {
                    output.WriteLine(line + " \\");
                    line = "     ";
                }

                line += " " + piece;
            }

            output.WriteLine(line);
        }
    }

    [GeneratedRegex(" (?=--)|(?<=') (?=')")]
    private static partial Regex BeforeFlagOrQuote();
}
