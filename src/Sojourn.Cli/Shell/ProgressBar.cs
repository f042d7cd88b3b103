using System.Diagnostics;

namespace Sojourn.Cli.Shell;

/// <summary>One line on the error stream that shows the share of the work done. It draws only on a terminal, and not for quick answers.</summary>
internal sealed class ProgressBar(Terminal terminal, CancellationToken cancellationToken) : IProgress<double>, IDisposable
{
    private const int Cells = 20;

    private readonly Lock gate = new();
    private long lastDrawn = Stopwatch.GetTimestamp();
    private int drawnLength;
    private bool isClosed;

    /// <summary>The least time before the first drawing, and between two.</summary>
    public TimeSpan Interval { get; init; } = TimeSpan.FromMilliseconds(200);

    public void Report(double value) => Draw(value, "");

    /// <summary>Takes the progress of one of several equal steps, counted from 0.</summary>
    public IProgress<double> Part(int index, int count, string label) => new Step(this, index, count, label);

    /// <summary>Wipes the line, so that the results start on a clean one.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            if (drawnLength > 0)
            {
                // Two more, for the ^C that the terminal echoes.
                terminal.Error.Write($"\r{new string(' ', drawnLength + 2)}\r");
            }

            (drawnLength, isClosed) = (0, true);
        }
    }

    private void Draw(double share, string label)
    {
        if (!terminal.IsWatched)
        {
            return;
        }

        lock (gate)
        {
            if (isClosed || Stopwatch.GetElapsedTime(lastDrawn) < Interval)
            {
                return;
            }

            int percent = share > 0 ? (int)(100 * Math.Min(share, 1)) : 0;
            string hint = cancellationToken.IsCancellationRequested ? "Ctrl-C again quits" : "Ctrl-C shows what there is";
            string line = PlainText.Safe($"[{new string('#', percent * Cells / 100),-Cells}] {percent,3}% {label} ({hint})");
            line = line[..Math.Min(line.Length, terminal.Width - 3)].PadRight(drawnLength);
            terminal.Error.Write("\r" + line);
            (lastDrawn, drawnLength) = (Stopwatch.GetTimestamp(), line.Length);
        }
    }

    private sealed class Step(ProgressBar bar, int index, int count, string label) : IProgress<double>
    {
        public void Report(double value) => bar.Draw((index + value) / count, label);
    }
}
