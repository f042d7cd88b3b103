namespace Sojourn.Cli.Output;

/// <summary>Text that is safe to show, and fits.</summary>
internal static class PlainText
{
    /// <summary>Replaces what a terminal would obey instead of show: control characters, line breaks and changes of writing direction.</summary>
    public static string Safe(string text)
    {
        char[]? copy = null;
        for (int i = 0; i < text.Length; i++)
        {
            if (char.IsControl(text[i]) || text[i] is '\u2028' or '\u2029' || TurnsText(text[i]))
            {
                (copy ??= text.ToCharArray())[i] = ' ';
            }
        }

        return copy is null ? text : new string(copy);
    }

    /// <summary>Whether a character changes the direction of the text after it.</summary>
    public static bool TurnsText(char c) => c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    /// <summary>Breaks text into lines at spaces, and a word that is too long after a comma or else anywhere.</summary>
    public static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        var rest = Safe(text).AsSpan().TrimEnd();
        width = Math.Max(width, 2);
        while (rest.Length > width)
        {
            int end = rest[..(width + 1)].LastIndexOf(' ') is > 0 and var space ? space
                : rest[..width].LastIndexOf(',') is > 0 and var comma ? comma + 1
                : char.IsLowSurrogate(rest[width]) ? width - 1 : width;
            lines.Add(rest[..end].TrimEnd().ToString());
            rest = rest[end..].TrimStart();
        }

        lines.Add(rest.ToString());
        return lines;
    }

    /// <summary>Text after a lead, with later lines indented to match.</summary>
    public static IEnumerable<string> Hanging(string lead, string text, int width) =>
        Wrap(text, width - lead.Length).Select((line, index) => ((index == 0 ? Safe(lead) : new string(' ', lead.Length)) + line).TrimEnd());

    public static void WriteWrapped(this TextWriter output, string lead, string text, int width) => output.WriteLine(string.Join(output.NewLine, Hanging(lead, text, width)));
}
