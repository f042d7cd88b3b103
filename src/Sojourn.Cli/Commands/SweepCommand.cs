using Sojourn.Cli.Sweeps;
using Sojourn.Cli.Sweeps.Slurm;
using Sojourn.Cli.Sweeps.Storage;

namespace Sojourn.Cli.Commands;

/// <summary>The figures at every combination of some settings.</summary>
internal sealed class SweepCommand : ICommand
{
    private static readonly Flag Vary = new(
        "vary",
        "KEY=VALUES",
        "A model flag's name or a law's parameter, and a comma list of values and FROM:TO:STEP ranges, as in load=0.5:0.9:0.1, discipline=fcfs,ps or service.mean=10ms:50ms:10ms. "
        + $"Repeatable; the last changes fastest. At most {Grid.MostPoints:N0} points in all.");

    private static readonly Flag Out = new("out", "DIR", "Store each finished point in this folder. The same command carries on where it stopped, and merge reads the folder.");
    private static readonly Flag Share = new("shard", "I/N", "Run only the Ith of N shares of the points, counted from 1.");

    public string Name => "sweep";

    public string Summary => "The figures at every combination of some settings, on all cores or on a cluster.";

    public IReadOnlyList<Operand> Operands => [ModelFlags.File];

    public IReadOnlyList<FlagGroup> Flags => [new("Sweep", [Vary, Out, Share]), SlurmFlags.Group, ModelFlags.Group, AnswerFlags.Group, TraceFlags.Group];

    public IReadOnlyList<string> Examples =>
    [
        "sojourn sweep --service 'exp(mean=20ms)' --vary load=0.5:0.9:0.1 --vary discipline=fcfs,srpt --ask sojourn.mean",
        "sojourn sweep examples/requests.csv --vary servers=4:8 --format csv",
        "sojourn sweep examples/model.toml --vary servers=8:16 --vary discipline=all --out runs/servers --shard 1/4",
        "sojourn sweep examples/model.toml --vary load=0.5:0.99:0.01 --out runs/loads --slurm 10 --sbatch partition=long",
    ];

    public ResultDocument? Run(Invocation call)
    {
        var shard = call.Text(Share) is { } share ? Shard.Parse(share, Share) : Shard.Whole;
        Require.That(!call.Has(SlurmFlags.Tasks) || call.Has(Out), $"{SlurmFlags.Tasks} needs {Out} DIR, a folder that every node can write to.");
        Require.That(!call.Has(SlurmFlags.Tasks) || !call.Has(Share), $"{SlurmFlags.Tasks} deals out the shares itself, so leave {Share} out.");
        var submit = SlurmFlags.Read(call, [Vary, .. ModelFlags.Group.Flags, .. AnswerFlags.Group.Flags, .. TraceFlags.Group.Flags]);
        var sweep = new Sweep(call, Vary);
        var outline = Outline.Of(sweep, call.Warnings);
        var folder = call.Text(Out) is { } location ? SweepFolder.For(location, Definition.Of(sweep), outline) : null;
        if (submit is not null)
        {
            submit(folder!);
            foreach (var warning in outline.Warnings)
            {
                call.Terminal.Tell($"warning ({warning.Code}): {warning.Message}");
            }

            return null;
        }

        int[] wanted = [.. sweep.Grid.Numbers.Where(shard.Holds)];
        var rows = Gather(sweep, wanted, folder, call);
        var document = new SweepResult(outline, rows).ToDocument();
        document.Warnings.AddRange(folder?.Warnings ?? []);
        if (shard != Shard.Whole)
        {
            document.Notes.Add($"This is share {shard}, with {wanted.Length:N0} of the {sweep.Grid.Count:N0} points.{(folder is null ? "" : " 'sojourn merge' joins the shares.")}");
        }

        if (rows.Count < wanted.Length)
        {
            string advice = folder is null ? $"With {Out} DIR, an interrupted sweep can carry on." : "The same command carries on.";
            document.Warnings.Add(new Warning(SweepResult.MissingPoints, $"Interrupted after {rows.Count:N0} of {wanted.Length:N0} points. {advice}"));
        }

        return document;
    }

    /// <summary>Takes what the folder has, and runs and stores the rest until that is done or interrupted.</summary>
    private static SortedDictionary<int, ResultRow> Gather(Sweep sweep, int[] wanted, SweepFolder? folder, Invocation call)
    {
        folder?.Create();
        var rows = folder?.FindAll(wanted, call.CancellationToken) ?? [];
        if (rows.Count > 0)
        {
            call.Terminal.Tell($"{rows.Count:N0} of {wanted.Length:N0} points are stored already.");
        }

        void Keep(int number, ResultRow row)
        {
            folder?.Store(number, row);
            lock (rows)
            {
                rows[number] = row;
                call.Progress.Part(rows.Count, wanted.Length, $"{rows.Count:N0} of {wanted.Length:N0} points").Report(0);
            }
        }

        SweepRunner.Run(sweep, [.. wanted.Except(rows.Keys)], Keep, call.CancellationToken);
        folder?.Confirm();
        if (rows.Count == 0)
        {
            call.CancellationToken.ThrowIfCancellationRequested();
        }

        return rows;
    }
}
