using System.Diagnostics;

namespace Sojourn.Cli.Tests.Sweeps;

/// <summary>Real processes, for what cannot be tried within this one.</summary>
internal static class Child
{
    public static string Sojourn => Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "Sojourn.Cli.exe" : "Sojourn.Cli");

    public static ProcessStartInfo Of(string program, params IEnumerable<string> arguments) => new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

    public static Outcome Run(ProcessStartInfo start)
    {
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, error.GetAwaiter().GetResult());
    }
}
