using System.Buffers;
using System.Text;

namespace Sojourn.Parsing;

/// <summary>The grammar of specs: words, [lists] and calls(name=value). It knows no particular law.</summary>
internal sealed class SpecParser
{
    public static readonly SearchValues<char> Punctuation = SearchValues.Create("()[],=");

    private readonly string text;
    private int position;

    private SpecParser(string text) => this.text = text;

    private char Next => position < text.Length ? text[position] : '\0';

    public static Spec Parse(string text)
    {
        Require.That(text.Length <= Limits.SpecLength, $"A spec may have at most {Limits.SpecLength:N0} characters.");
        var parser = new SpecParser(text);
        var spec = parser.ReadValue(depth: 0);
        return parser.position == text.Length ? spec : throw ErrorAt(text, parser.position, $"Unexpected {Suggestion.Quote(text[parser.position..])} after the end.");
    }

    /// <summary>An error that shows the text with a caret under the place.</summary>
    public static InputException ErrorAt(string text, int position, string problem)
    {
        int from = Math.Max(0, position - 50), to = Math.Min(text.Length, position + 24);
        return new InputException($"{problem}\n  {Suggestion.Printable(text[from..to])}\n  {new string(' ', position - from)}^");
    }

    private Spec ReadValue(int depth)
    {
        SkipSpaces();
        int start = position;

        // Each level of mixing takes a call and a list, and the innermost law may hold a matrix.
        if (depth > 2 * Limits.SpecNesting + 1)
        {
            throw ErrorAt(text, start, $"Nested too deeply: the limit is {Limits.SpecNesting} laws inside one another.");
        }

        if (Take('['))
        {
            return new Spec.Sequence(start, ReadItems(']', () => ReadValue(depth + 1)));
        }

        string word = Next is '"' or '\'' ? ReadQuoted() : ReadBare();
        return Take('(') ? new Spec.Call(start, word, ReadItems(')', () => ReadArgument(depth + 1))) : new Spec.Word(start, word);
    }

    private Spec.Argument ReadArgument(int depth)
    {
        var first = ReadValue(depth);
        return first is Spec.Word name && Take('=') ? new(first.Position, name.Text, ReadValue(depth)) : new(first.Position, null, first);
    }

    private List<T> ReadItems<T>(char closer, Func<T> read)
    {
        List<T> items = [];
        while (!Take(closer))
        {
            items.Add(read());
            if (!Take(',') && Next != closer)
            {
                throw ErrorAt(text, position, $"Expected ',' or '{closer}'.");
            }
        }

        return items;
    }

    private string ReadBare()
    {
        int length = text.AsSpan(position).IndexOfAny(Punctuation);
        string word = length < 0 ? text[position..] : text.Substring(position, length);
        if (word.Length == 0)
        {
            throw ErrorAt(text, position, position == text.Length ? "The text ends where a value should be." : "Expected a name or a number.");
        }

        position += word.Length;
        return word.TrimEnd();
    }

    private string ReadQuoted()
    {
        int start = position;
        char quote = text[position++];
        var word = new StringBuilder();
        while (position < text.Length)
        {
            char c = text[position++];
            if (c == quote && Next != quote)
            {
                return word.ToString();
            }

            position += c == quote ? 1 : 0;
            word.Append(c);
        }

        throw ErrorAt(text, start, "This quote is never closed.");
    }

    private bool Take(char expected)
    {
        SkipSpaces();
        if (Next != expected)
        {
            return false;
        }

        position++;
        SkipSpaces();
        return true;
    }

    private void SkipSpaces()
    {
        while (char.IsWhiteSpace(Next))
        {
            position++;
        }
    }
}
