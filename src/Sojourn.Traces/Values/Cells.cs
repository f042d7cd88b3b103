namespace Sojourn.Traces.Values;

internal enum CellKind
{
    /// <summary>Nothing, or a placeholder such as a dash.</summary>
    Empty,
    Text,
    Number,

    /// <summary>A date, with or without a time of day.</summary>
    Date,

    /// <summary>A time of day, which may as well be a duration.</summary>
    Clock,

    /// <summary>A length of time that carries its unit.</summary>
    Duration,
}

/// <summary>What a cell looks like, before anything is known of its column.</summary>
internal static class Cells
{
    private static readonly string[] Placeholders = ["", "-", "na", "n/a", "#n/a", "nan", "null", "none", "unknown"];

    public static CellKind KindOf(string cell) =>
        IsPlaceholder(cell) ? CellKind.Empty
        : Numbers.FormOf(cell) != NumberForm.None ? CellKind.Number
        : StampParser.TryParse(cell, out var stamp) ? (stamp.HasDate ? CellKind.Date : CellKind.Clock)
        : DurationParser.TryParse(cell, NumberReader.Lenient, 1, out _, out _) ? CellKind.Duration
        : CellKind.Text;

    public static bool IsPlaceholder(string cell) => cell.Length < 8 && Placeholders.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public static bool IsValue(CellKind kind) => kind > CellKind.Text;

    public static bool IsValue(string cell) => IsValue(KindOf(cell));

    /// <summary>A spreadsheet's #N/A or #DIV/0! starts like a comment, but stands where a value should be.</summary>
    public static bool StartsComment(ReadOnlySpan<char> text) =>
        text is ['/', '/', ..] || (text is ['#', ..] && text is not ([_, 'N', '/', 'A', ..] or [_, 'D', 'I', 'V', '/', ..] or [_, 'V', 'A', 'L', 'U', 'E', '!', ..] or [_, _, _, _, '!', ..]));

    /// <summary>The ASCII character for a full-width one.</summary>
    public static char Narrow(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c;

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) =>
        cell is [> ' ' and < '\x7F', .., > ' ' and < '\x7F'] ? cell : cell.Trim().Trim("\0\x1A\uFEFF\u200B").Trim();
}
