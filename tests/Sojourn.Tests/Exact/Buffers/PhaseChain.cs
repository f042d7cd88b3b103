using Sojourn.Numerics;

namespace Sojourn.Tests.Exact.Buffers;

/// <summary>M^X/PH/1/K without preemption as a plain Markov chain on (jobs, phase), to check the recursions against.</summary>
internal sealed class PhaseChain(QueueModel model, int capacity)
{
    private readonly Sojourn.Laws.PhaseTypeLaw service = model.Service.AsPhaseType!;

    private int States => 1 + capacity * service.Phases;

    /// <summary>Entry n is the share of time with n jobs present.</summary>
    public double[] Present()
    {
        double[] shares = Rates(keepsOverflows: true).Stationary();
        return [shares[0], .. shares[1..].Chunk(service.Phases).Select(level => level.Sum())];
    }

    /// <summary>Entry k is the probability that a period which starts with k jobs passes the capacity.</summary>
    public double[] Overflows()
    {
        var rates = Rates(keepsOverflows: false);
        double[] passing = [.. Enumerable.Range(0, States - 1).Select(i => model.Arrivals.Rate * model.Batch.Survival(capacity - 1 - i / service.Phases))];
        var flows = Matrix.Create(States - 1, States - 1, (i, j) => rates[i + 1, j + 1]);
        double[] chances = LinearSystems.SolveWithLeaks(flows, [.. passing.Select((rate, i) => rate + rates[i + 1, 0])], Matrix.Outer(passing, [1])).Entries.ToArray();
        return [0, .. chances.Chunk(service.Phases).Select(level => Matrix.Dot(service.Initial, level))];
    }

    // Off the diagonal only.
    private Matrix Rates(bool keepsOverflows) => Matrix.Create(States, States, (from, to) =>
    {
        var (jobs, phase) = Math.DivRem(from - 1 + service.Phases, service.Phases);
        var (next, nextPhase) = Math.DivRem(to - 1 + service.Phases, service.Phases);
        double joining = next == capacity && keepsOverflows ? model.Batch.Survival(next - jobs - 1) : model.Batch.Probability(next - jobs);
        return from == to ? 0
            : next > jobs ? model.Arrivals.Rate * joining * (jobs == 0 ? service.Initial[nextPhase] : phase == nextPhase ? 1 : 0)
            : next == jobs ? service.Rates[phase, nextPhase]
            : next == jobs - 1 ? service.Exits[phase] * (next == 0 ? 1 : service.Initial[nextPhase]) : 0;
    });
}
