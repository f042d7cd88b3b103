namespace Sojourn.Cli.Shell;

/// <summary>Turns whatever goes wrong into one message and an exit code.</summary>
internal static class Failures
{
    private const int Answered = 0, Bug = 1, BadInput = 2, Unreachable = 3, Interrupted = 130;

    public static int Guard(Terminal terminal, Action work)
    {
        try
        {
            work();
            terminal.Output.Flush();
            return Answered;
        }
        catch (Exception failure)
        {
            var (code, message) = Explain(failure);
            try
            {
                terminal.Tell(message);
            }
            catch (Exception silenced) when (silenced is IOException or UnauthorizedAccessException)
            {
                // With the error stream broken too, the exit code is all that can be said.
            }

            return code;
        }
    }

    private static (int Code, string Message) Explain(Exception failure) => failure switch
    {
        AggregateException { InnerException: { } first } => Explain(first),
        InputException or IOException or UnauthorizedAccessException => (BadInput, $"error: {failure.Message}"),
        UnreachableTargetException => (Unreachable, $"no answer: {failure.Message}"),
        OperationCanceledException => (Interrupted, "Interrupted before there was anything to show."),
        OutOfMemoryException => (BadInput, "error: This needs more memory than there is. Try a shorter trace or a smaller model."),
        _ when Environment.GetEnvironmentVariable("SOJOURN_DEBUG") == "1" => (Bug, failure.ToString()),
        _ => (Bug, $"internal error: {failure.GetType().Name}: {failure.Message}\n"
            + "This is a bug in Sojourn. Please report it with the command line; SOJOURN_DEBUG=1 prints the details."),
    };
}
