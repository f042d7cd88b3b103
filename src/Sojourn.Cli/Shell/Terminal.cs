using System.Text;

namespace Sojourn.Cli.Shell;

/// <summary>The standard streams of one run, so that tests can bring their own.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Output, TextWriter Error)
{
    private const int Narrowest = 40, Widest = 100;

    /// <summary>Whether someone is watching the error stream, so that progress is worth drawing.</summary>
    public bool IsWatched { get; init; }

    /// <summary>The window's columns, or 0 if unknown. Asked late, since finding out takes a few milliseconds.</summary>
    public Func<int> Columns { get; init; } = () => 0;

    /// <summary>The columns that output for people may fill.</summary>
    public int Width => Columns() is > 0 and var columns ? Math.Clamp(columns, Narrowest, Widest) : Widest;

    public static Terminal OfProcess()
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = encoding;
        }

        var output = new StreamWriter(Console.OpenStandardOutput(), encoding, 1 << 14);
        var error = new StreamWriter(Console.OpenStandardError(), encoding) { AutoFlush = true };
        return new Terminal(OpenPipedInput, output, error)
        {
            IsWatched = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            Columns = () => int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) ? columns : Console.IsOutputRedirected ? 0 : Console.WindowWidth,
        };
    }

    /// <summary>Writes a message to the error stream, with any control characters in it disarmed. On a terminal it breaks between words; in a log it stays on its line.</summary>
    public void Tell(string message)
    {
        foreach (string line in message.Split('\n'))
        {
            // An indented line is a quotation, or the caret under one.
            List<string> parts = IsWatched && !line.StartsWith(' ') ? PlainText.Wrap(line, Width) : [PlainText.Safe(line)];
            parts.ForEach(Error.WriteLine);
        }
    }

    // Waiting for a trace to be typed looks like a hang.
    private static Stream OpenPipedInput() => Console.IsInputRedirected
        ? Console.OpenStandardInput()
        : throw new InputException("'-' reads a trace from standard input, but nothing is piped in. Name a file, or pipe one in, as in 'zcat log.gz | sojourn analyze -'.");
}
