namespace Papers;

/// <summary>Asmussen and Glynn: the load at which one server that restarts preempted jobs loses its stability.</summary>
internal static class AsmussenGlynn
{
    private static readonly Law Service = Law.Exponential(mean: 1);

    // The table of Example 2, for 2, 3 and 4 phases.
    private static readonly (double Recursion, double Queue)[] PrintedErlang = [(0.44, 0.36), (0.35, 0.32), (0.29, 0.29)];

    // The table of Example 3: a row for each weight θ = 1/8, 3/8, 5/8, 7/8, and a column for each f = 0.1, 0.3, ..., 0.9.
    private static readonly (double Recursion, double Queue)[][] PrintedHyperExponential =
    [
        [(0.43, 0.58), (0.31, 0.66), (0.21, 0.72), (0.12, 0.78), (0.04, 0.84)],
        [(0.49, 0.53), (0.43, 0.58), (0.36, 0.62), (0.25, 0.66), (0.11, 0.71)],
        [(0.50, 0.52), (0.48, 0.54), (0.46, 0.56), (0.43, 0.58), (0.37, 0.60)],
        [(0.50, 0.50), (0.50, 0.51), (0.50, 0.52), (0.49, 0.53), (0.49, 0.53)],
    ];

    public static void ErlangGaps()
    {
        var table = Thresholds("Example 2: critical loads with Erlang gaps", "q");
        foreach (var (row, printed) in PrintedErlang.Index())
        {
            AddThresholds(table, $"{row + 2}", Law.Erlang(k: row + 2, mean: 1), printed);
        }

        table.Print();
    }

    public static void HyperExponentialGaps()
    {
        var table = Thresholds("Example 3: critical loads with hyperexponential gaps", "theta, f");
        foreach (var (row, entries) in PrintedHyperExponential.Index())
        {
            foreach (var (column, printed) in entries.Index())
            {
                // These two means give the gaps a mean of 1 and a squared coefficient of variation of 1 + f(2/θ − 2).
                var (weight, f) = ((2 * row + 1) / 8.0, (2 * column + 1) / 10.0);
                var gaps = Law.HyperExponential([weight, 1 - weight], [1 + Math.Sqrt(f) * (1 - weight) / weight, 1 - Math.Sqrt(f)]);
                AddThresholds(table, $"{2 * row + 1}/8, {f}", gaps, printed);
            }
        }

        table.Print();
    }

    /// <summary>Three printed formulas, evaluated for M/M/1 with a service rate of 1.</summary>
    public static void Formulas()
    {
        var table = new Table("M/M/1 with mean service 1", "formula", "load", "printed", "computed");
        const double Rate = 0.25;
        var queue = new QueueModel(Arrivals.Poisson(Rate), Service) { Discipline = Discipline.LcfsRepeatIdentical };
        table.Add("Example 1: mean sojourn, repeat-identical", $"{Rate}", $"{1 / (2 - Rate):G6}", $"{queue.Exact("sojourn.mean"):G6}");

        double redrawn = (queue with { Discipline = Discipline.LcfsRepeatDifferent }).Exact("sojourn.mean");
        table.Add("(4.5): mean sojourn, repeat-different", $"{Rate}", $"{(1 / (2 * Service.Transform(Rate) - 1) - 1) / Rate:G6}", $"{redrawn:G6}");

        foreach (double load in (double[])[0.501, 0.50001])
        {
            double printed = Math.Sqrt(2 * (load - 0.5) / -Math.Log(load - 0.5));
            table.Add("(5.1): chance of never finishing", $"{load}", $"{printed:G5}", $"{1 - queue.WithLoad(load).Exact("finish"):G5}");
        }

        table.Print();
    }

    private static Table Thresholds(string title, string key) => new(title, key, "recursion printed", "computed", "queue printed", "computed", "difference");

    private static void AddThresholds(Table table, string key, Law gaps, (double Recursion, double Queue) printed)
    {
        double recursion = new IdealizedRestartRecursion(gaps, Service, Discipline.LcfsRepeatIdentical).CriticalLoad().Value;
        double queue = new QueueModel(Arrivals.Renewal(gaps), Service) { Discipline = Discipline.LcfsRepeatIdentical }.Exact("critical-load");
        table.Add(key, $"{printed.Recursion:F2}", $"{recursion:F6}", $"{printed.Queue:F2}", $"{queue:F6}", $"{queue - printed.Queue:+0.000;-0.000;0.000}");
    }
}
