using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Columns;

/// <summary>A multiple of a column, or a constant. With <paramref name="IsTime"/> the coefficient had a unit and is in seconds.</summary>
internal sealed record Term(decimal Coefficient, Column? Column, bool IsTime = false);

/// <summary>Reads a column's name, or a sum such as <c>5ms + 0.0002*input + output/30</c>. In a sum, <c>$2</c> is the second column.</summary>
internal static class LinearForm
{
    private const string Flag = "--duration";
    private const int Longest = 1000;

    // With the limit on a cell, this keeps a sum of products within a decimal.
    private const decimal LargestCoefficient = 1e8m;

    public static List<Term> Parse(string text, Table table)
    {
        Require.That(text.Length <= Longest, $"{Flag} is longer than the limit of {Wording.Count(Longest, "character")}.");
        if (table.TryFind(text, Flag) is { } whole)
        {
            return [new(1, whole)];
        }

        List<Term> terms = [];
        for (string rest = text.Trim() is ['+' or '-', ..] signed ? signed : "+" + text.Trim(); rest.Length > 0;)
        {
            char operation = rest[0];
            (var factor, rest) = TakeFactor(rest[1..].TrimStart(), table, text);
            if (operation is '+' or '-')
            {
                terms.Add(factor with { Coefficient = operation == '-' ? -factor.Coefficient : factor.Coefficient });
            }
            else
            {
                terms[^1] = Combine(terms[^1], factor, divide: operation == '/', text);
            }
        }

        return terms.Exists(term => term.Column is not null) ? terms : throw table.NoSuchColumn(text, Flag);
    }

    private static Term Combine(Term term, Term factor, bool divide, string text)
    {
        bool linear = (factor.Column is null || (!divide && term.Column is null)) && (!factor.IsTime || (!divide && !term.IsTime));
        Require.That(linear && (!divide || factor.Coefficient > 1e-12m), NotLinear(text));
        decimal coefficient = divide ? term.Coefficient / factor.Coefficient : term.Coefficient * factor.Coefficient;
        return new(Checked(coefficient, text), term.Column ?? factor.Column, term.IsTime || factor.IsTime);
    }

    // A name may hold an operator, as time-taken does, so the longest that fits is taken.
    private static (Term Factor, string After) TakeFactor(string rest, Table table, string text)
    {
        int[] ends = [.. Enumerable.Range(0, rest.Length + 1).Where(i => i == rest.Length || rest[i] is '+' or '-' or '*' or '/').Take(8)];
        foreach (int end in ends.Take(2))
        {
            if (rest is [(>= '0' and <= '9') or '.', ..] && DurationParser.TryParse(rest.AsSpan(0, end).Trim(), NumberReader.WithPoint, 1, out decimal value, out var form) && !rest.AsSpan(0, end).Contains(','))
            {
                return (new(Checked(value, text), null, form != DurationForm.Bare), rest[end..]);
            }
        }

        foreach (int end in ends.Where(end => end > 0).Reverse())
        {
            string name = Splitter.Unquoted(rest.AsSpan(0, end).Trim()).ToString();
            if (name is [.., not ('+' or '-' or '*' or '/')] && name[0] != '(' && table.TryFind(name is ['$', >= '0' and <= '9', ..] ? name[1..] : name, Flag) is { } column)
            {
                return (new(1, column), rest[end..]);
            }
        }

        throw ends[0] == 0 || rest[0] == '(' ? new InputException(NotLinear(text)) : table.NoSuchColumn(rest[..ends[0]], Flag);
    }

    private static decimal Checked(decimal coefficient, string text) =>
        Math.Abs(coefficient) <= LargestCoefficient ? coefficient : throw new InputException($"{Flag} is {Wording.Quote(text)}, but no factor may be above {LargestCoefficient:N0}.");

    private static string NotLinear(string text) =>
        $"{Flag} is {Wording.Quote(text)}, but must be a column or a sum of multiples of columns, without brackets, as in 5ms+0.2ms*input+30ms*output.";
}
