using System.Diagnostics;
using System.Text.RegularExpressions;
using Sojourn.Parsing;

namespace Sojourn.Cli.Sweeps.Slurm;

/// <summary>Slurm's command for submitting a job. Its arguments never pass through a shell.</summary>
internal sealed partial class Sbatch(string program)
{
    // A sweep sets these itself, or needs sbatch to answer at once with the job's id.
    private static readonly string[] Reserved = ["array", "dependency", "output", "parsable", "quiet", "test-only", "wait", "wrap"];

    /// <summary>Looks in the PATH alone; left to itself, .NET would try the working folder first.</summary>
    public static Sbatch Find() => new(
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted).Select(folder => Path.Combine(folder, "sbatch")).FirstOrDefault(File.Exists)
        ?? throw new InputException("There is no sbatch on the PATH. Run this on the cluster's login node, or add --dry-run to see the script."));

    /// <summary>Turns <c>partition=long</c> into <c>--partition=long</c>.</summary>
    public static string Option(string text, Flag flag)
    {
        var match = LongOption().Match(text);
        Require.That(match.Success, $"{flag} takes one long option of sbatch, as in {flag} partition=long or {flag} exclusive, but is {Suggestion.Quote(text)}.");
        string name = match.Groups["name"].Value;
        Require.That(!Reserved.Contains(name), $"{flag} cannot set {name}: the sweep depends on its own setting of that. --dry-run shows what is submitted.");
        return $"--{name}{match.Groups["value"].Value}";
    }

    /// <summary>The id of the new job.</summary>
    public string Submit(IEnumerable<string> arguments, Terminal terminal)
    {
        using var process = Start(arguments);
        var complaints = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd(), said = complaints.GetAwaiter().GetResult().Trim();
        process.WaitForExit();
        Require.That(process.ExitCode == 0, $"sbatch refused the job (exit {process.ExitCode}):\n{said}");
        if (said.Length > 0)
        {
            terminal.Tell(said);
        }

        return JobId().Match(output) is { Success: true } id
            ? id.Groups[1].Value
            : throw new InputException($"sbatch answered {Suggestion.Quote(output.Trim())} instead of a job's id. See with squeue whether the job was submitted.");
    }

    private Process Start(IEnumerable<string> arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        }
        catch (System.ComponentModel.Win32Exception failure)
        {
            throw new InputException($"sbatch cannot be run: {failure.Message}", failure);
        }
    }

    [GeneratedRegex(@"\A(--)?(?<name>[a-z][a-z0-9-]+)(?<value>=.*)?\z", RegexOptions.Singleline)]
    private static partial Regex LongOption();

    // With --parsable the line is ID or ID;CLUSTER. Some sites print notices around it.
    [GeneratedRegex(@"^([0-9]+)(;\S+)?\r?$", RegexOptions.Multiline)]
    private static partial Regex JobId();
}
