namespace Sojourn.Traces;

/// <summary>The sizes past which a file is refused, and how much of it is looked at to recognise it.</summary>
internal static class TraceLimits
{
    public const int LineLength = 1_000_000;
    public const int LinesInQuotes = 200;
    public const int Columns = 16_384;
    public const int JsonNesting = 64;
    public const int Jobs = 200_000_000;

    /// <summary>Logs compress some ten to fifty times; files made to exhaust a reader, a thousand times.</summary>
    public const long UnzipRatio = 250, UnzippedAtAnyRatio = 32_000_000;
    public const long UnzippedWorkbook = 1_000_000_000;

    /// <summary>No number in a cell is larger, which keeps sums and changes of unit within a decimal.</summary>
    public const decimal Magnitude = 1e20m;

    public const int SampleRows = 1000, SampleCharacters = 2_000_000;
}
