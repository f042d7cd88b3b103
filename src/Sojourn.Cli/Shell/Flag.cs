namespace Sojourn.Cli.Shell;

/// <summary>A named option.</summary>
/// <param name="Name">Without the dashes.</param>
/// <param name="Value">What the help calls its value, such as <c>LAW</c>; null for a switch.</param>
/// <param name="Help">What it does, and its default.</param>
internal sealed record Flag(string Name, string? Value, string Help)
{
    public override string ToString() => "--" + Name;
}

/// <summary>Flags that the help lists under one heading.</summary>
internal sealed record FlagGroup(string Title, IReadOnlyList<Flag> Flags)
{
    /// <summary>The group for a command that has no use for some of it.</summary>
    public FlagGroup Without(params Flag[] flags) => this with { Flags = [.. Flags.Except(flags)] };
}

/// <summary>A positional argument.</summary>
internal sealed record Operand(string Name, string Help, bool IsRequired = true);
