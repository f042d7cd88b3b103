namespace Sojourn.Cli.Shell;

/// <summary>One command of the tool. It holds no state, and registers in <see cref="App.Commands"/>.</summary>
internal interface ICommand
{
    string Name { get; }

    /// <summary>What it answers, in a line.</summary>
    string Summary { get; }

    /// <summary>The positional arguments, required ones first.</summary>
    IReadOnlyList<Operand> Operands { get; }

    /// <summary>Its own flags and the shared groups it takes. The output flags are added to every command.</summary>
    IReadOnlyList<FlagGroup> Flags { get; }

    /// <summary>Whole command lines for the help, each starting with <c>sojourn</c>.</summary>
    IReadOnlyList<string> Examples { get; }

    /// <summary>The result to print, or null if the command wrote its own output.</summary>
    ResultDocument? Run(Invocation call);
}
