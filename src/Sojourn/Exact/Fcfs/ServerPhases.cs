using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>The states of so many busy servers with phase-type service. The servers are alike, so a state is a count for each phase.</summary>
internal sealed class ServerPhases
{
    private readonly PhaseTypeLaw service;
    private readonly List<int[]> states;

    /// <summary>No server is busy.</summary>
    public ServerPhases(PhaseTypeLaw service)
    {
        (this.service, states) = (service, [new int[service.Phases]]);
        (Moves, Starts, Finishes) = (new Matrix(1, 1), new Matrix(0, 1), new Matrix(1, 0));
    }

    /// <summary>One more server is busy.</summary>
    public ServerPhases(ServerPhases fewer)
    {
        (service, states) = (fewer.service, []);
        int phases = service.Phases;

        // Entry (s, p): the state that adds a job in phase p to the state s of the others.
        int[,] withJob = new int[fewer.Count, phases];
        var numbers = new Dictionary<string, int>();
        for (int others = 0; others < fewer.Count; others++)
        {
            for (int phase = 0; phase < phases; phase++)
            {
                int[] counts = [.. fewer.states[others]];
                counts[phase]++;
                string key = string.Join(',', counts);
                if (numbers.TryAdd(key, states.Count))
                {
                    states.Add(counts);
                }

                withJob[others, phase] = numbers[key];
            }
        }

        (Moves, Starts, Finishes) = (new Matrix(Count, Count), new Matrix(fewer.Count, Count), new Matrix(Count, fewer.Count));
        for (int others = 0; others < fewer.Count; others++)
        {
            for (int phase = 0; phase < phases; phase++)
            {
                int state = withJob[others, phase], jobs = states[state][phase];
                Starts[others, state] = service.Initial[phase];
                Finishes[state, others] = jobs * service.Exits[phase];
                for (int next = 0; next < phases; next++)
                {
                    Moves[state, withJob[others, next]] += next == phase ? 0 : jobs * service.Rates[phase, next];
                }
            }
        }
    }

    public int Count => states.Count;

    /// <summary>The rates at which a job changes its phase. The diagonal is zero.</summary>
    public Matrix Moves { get; }

    /// <summary>From each state of one server fewer, the law of the state when another job starts.</summary>
    public Matrix Starts { get; }

    /// <summary>The rates at which a job finishes, into the states of one server fewer.</summary>
    public Matrix Finishes { get; }

    /// <summary>The number of states, without building them.</summary>
    public static double CountFor(int phases, int busy) => Enumerable.Range(1, phases - 1).Aggregate(1.0, (count, i) => count * (busy + i) / i);
}
