namespace Sojourn.Traces.Values;

/// <summary>Reads the numbers of one column.</summary>
/// <param name="given">The mark that the user stated.</param>
/// <param name="settle">Finds the mark, when a number such as 1,234 first needs it.</param>
internal sealed class NumberReader(DecimalMark? given, Func<string, DecimalMark> settle)
{
    private DecimalMark? forPoints, forCommas;

    /// <summary>Takes either mark, to tell whether a cell is a value at all.</summary>
    public static NumberReader Lenient => new(null, _ => DecimalMark.Point);

    public static NumberReader WithPoint => new(DecimalMark.Point, _ => DecimalMark.Point);

    public bool TryRead(ReadOnlySpan<char> text, out decimal value)
    {
        if (given != DecimalMark.Comma && Numbers.TryPlain(text, out value)
            && ((given ?? forPoints) == DecimalMark.Point || value.Scale != 3 || text.Length > 7 || text[0] == '0'))
        {
            return true;
        }

        if (given is { } mark)
        {
            return Numbers.TryParse(text, mark, out value);
        }

        bool withPoint = Numbers.TryParse(text, DecimalMark.Point, out value);
        if (!Numbers.TryParse(text, DecimalMark.Comma, out decimal withComma))
        {
            return withPoint;
        }

        if (!withPoint || (value != withComma && Settled(text) == DecimalMark.Comma))
        {
            value = withComma;
        }

        return true;
    }

    private DecimalMark Settled(ReadOnlySpan<char> text) => text.Contains(',') ? forCommas ??= settle(text.ToString()) : forPoints ??= settle(text.ToString());
}
