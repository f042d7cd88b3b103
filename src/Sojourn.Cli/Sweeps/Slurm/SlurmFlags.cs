using Sojourn.Cli.Sweeps.Storage;

namespace Sojourn.Cli.Sweeps.Slurm;

/// <summary>The flags that send a sweep to a cluster.</summary>
internal static class SlurmFlags
{
    public static readonly Flag Tasks = new("slurm", "N", "Submit the sweep with sbatch, as an array of N tasks and a merge that waits for them. Needs --out. Run again, it submits what is left.");

    private static readonly Flag Option = new("sbatch", "OPTION", "A long option for sbatch without its dashes, such as partition=long, time=2:00:00 or cpus-per-task=8. Repeatable.");
    private static readonly Flag DryRun = new("dry-run", null, "Print the job script, and neither write nor submit anything.");

    public static FlagGroup Group { get; } = new("Slurm", [Tasks, Option, DryRun]);

    /// <summary>Checks the flags before any input is read, and gives what submits the sweep; null without <c>--slurm</c>.</summary>
    /// <param name="call">The run.</param>
    /// <param name="forTasks">The flags that every task gets as they were given.</param>
    public static Action<SweepFolder>? Read(Invocation call, IEnumerable<Flag> forTasks)
    {
        if (call.Whole(Tasks, 1, Grid.MostPoints) is not { } tasks)
        {
            return Group.Flags.FirstOrDefault(call.Has) is { } stray ? throw new InputException($"{stray} goes with {Tasks} N.") : null;
        }

        Require.That(
            call.Operands is not [var file] || (file != "-" && !file.StartsWith("/dev/fd/", StringComparison.Ordinal) && file != "/dev/stdin"),
            "The tasks cannot read this process's input. Save the trace in a file that every node can read.");
        string[] options = [.. call.Texts(Option).Select(text => Sbatch.Option(text, Option))];
        var sbatch = call.Has(DryRun) ? null : Sbatch.Find();
        string format = call.Text(Formats.Format)?.Trim().ToLowerInvariant() ?? "csv";
        return folder =>
        {
            var grid = folder.Outline.Grid;
            var missing = grid.Numbers.Except(folder.FindAll(grid.Numbers, call.CancellationToken).Keys);
            var job = new SlurmJob
            {
                Folder = Path.GetFullPath(folder.Location),
                Shares = (int)tasks,
                Unfinished = [.. missing.Select(number => Shard.Of(number, (int)tasks)).Distinct().Order()],
                SweepArguments = [.. call.Operands, .. AsGiven(call, forTasks)],
                MergeArguments = [Formats.Format.ToString(), format, .. AsGiven(call, Formats.Group.Without(Formats.Format).Flags)],
                ResultsName = "results." + format switch { "table" => "txt", "markdown" => "md", _ => format },
                Options = options,
            };
            if (sbatch is null)
            {
                call.Terminal.Output.Write(job.Script());
                return;
            }

            folder.Create();
            job.Submit(sbatch, call.Terminal);
        };
    }

    private static IEnumerable<string> AsGiven(Invocation call, IEnumerable<Flag> flags) =>
        flags.Where(call.Has).SelectMany(flag => flag.Value is null ? [flag.ToString()] : call.Texts(flag).SelectMany(text => new[] { flag.ToString(), text }));
}
