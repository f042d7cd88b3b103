namespace Papers;

/// <summary>Jacobs and Schach (1972), section 4: at a given time, a queue with longer gaps can be the fuller one.</summary>
internal static class JacobsSchach
{
    private static readonly QueueModel Busier = WithGaps(2, 6), Quieter = WithGaps(2, 8);

    public static void Counterexample()
    {
        var table = new Table("P(X <= x) with gaps of 2 or 6, against gaps of 2 or 8", "X", "time", "printed", "computed", "< at x =", "> at x =");
        Compare(table, "virtual-wait", 9.5, "<=");
        Compare(table, "virtual-wait", 10.5, ">=");
        Compare(table, "jobs", 8.5, "<=");
        Compare(table, "jobs", 9.5, "=");
        Compare(table, "jobs", 10.5, ">=");
        table.Print();

        var idle = new Table("At time 10.5", "gaps", "P(idle)", "P(virtual-wait <= 3.5)");
        foreach (var (name, queue) in new[] { ("2 or 6", Busier), ("2 or 8", Quieter) })
        {
            idle.Add(name, $"{AtMost(queue, "jobs", 0, 10.5):G6}", $"{AtMost(queue, "virtual-wait", 3.5, 10.5):G6}");
        }

        idle.Print();
    }

    private static QueueModel WithGaps(double shorter, double longer) => new(Arrivals.Renewal(Law.Discrete([shorter, longer], [0.5, 0.5])), Law.Deterministic(3));

    private static double AtMost(QueueModel queue, string quantity, double x, double time) => 1 - queue.Exact($"{quantity}.tail({x})", atTime: time);

    private static void Compare(Table table, string quantity, double time, string printed)
    {
        // These are all the points at which either law can step: a wait is a multiple of 1/2, and neither quantity exceeds 7.
        double step = quantity == "jobs" ? 1 : 0.5;
        var signs = Enumerable.Range(0, (int)(7 / step) + 1).Select(i => i * step)
            .ToLookup(x => Math.Sign(Math.Round(AtMost(Busier, quantity, x, time) - AtMost(Quieter, quantity, x, time), 9)));
        string computed = (signs.Contains(-1), signs.Contains(1)) switch { (true, true) => "neither", (true, false) => "<=", (false, true) => ">=", _ => "=" };
        table.Add(quantity, $"{time}", printed, computed, string.Join(" ", signs[-1]), string.Join(" ", signs[1]));
    }
}
