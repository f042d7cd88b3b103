using System.Collections.Concurrent;
using Sojourn.Parsing;

namespace Sojourn.Cli.Shell;

/// <summary>One run of a command: what was typed, and where to report. Of a flag given twice the last counts, unless it is read with <see cref="Texts"/>.</summary>
internal sealed class Invocation(IReadOnlyList<string> arguments, ParsedLine line, Terminal terminal, CancellationToken cancellationToken)
{
    /// <summary>The command line as typed, from the command's name on.</summary>
    public IReadOnlyList<string> Arguments => arguments;

    public IReadOnlyList<string> Operands => line.Operands;

    public Terminal Terminal => terminal;

    /// <summary>Cancelled by the first Ctrl-C.</summary>
    public CancellationToken CancellationToken => cancellationToken;

    public ProgressBar Progress { get; } = new(terminal, cancellationToken);

    /// <summary>Warnings that came up in reading the input, which join those of the result.</summary>
    public ConcurrentQueue<Warning> Warnings { get; } = new();

    public bool Has(Flag flag) => line.Values.ContainsKey(flag.Name);

    public IReadOnlyList<string> Texts(Flag flag) => line.Values.GetValueOrDefault(flag.Name) ?? [];

    public string? Text(Flag flag) => Texts(flag) is [.., var last] ? last : null;

    /// <summary>A number, with the units that its dimension allows.</summary>
    public double? Number(Flag flag, Dimension dimension = Dimension.Plain) => Text(flag) is { } text ? Units.Parse(text, dimension, flag.ToString()) : null;

    /// <summary>A whole number, which may be written as 2e7.</summary>
    public long? Whole(Flag flag, long least, long most) => Text(flag) is { } text ? WholeNumber.Parse(text, least, most, flag.ToString()) : null;

    /// <summary>One of a few words, in any letter case.</summary>
    public string? Choice(Flag flag, params string[] choices) => Text(flag) is not { } text
        ? null
        : Array.Find(choices, choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{flag} cannot be {Suggestion.Quote(text)}. {Suggestion.For(text, choices)}");
}
