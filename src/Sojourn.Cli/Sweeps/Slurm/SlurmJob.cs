using System.Text;
using Sojourn.Cli.Sweeps.Storage;

namespace Sojourn.Cli.Sweeps.Slurm;

/// <summary>A sweep as a job array with a task for each unfinished share, and a merge that waits for it. One script serves both.</summary>
internal sealed record SlurmJob
{
    /// <summary>The sweep's folder, as a full path.</summary>
    public required string Folder { get; init; }

    public required int Shares { get; init; }

    /// <summary>The shares with points left to run, in order.</summary>
    public required IReadOnlyList<int> Unfinished { get; init; }

    /// <summary>The sweep's operand and flags, without those for the folder, the shares and the output.</summary>
    public required IReadOnlyList<string> SweepArguments { get; init; }

    /// <summary>The merge's output flags.</summary>
    public required IReadOnlyList<string> MergeArguments { get; init; }

    /// <summary>The name of the file in the folder that the merge writes.</summary>
    public required string ResultsName { get; init; }

    /// <summary>The user's options for sbatch, which both jobs get.</summary>
    public required IReadOnlyList<string> Options { get; init; }

    private string LogFolder => Path.Combine(Folder, "slurm");

    private string ScriptPath => Path.Combine(LogFolder, "job.sh");

    // This very program, whether it was started by its own name or through dotnet.
    private static string[] Program => Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) == "dotnet"
        ? [path, typeof(SlurmJob).Assembly.Location]
        : [Environment.ProcessPath ?? "sojourn"];

    public string Script()
    {
        string program = Bash.Words(Program), folder = Bash.Word(Folder);
        string array = Unfinished.Count > 0 ? $"#   sbatch {Bash.Words(ArrayArguments())}\n" : "";
        return $$"""
            #!/usr/bin/env bash
            # One share of a sweep, or with the argument "merge" its results. Sojourn {{Help.Version}} submits it so:
            {{array}}#   sbatch {{Bash.Words(MergeJobArguments(Unfinished.Count > 0 ? "ARRAY_ID" : null))}}
            set -euo pipefail
            cd {{Bash.Word(Environment.CurrentDirectory)}}

            if [[ ${1-} == merge ]]; then
                results={{Bash.Word(Path.Combine(Folder, ResultsName))}}
                draft=$results.$SLURM_JOB_ID{{AtomicFile.DraftSuffix}}
                trap 'rm -f "$draft"' EXIT
                {{program}} merge {{folder}} {{Bash.Words(MergeArguments)}} >"$draft"
                mv "$draft" "$results"
            else
                exec {{program}} sweep --threads "${SLURM_CPUS_ON_NODE:-1}" \
                    {{Bash.Words(SweepArguments)}} \
                    --out {{folder}} --shard "$SLURM_ARRAY_TASK_ID/{{Shares}}" --format csv >/dev/null
            fi

            """.ReplaceLineEndings("\n");
    }

    /// <summary>Submits both jobs, and says what to watch.</summary>
    public void Submit(Sbatch sbatch, Terminal terminal)
    {
        void Say(string line) => terminal.Output.WriteLine(PlainText.Safe(line));
        Directory.CreateDirectory(LogFolder);
        AtomicFile.Write(ScriptPath, Encoding.UTF8.GetBytes(Script()));
        string? array = Unfinished.Count > 0 ? sbatch.Submit(ArrayArguments(), terminal) : null;
        Say(array is null ? "Every point is stored already." : $"Job {array} runs {(Unfinished.Count == 1 ? "share" : "shares")} {Runs(Unfinished)} of {Shares}.");

        // So that the array's id is known even if the merge is refused.
        terminal.Output.Flush();
        Say($"Job {sbatch.Submit(MergeJobArguments(array), terminal)} merges the points into {Path.Combine(Folder, ResultsName)}.");
        Say($"Logs go to {LogFolder}. If a task fails, the same command submits what is left.");
    }

    /// <summary>Numbers as Slurm lists them: 1-3,7.</summary>
    private static string Runs(IReadOnlyList<int> numbers) =>
        string.Join(',', numbers.Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item).Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    private string[] ArrayArguments() => [.. Arguments("sojourn-sweep", "share", "%a-%A"), $"--array={Runs(Unfinished)}", ScriptPath];

    // After any outcome: a merge that names the missing points says more than one that is left pending for ever.
    private string[] MergeJobArguments(string? array) =>
        [.. Arguments("sojourn-merge", "merge", "%j"), .. array is null ? [] : new[] { $"--dependency=afterany:{array}" }, ScriptPath, "merge"];

    private string[] Arguments(string name, string log, string ids) => [$"--job-name={name}", .. Options, "--parsable", "--open-mode=append", $"--output={LogPattern(log, ids)}"];

    // Slurm expands % in the whole path, even in a working folder's part of it. A backslash turns all that off, so the tasks then share one log.
    private string LogPattern(string log, string ids) => LogFolder.Contains('\\')
        ? $"{LogFolder.Replace(@"\", @"\\", StringComparison.Ordinal)}/{log}.log"
        : $"{LogFolder.Replace("%", "%%", StringComparison.Ordinal)}/{log}-{ids}.log";
}
