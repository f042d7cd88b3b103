using System.Text;
using System.Text.RegularExpressions;

namespace Sojourn.Cli.Sweeps.Slurm;

/// <summary>Writes any text as one word of a bash script.</summary>
internal static partial class Bash
{
    /// <summary>The word is one line without control characters, so it is as safe in a comment and on a terminal as in a command.</summary>
    public static string Word(string text) =>
        Plain().IsMatch(text) ? text
        : PlainText.Safe(text) == text ? $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'"
        : $"$'{string.Concat(Encoding.UTF8.GetBytes(text).Select(b => b is >= 32 and < 127 and not (byte)'\'' and not (byte)'\\' ? $"{(char)b}" : $"\\x{b:x2}"))}'";

    public static string Words(IEnumerable<string> texts) => string.Join(' ', texts.Select(Word));

    [GeneratedRegex(@"\A[A-Za-z0-9_./,:=-]+\z")]
    private static partial Regex Plain();
}
