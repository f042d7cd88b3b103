namespace Sojourn.Traces;

/// <summary>What the reading of a log has to tell: notes for its description, warnings, and the rows it could not use.</summary>
internal sealed class Remarks(bool strict)
{
    private const int LinesNamed = 10;

    private readonly List<long> lines = [];
    private string? firstProblem;

    public List<string> Notes { get; } = [];

    public List<Warning> Warnings { get; } = [];

    public int Skipped { get; private set; }

    public void Note(string? note)
    {
        if (note is not null && !Notes.Contains(note))
        {
            Notes.Add(note);
        }
    }

    public void Warn(string code, string message)
    {
        if (!Warnings.Contains(new(code, message)))
        {
            Warnings.Add(new(code, message));
        }
    }

    public void Skip(long line, string problem)
    {
        if (strict)
        {
            throw new InputException($"Line {line} is unusable: {problem}. Mend it, or leave out --strict to skip such rows.");
        }

        firstProblem ??= $"line {line}, {problem}";
        if (++Skipped <= LinesNamed)
        {
            lines.Add(line);
        }
    }

    /// <summary>Refuses a file of which most rows are unusable, and warns of any other that has some.</summary>
    public void CloseSkipped(long rows, string advice)
    {
        Require.That(Skipped * 2L <= rows, $"Most rows are unusable ({Skipped:N0} of {rows:N0}): on {firstProblem}. {advice}");
        if (Skipped > 0)
        {
            string named = string.Join(", ", lines.Select(line => $"line {line}")) + (Skipped > LinesNamed ? $" and {Skipped - LinesNamed:N0} more" : "");
            Warnings.Insert(0, new("skipped-rows", $"Skipped {Wording.Count(Skipped, "unusable row")} of {rows:N0}: {named}. On {firstProblem}. "
                + "Jobs that are left out add no load; mend the rows if they matter, or make them an error with --strict."));
        }
    }
}
