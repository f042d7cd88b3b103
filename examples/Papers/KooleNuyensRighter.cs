namespace Papers;

/// <summary>Koole, Nuyens and Righter (2005): the peak M of a busy period, and how the service law moves it.</summary>
internal static class KooleNuyensRighter
{
    private static readonly int[] ShownLevels = [1, 2, 3, 5, 10, 20, 50];
    private static readonly Law Fixed = Law.Deterministic(1), Uniform = Law.Uniform(0, 2);

    /// <summary>The curves of Figures 1 to 3. In each, the laws go from the least variable to the most.</summary>
    public static void Figures()
    {
        Curves(1, rate: 0.9, ("uniform(0.9, 1.1)", Law.Uniform(0.9, 1.1)), ("uniform(0, 2)", Uniform));
        Curves(2, rate: 0.95, Pareto(10), Pareto(2), Pareto(1.5));
        Curves(3, rate: 0.95, HyperExponential(1), HyperExponential(3), HyperExponential(10));
    }

    /// <summary>Three claims that more variable service gives a smaller peak, each with a pair of laws for which it does not.</summary>
    public static void Counterexamples()
    {
        var means = Pair("Preprint, Theorem 3.3: no preemption, rate 0.5", Fixed, Uniform);
        AddRow(means, "E M", Fixed, Uniform, law => Queue(0.5, law, Discipline.Fcfs).Analyze("peak.mean"));
        means.Print();

        var restarts = Pair("Theorem 3.3: lcfs-repeat-identical, rate 0.4", Fixed, Uniform);
        foreach (int level in (int[])[1, 2, 3, 5, 10])
        {
            AddRow(restarts, $"P(M > {level})", Fixed, Uniform, law => Queue(0.4, law, Discipline.LcfsRepeatIdentical).Analyze($"peak.tail({level})"));
        }

        restarts.Print();

        var allOrNothing = Law.Discrete([0, 2], [0.5, 0.5]);
        var sharing = Pair("First conjecture of section 4: fb, rate 0.5", Uniform, allOrNothing);
        AddRow(sharing, "P(M > 10)", Uniform, allOrNothing, law => Queue(0.5, law, Discipline.Fb).Analyze("peak.tail(10)", new AnalysisOptions { Jobs = 4_000_000 }));
        sharing.Print();
    }

    private static QueueModel Queue(double rate, Law service, Discipline discipline) => new(Arrivals.Poisson(rate), service) { Discipline = discipline };

    private static (string, Law) Pareto(double shape) => ($"Pareto, alpha = {shape}", Law.Pareto(shape, min: (shape - 1) / shape));

    private static (string, Law) HyperExponential(int k)
    {
        double rare = Math.Pow(2, -k);
        return ($"hyperexp, k = {k}", Law.HyperExponential([1 - rare, rare], [0.5 / (1 - rare), 0.5 / rare]));
    }

    private static void Curves(int number, double rate, params (string Name, Law Service)[] laws)
    {
        var table = new Table($"Figure {number}: P(M <= n) under lcfs-resume, rate {rate}", ["service", .. ShownLevels.Select(n => $"n = {n}"), "above the last"]);
        IReadOnlyList<double>? previous = null;
        foreach (var (name, service) in laws)
        {
            var tails = PeakLaw.Of(Queue(rate, service, Discipline.LcfsResume), levels: ShownLevels[^1]).Tails;
            string ordered = previous is null ? "" : tails.Zip(previous).All(pair => pair.First <= pair.Second) ? "at every n" : "no";
            table.Add([name, .. ShownLevels.Select(n => $"{1 - tails[n]:F5}"), ordered]);
            previous = tails;
        }

        table.Print();
    }

    private static Table Pair(string title, Law steady, Law variable) => LawComparison.Of(steady, variable).Convex.Holds == OrderVerdict.XSmaller
        ? new Table(title, "", $"{steady}", $"{variable}", "printed", "computed")
        : throw new InvalidOperationException($"{variable} is not more variable than {steady}, so the pair refutes nothing.");

    private static void AddRow(Table table, string name, Law steady, Law variable, Func<Law, Answer> ask)
    {
        var (left, right) = (ask(steady), ask(variable));
        table.Add(name, Show(left), Show(right), ">=", left.Low > right.High ? ">" : left.High < right.Low ? "<" : "too close");
    }

    private static string Show(Answer answer) => answer.Method == Method.Exact
        ? $"{answer.Value:G6}"
        : $"{answer.Low:F4} to {answer.High:F4}, simulated";
}
