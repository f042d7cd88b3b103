using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Sojourn.Cli.Report.Drawing;

/// <summary>Builds markup. Only the literal parts of an interpolated string count as markup: every text put into one is escaped.</summary>
internal sealed class Html
{
    private readonly StringBuilder text = new();

    /// <summary>Adds a line. The writer has put its parts in by the time this is called.</summary>
    public void Add([InterpolatedStringHandlerArgument("")] Writer markup) => text.Append('\n');

    public override string ToString() => text.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Writer
    {
        private readonly StringBuilder text;

        public Writer(int literalLength, int formattedCount, Html html) => text = html.text;

        public void AppendLiteral(string markup) => text.Append(markup);

        public void AppendFormatted(double number) => text.Append(number.ToString("0.##", CultureInfo.InvariantCulture));

        public void AppendFormatted(string? value)
        {
            foreach (char c in PlainText.Safe(value ?? ""))
            {
                _ = c switch { '<' => text.Append("&lt;"), '>' => text.Append("&gt;"), '&' => text.Append("&amp;"), '"' => text.Append("&quot;"), _ => text.Append(c) };
            }
        }
    }
}
