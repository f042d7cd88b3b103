namespace Papers;

/// <summary>Mandjes and Nuyens (2004): the rate c in P(sojourn > x) ≈ exp(−cx), for M/G/1 with light tails.</summary>
internal static class MandjesNuyens
{
    public static void DecayRates()
    {
        Exponential();
        OtherLaws();
        BySize();
    }

    private static double Decay(QueueModel queue, Discipline discipline, double? size = null) => (queue with { Discipline = discipline }).Exact("sojourn.decay", size);

    private static void Exponential()
    {
        var table = new Table("Section 4: M/M/1 with mean service 1", "load", "fb printed", "computed", "fcfs printed", "computed");
        foreach (double load in (double[])[0.3, 0.5, 0.7, 0.9])
        {
            var queue = new QueueModel(Arrivals.Poisson(load), Law.Exponential(mean: 1));
            table.Add($"{load}", $"{Math.Pow(1 - Math.Sqrt(load), 2):F6}", $"{Decay(queue, Discipline.Fb):F6}", $"{1 - load:F6}", $"{Decay(queue, Discipline.Fcfs):F6}");
        }

        table.Print();
    }

    private static void OtherLaws()
    {
        Discipline[] disciplines = [Discipline.Fb, Discipline.LcfsResume, Discipline.Ps, Discipline.Fcfs];
        var table = new Table("Theorem 1 and (18)", ["service", "load", "busy", "fb", "lcfs-resume", "ps", "fcfs"]);
        (Law Service, double Load)[] cases =
        [
            (Law.Gamma(shape: 0.5, mean: 1), 0.5),
            (Law.Erlang(k: 4, mean: 1), 0.5),
            (Law.Deterministic(1), 0.5),
            (Law.InverseGaussian(mean: 1, shape: 1), 0.5),
            (Law.InverseGaussian(mean: 1, shape: 1), 0.2),
        ];
        foreach (var (service, load) in cases)
        {
            var queue = new QueueModel(Arrivals.Poisson(load), service);
            table.Add([$"{service}", $"{load}", $"{queue.Exact("busy.decay"):F6}", .. disciplines.Select(discipline => $"{Decay(queue, discipline):F6}")]);
        }

        table.Print();
    }

    private static void BySize()
    {
        var queue = new QueueModel(Arrivals.Poisson(0.5), Law.Exponential(mean: 1));
        var table = new Table("Proposition 8: M/M/1 at load 0.5", "size x", "fb, jobs of size x", "busy period, service cut at x");
        foreach (double size in (double[])[0.5, 2, 8, 32])
        {
            table.Add($"{size}", $"{Decay(queue, Discipline.Fb, size):F6}", $"{new BusyPeriods(queue).Truncated(size).Length("decay").Value:F6}");
        }

        table.Print();
    }
}
