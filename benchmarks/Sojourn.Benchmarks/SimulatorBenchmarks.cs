using BenchmarkDotNet.Attributes;

namespace Sojourn.Benchmarks;

/// <summary>Time per job on one thread at load 0.9, with a mean, a p99 and their intervals, beside the loop that one would write first.</summary>
public class SimulatorBenchmarks
{
    private const int Jobs = 20_000_000;

    private static readonly QueueModel Plain = new(Arrivals.Poisson(0.9), Law.Exponential(1));

    private static readonly Dictionary<string, QueueModel> Models = new()
    {
        ["fcfs"] = Plain,
        ["fcfs, lognormal"] = Plain with { Service = Law.LogNormal(1, 1) },
        ["fcfs, 8 servers"] = On(8),
        ["fcfs, 100 servers"] = On(100),
        ["fcfs, 1000 servers"] = On(1000),
        ["fcfs, 10000 servers"] = On(10_000),
        ["fcfs, batches"] = (Plain with { Batch = Batch.Geometric(3) }).WithLoad(0.9),
        ["fcfs, capacity 20"] = Plain with { Capacity = 20 },
        ["fcfs, capacity 100"] = Plain with { Capacity = 100 },
        ["lcfs"] = Plain with { Discipline = Discipline.Lcfs },
        ["random"] = Plain with { Discipline = Discipline.Random },
        ["sjf"] = Plain with { Discipline = Discipline.Sjf },
        ["srpt"] = Plain with { Discipline = Discipline.Srpt },
        ["ps"] = Plain with { Discipline = Discipline.Ps },
        ["fb"] = Plain with { Discipline = Discipline.Fb },
        ["lcfs-resume"] = Plain with { Discipline = Discipline.LcfsResume },
        ["lcfs-repeat-diff"] = Plain with { Discipline = Discipline.LcfsRepeatDifferent },
        ["srpt, 8 servers"] = On(8) with { Discipline = Discipline.Srpt },
        ["fb, 8 servers"] = On(8) with { Discipline = Discipline.Fb },
    };

    private readonly AnalysisOptions options = new() { Method = Method.Simulation, Jobs = Jobs, Threads = 1 };
    private readonly Random random = new();

    public static IEnumerable<string> Workloads => Models.Keys;

    /// <summary>Lindley's recursion with the runtime's generator and logarithm, and only a mean.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Jobs)]
    public double Textbook()
    {
        double total = 0, sojourn = 0;
        for (int job = 0; job < Jobs; job++)
        {
            total += sojourn = Math.Max(0, sojourn + Math.Log(1 - random.NextDouble()) / 0.9) - Math.Log(1 - random.NextDouble());
        }

        return total / Jobs;
    }

    [Benchmark(OperationsPerInvoke = Jobs), ArgumentsSource(nameof(Workloads))]
    public Analysis MeanAndP99(string workload) => Models[workload].Analyze(["sojourn.mean", "sojourn.p99"], options);

    [Benchmark(OperationsPerInvoke = Jobs)]
    public Analysis DefaultFigures() => Plain.Analyze(["sojourn.mean", "sojourn.p50", "sojourn.p99", "jobs.mean", "utilization"], options);

    private static QueueModel On(int servers) => (Plain with { Servers = servers }).WithLoad(0.9);
}
