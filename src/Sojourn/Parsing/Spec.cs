using System.Globalization;
using Sojourn.Numerics;

namespace Sojourn.Parsing;

/// <summary>A node of a parsed spec such as <c>mix(p=[0.5,0.5],laws=[det(1),exp(mean=2ms)])</c>, and the way specs are written.</summary>
/// <param name="Position">Where the node starts in the text.</param>
internal abstract record Spec(int Position)
{
    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace("E+", "e").Replace("E-0", "e-").Replace('E', 'e');

    public static string Numbers(IEnumerable<double> values) => $"[{string.Join(',', values.Select(Number))}]";

    public static string Rows(Matrix matrix) => $"[{string.Join(',', Enumerable.Range(0, matrix.Rows).Select(i => Numbers(matrix.Row(i).ToArray())))}]";

    /// <summary>Quotes text; a quote inside is doubled, so that backslashes in paths need no escape.</summary>
    public static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"")}\"";

    /// <summary>A number with its unit, a bare word or a quoted string.</summary>
    public sealed record Word(int Position, string Text) : Spec(Position)
    {
        public override string ToString() => Text.Length == 0 || Text.AsSpan().ContainsAny(SpecParser.Punctuation) || Text.Contains('"') ? Quoted(Text) : Text;
    }

    public sealed record Sequence(int Position, IReadOnlyList<Spec> Items) : Spec(Position)
    {
        public override string ToString() => $"[{string.Join(',', Items)}]";
    }

    public sealed record Call(int Position, string Name, IReadOnlyList<Argument> Arguments) : Spec(Position)
    {
        public override string ToString() => $"{Name}({string.Join(',', Arguments)})";
    }

    /// <summary>One argument of a call; it has no name when it was given bare.</summary>
    public sealed record Argument(int Position, string? Name, Spec Value)
    {
        public override string ToString() => Name is null ? $"{Value}" : $"{Name}={Value}";
    }
}
