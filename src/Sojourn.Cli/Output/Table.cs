namespace Sojourn.Cli.Output;

/// <summary>What a number is measured in. Formats for people rescale it; the others do not.</summary>
internal enum Unit
{
    None,
    Seconds,
    SquareSeconds,
    PerSecond,
}

/// <summary>Text, a number or an answer, which each format writes in its own way. The default is an empty cell.</summary>
internal sealed record Cell(string? Text = null, double? Number = null, Answer? Answer = null, Unit Unit = Unit.None)
{
    public static readonly Cell Empty = new();

    /// <summary>The magnitude of the number or the answer; NaN for text.</summary>
    public double Size => Math.Abs(Answer?.Value ?? Number ?? double.NaN);

    public static implicit operator Cell(string? text) => new(Text: text);

    /// <summary>What a user wrote: people see it unchanged, and programs get a number, in seconds, if it is one.</summary>
    public static Cell AsWritten(string? text) => new(text, Measure.Read(text)?.Value);

    public static Cell Of(double number, Unit unit = Unit.None) => new(Number: number, Unit: unit);

    public static Cell Of(Answer answer, Unit unit = Unit.None) => new(Answer: answer, Unit: unit);

    public static Cell Of(NamedAnswer? named) => named is null ? Empty : Of(named.Answer, named.Unit);
}

/// <summary>Rows of cells under column names.</summary>
internal sealed record Table(string? Title, IReadOnlyList<string> Columns)
{
    public List<IReadOnlyList<Cell>> Rows { get; } = [];

    /// <summary>How many columns name a row. They are repeated when the table is too wide and is split.</summary>
    public int KeyColumns { get; init; } = 1;

    /// <summary>Whether a column already says how each answer was obtained, so that the answers need no legend.</summary>
    public bool NamesMethods { get; init; }

    public void Add(params Cell[] row) => Rows.Add(row.Length == Columns.Count ? row : throw new ArgumentException("A row needs one cell for each column.", nameof(row)));
}
