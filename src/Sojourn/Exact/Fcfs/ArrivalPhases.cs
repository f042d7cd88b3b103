using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// A Markovian arrival process with its D1 factored as Fires × Restarts. An arrival is of a kind that fixes the law of the next
/// phase. Renewal arrivals have a single kind, which is what keeps their matrices small.
/// </summary>
internal sealed class ArrivalPhases
{
    public ArrivalPhases(Arrivals arrivals)
    {
        if (arrivals.Gaps?.AsPhaseType is { } gaps)
        {
            (Moves, Fires, Restarts) = (gaps.Rates, Matrix.Outer(gaps.Exits, [1]), Matrix.Outer([1], gaps.Initial));
            return;
        }

        // Otherwise the kind is the phase that the arrival leads to.
        MarkovianArrivals process = arrivals.AsMarkovian!;
        double[] inflow = Matrix.Ones(process.Phases) * process.D1;
        int[] kinds = [.. Enumerable.Range(0, process.Phases).Where(phase => inflow[phase] > 0)];
        Moves = process.D0;
        Fires = Matrix.Create(Count, kinds.Length, (phase, kind) => process.D1[phase, kinds[kind]]);
        Restarts = Matrix.Create(kinds.Length, Count, (kind, phase) => kinds[kind] == phase ? 1 : 0);
    }

    public int Count => Moves.Rows;

    public int Kinds => Restarts.Rows;

    /// <summary>The rates of moves without an arrival. Its diagonal is not to be used.</summary>
    public Matrix Moves { get; }

    /// <summary>By phase, the rate of each kind of arrival.</summary>
    public Matrix Fires { get; }

    /// <summary>By kind, the law of the phase after the arrival.</summary>
    public Matrix Restarts { get; }
}
