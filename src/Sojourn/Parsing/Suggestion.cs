namespace Sojourn.Parsing;

/// <summary>The "did you mean" part of an error message.</summary>
internal static class Suggestion
{
    /// <summary>A sentence that offers the nearest choice, or lists them all when none is near.</summary>
    public static string For(string typed, IEnumerable<string> choices) =>
        Nearest(typed, choices) is { } nearest ? $"Did you mean '{nearest}'?" : $"Choose from: {string.Join(", ", choices)}.";

    public static string? Nearest(string typed, IEnumerable<string> choices)
    {
        if (typed.Length is 0 or > 100)
        {
            return null;
        }

        string word = typed.ToLowerInvariant();
        if (OurWordFor(word) is { } ours && choices.Contains(ours))
        {
            return ours;
        }

        var near = choices.Where(choice => choice.Length <= 200)
            .Select(choice => (choice, distance: Distance(word, choice.ToLowerInvariant())))
            .Where(match => match.distance <= Math.Max(1, word.Length / 3))
            .OrderBy(match => match.distance)
            .Select(match => match.choice);
        return near.FirstOrDefault() ?? choices.FirstOrDefault(choice =>
            Math.Min(word.Length, choice.Length) >= 3
            && (choice.StartsWith(word, StringComparison.OrdinalIgnoreCase) || word.StartsWith(choice, StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>The user's text as a message can quote it: on one line, and short.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > 60 ? text[..57] + "..." : text)}'";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    // What other tools and books call the same thing.
    private static string? OurWordFor(string word) => word switch
    {
        "latency" or "response" or "response-time" => "sojourn",
        "delay" or "queueing" => "wait",
        "queue" or "queue-length" or "backlog" => "waiting",
        "concurrency" or "in-flight" => "jobs",
        "avg" or "average" => "mean",
        "drops" or "blocking" => "loss",
        "rr" or "round-robin" or "processor-sharing" => "ps",
        "constant" or "const" or "fixed" => "det",
        "workers" or "cores" => "servers",
        "rho" or "utilization" => "load",
        _ => null,
    };

    // Edits, with a swap of neighbours counted as one.
    private static int Distance(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
