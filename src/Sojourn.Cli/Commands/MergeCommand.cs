using Sojourn.Cli.Sweeps;
using Sojourn.Cli.Sweeps.Storage;

namespace Sojourn.Cli.Commands;

/// <summary>The results of a sweep, from its folder alone.</summary>
internal sealed class MergeCommand : ICommand
{
    private const int MostNamed = 20;

    private static readonly Flag Partial = new("partial", null, "Give the points that are there, even if some are missing.");

    public string Name => "merge";

    public string Summary => "The results of a sweep that was stored in a folder, as one process would have given them.";

    public IReadOnlyList<Operand> Operands => [new("DIR", "The folder that sweep's --out named.")];

    public IReadOnlyList<FlagGroup> Flags => [new("Merge", [Partial])];

    public IReadOnlyList<string> Examples => ["sojourn merge runs/loads --format csv", "sojourn merge runs/loads --partial"];

    public ResultDocument Run(Invocation call)
    {
        var folder = SweepFolder.Open(call.Operands[0]);
        var grid = folder.Outline.Grid;
        var rows = folder.FindAll(grid.Numbers, call.CancellationToken);
        int[] missing = [.. grid.Numbers.Except(rows.Keys)];
        string lack = $"{missing.Length:N0} of {grid.Count:N0} points {(missing.Length == 1 ? "is" : "are")} missing";
        if (missing.Length > 0 && !call.Has(Partial))
        {
            var named = missing.Take(MostNamed).Select(number => $"\n  {number}: {PlainText.Safe(grid.NameOf(number))}");
            string more = missing.Length > MostNamed ? $"\n  and {missing.Length - MostNamed:N0} more" : "";
            throw new InputException($"{lack}:{string.Concat(named)}{more}\nRun the sweep's command again to finish it, or add {Partial} to see the rest.");
        }

        var document = new SweepResult(folder.Outline, rows).ToDocument();
        document.Warnings.AddRange(folder.Warnings);
        if (missing.Length > 0)
        {
            document.Warnings.Add(new Warning(SweepResult.MissingPoints, $"{lack}. Run the sweep's command again to finish it."));
        }

        return document;
    }
}
