using Sojourn.Cli.Sweeps;

namespace Sojourn.Cli.Commands;

/// <summary>The figures at every combination of some settings.</summary>
internal sealed class SweepCommand : ICommand
{
    private static readonly Flag Vary = new(
        "vary",
        "KEY=VALUES",
        "A model flag's name or a law's parameter, and a comma list of values and FROM:TO:STEP ranges, as in load=0.5:0.9:0.1, discipline=fcfs,ps or service.mean=10ms:50ms:10ms. "
        + $"Repeatable; the last changes fastest. At most {Grid.MostPoints:N0} points in all.");

    private static readonly Flag Share = new("shard", "I/N", "Run only the Ith of N shares of the points, counted from 1.");

    public string Name => "sweep";

    public string Summary => "The figures at every combination of some settings, on all cores or on a cluster.";

    public IReadOnlyList<Operand> Operands => [ModelFlags.File];

    public IReadOnlyList<FlagGroup> Flags => [new("Sweep", [Vary, Share]), ModelFlags.Group, AnswerFlags.Group, TraceFlags.Group];

    public IReadOnlyList<string> Examples =>
    [
        "sojourn sweep --service 'exp(mean=20ms)' --vary load=0.5:0.9:0.1 --vary discipline=fcfs,srpt --ask sojourn.mean",
        "sojourn sweep examples/requests.csv --vary servers=4:8 --format csv",
    ];

    public ResultDocument? Run(Invocation call)
    {
        var shard = call.Text(Share) is { } share ? Shard.Parse(share, Share) : Shard.Whole;
        var sweep = new Sweep(call, Vary);
        var result = new SweepResult(Outline.Of(sweep, call.Warnings), []);
        int[] wanted = [.. sweep.Grid.Numbers.Where(shard.Holds)];
        void Keep(int number, ResultRow row)
        {
            lock (result)
            {
                result.Rows[number] = row;
                call.Progress.Part(result.Rows.Count, wanted.Length, $"{result.Rows.Count:N0} of {wanted.Length:N0} points").Report(0);
            }
        }

        SweepRunner.Run(sweep, wanted, Keep, call.CancellationToken);
        return result.ToDocument();
    }
}
