namespace Sojourn.Traces.Input;

/// <summary>Lines with any line ends, without allocating. A line can take in the following ones, and give them back.</summary>
internal sealed class LineReader(TextReader reader) : IDisposable
{
    private char[] buffer = new char[1 << 15];
    private int start, filled;
    private bool ended;

    // Lengths from start: of the text, and of the text with its line end; for the first line and for all that were taken in.
    private (int Text, int Whole) first, current;

    public ReadOnlySpan<char> Text => buffer.AsSpan(start, current.Text);

    /// <summary>The number of the line on which <see cref="Text"/> starts, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>How many further lines <see cref="Text"/> has taken in.</summary>
    public int Extra { get; private set; }

    public static InputException TooLong(long line) =>
        new($"Line {line} is longer than the limit of {Wording.Count(TraceLimits.LineLength, "character")}. A log has one job a line; check that this is one.");

    public bool Next()
    {
        start += current.Whole;
        Number += 1 + Extra;
        (current, Extra) = (default, 0);
        if (!Scan())
        {
            return current.Text > TraceLimits.LineLength ? throw TooLong(Number) : false;
        }

        // Files that were joined keep their byte-order marks.
        if (buffer[start] == '\uFEFF')
        {
            start++;
            current = (current.Text - 1, current.Whole - 1);
        }

        first = current;
        return true;
    }

    /// <summary>Takes in the next line, unless there is none or that passes a limit.</summary>
    public bool Extend() => ++Extra <= TraceLimits.LinesInQuotes && Scan();

    public void Retract() => (current, Extra) = (first, 0);

    public void Dispose() => reader.Dispose();

    private bool Scan()
    {
        for (int from = current.Whole; ;)
        {
            int available = filled - start;
            int found = buffer.AsSpan(start + from, available - from).IndexOfAny('\n', '\r');
            int end = found < 0 ? available : from + found;
            if (end > TraceLimits.LineLength)
            {
                current.Text = end;
                return false;
            }

            if (end + 1 < available || ended)
            {
                int lineEnd = found < 0 ? 0 : end + 1 < available && buffer[start + end] == '\r' && buffer[start + end + 1] == '\n' ? 2 : 1;
                bool any = end + lineEnd > current.Whole;
                current = (end, end + lineEnd);
                return any;
            }

            from = end;
            Refill();
        }
    }

    private void Refill()
    {
        filled -= start;
        Array.Copy(buffer, start, buffer, 0, filled);
        start = 0;
        if (filled > buffer.Length / 2)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        int count = reader.Read(buffer, filled, buffer.Length - filled);
        filled += count;
        ended = count == 0;
    }
}
