namespace Sojourn.Cli.Shell;

/// <summary>
/// A quick answer spends most of its time loading and compiling code. While the command line is being read, a spare core
/// answers a trivial question and throws the answer away, so that the real one finds that code ready.
/// </summary>
internal static class Rehearsal
{
    public static void Start(string[] arguments)
    {
        if (Environment.ProcessorCount > 1 && arguments.Length > 2)
        {
            new Thread(() => Run(writesJson: Array.IndexOf(arguments, "json") >= 0)) { IsBackground = true }.Start();
        }
    }

    private static void Run(bool writesJson)
    {
        var model = new QueueModel(Arrivals.Poisson(0.1), Law.Parse("exp(mean=1)"));
        Figure[] figures = ["sojourn.mean", "sojourn.p99"];
        var analysis = model.Analyze(figures);
        if (writesJson)
        {
            JsonFormat.Write(new ResultDocument { Results = { ResultRow.Of(analysis, figures) } }, new Terminal(() => Stream.Null, TextWriter.Null, TextWriter.Null));
        }
    }
}
