using System.Runtime.Versioning;
using Sojourn.Cli.Sweeps.Slurm;

namespace Sojourn.Cli.Tests.Sweeps;

/// <summary>With a stand-in for sbatch. The CI script tries a real Slurm.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class SlurmTests : IDisposable
{
    private const string Line = "sweep --service exp(mean=1) --vary load=0.1:0.8:0.1 --ask jobs.mean";
    private const string Odd = "it's \"$(touch hit)\" `touch hit` 100%j é\r\n#SBATCH --hold\u001b[2J";

    private readonly ScratchFolder scratch = new();

    public SlurmTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "Slurm and its script need Unix.");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AnyTextIsOneWordOfBash()
    {
        string[] texts = ["", "plain", "a b", "~", "*", "{a,b}", "a\\", "'", "!x", "$HOME", "x\n", "\\x41\t1", "\u202Eabc", Odd];
        string words = Bash.Words(texts);
        Assert.Equal(PlainText.Safe(words), words);
        Assert.Equal(texts, Child.Run(Child.Of("bash", "-c", $"printf '%s\\0' {words}")).Output.Split('\0')[..^1]);
    }

    [Fact]
    public void ADryRunPrintsTheScriptAndWritesNothing()
    {
        var outcome = Tool.Run(Line + " --slurm 4 --sbatch partition=long --sbatch time=2:00:00 --dry-run --out", scratch.PathOf("out"));
        Assert.StartsWith("#!/usr/bin/env bash\n", outcome.Output);
        Assert.Matches("sbatch .*--partition=long --time=2:00:00 .*--array=1-4 ", outcome.Output);
        Assert.Matches("sbatch .*--partition=long .*--dependency=afterany:", outcome.Output);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.PathOf("")));
    }

    [Fact]
    public void WhatIsLeftIsSubmittedAndTheScriptGivesTheLocalResult()
    {
        string folder = scratch.PathOf(Odd), script = Path.Combine(folder, "slurm", "job.sh");
        Assert.All([1, 3, 4], share => Assert.Equal(0, Tool.Run($"{Line} --shard {share}/4 --out", folder).ExitCode));
        var outcome = Submit("printf '%s\\0' \"$@\" >>calls; echo 'A notice'; echo '42;cluster'", "--out", Odd, "--slurm", "4", "--sbatch", $"comment={Odd}");
        Assert.StartsWith("Job 42 runs share 2 of 4.", outcome.Output);
        string[] calls = File.ReadAllText(scratch.PathOf("calls")).Split('\0');
        Assert.Equal(2, calls.Count(argument => argument == $"--comment={Odd}"));
        Assert.Contains("--array=2", calls);
        Assert.Contains("--dependency=afterany:42", calls);
        Assert.Contains(calls, argument => argument.EndsWith($"{Odd.Replace("%", "%%")}/slurm/share-%a-%A.log", StringComparison.Ordinal));

        string[][] jobs = [[script], [script, "merge"]];
        foreach (var job in jobs.Select(arguments => Child.Of("bash", arguments)))
        {
            (job.Environment["SLURM_ARRAY_TASK_ID"], job.Environment["SLURM_JOB_ID"]) = ("2", "43");
            Assert.Equal(new Outcome(0, "", ""), Child.Run(job));
        }

        Assert.Equal(Tool.Run(Line + " --format csv").Output, File.ReadAllText(Path.Combine(folder, "results.csv")));
        Assert.False(File.Exists(scratch.PathOf("hit")));
    }

    [Fact]
    public void ARefusalBySbatchIsPassedOn() =>
        Submit("echo 'invalid partition specified' >&2; exit 1", "--out", "out", "--slurm", "2").AssertRefused("sbatch refused", "invalid partition specified");

    [Theory]
    [InlineData("--slurm 2", "needs --out")]
    [InlineData("--slurm 0 --out x --dry-run", "at least 1")]
    [InlineData("--slurm 2 --out x --dry-run --shard 1/2", "leave --shard out")]
    [InlineData("--slurm 2 --out x --dry-run -", "Save the trace")]
    [InlineData("--slurm 2 --out x --dry-run --sbatch array=1-9", "cannot set array")]
    [InlineData("--slurm 2 --out x --dry-run --sbatch p", "one long option")]
    [InlineData("--dry-run", "goes with --slurm")]
    public void FlagsThatCannotWorkAreRefused(string flags, string message) => Tool.Run($"{Line} {flags}").AssertRefused(message);

    private Outcome Submit(string sbatch, params string[] flags)
    {
        File.SetUnixFileMode(scratch.Write("sbatch", $"#!/bin/sh\n{sbatch}\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var start = Child.Of(Child.Sojourn, [.. Line.Split(' '), .. flags]);
        start.WorkingDirectory = scratch.PathOf("");
        start.Environment["PATH"] = scratch.PathOf("");
        return Child.Run(start);
    }
}
