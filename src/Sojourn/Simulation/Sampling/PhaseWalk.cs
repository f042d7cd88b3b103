using System.Runtime.CompilerServices;
using Sojourn.Models;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Sampling;

/// <summary>Walks the chain of a Markovian arrival process from one arrival to the next.</summary>
internal sealed class PhaseWalk
{
    private readonly double[] meanStays;
    private readonly Move[][] moves;
    private readonly Move[] starts;

    public PhaseWalk(MarkovianArrivals arrivals, Draws uniforms)
    {
        Uniforms = uniforms;
        var phases = Enumerable.Range(0, arrivals.Phases);
        meanStays = [.. phases.Select(phase => -1 / arrivals.D0[phase, phase])];
        moves = [.. phases.Select(from => Cumulate(phases.SelectMany(to => new Move[] { new(arrivals.D0[from, to], to, false), new(arrivals.D1[from, to], to, true) })))];
        starts = Cumulate(phases.Select(phase => new Move(arrivals.AfterArrival[phase], phase, false)));
    }

    public Draws Uniforms { get; }

    public int Start() => Choose(starts).To;

    [MethodImpl(Packs.Hot)]
    public double NextGap(ref int phase, Draws unitExponentials)
    {
        for (double gap = 0; ;)
        {
            gap += meanStays[phase] * unitExponentials.Next();
            var move = Choose(moves[phase]);
            phase = move.To;
            if (move.Arrives)
            {
                return gap;
            }
        }
    }

    // The likeliest first, so that the search is short.
    private static Move[] Cumulate(IEnumerable<Move> weighted)
    {
        Move[] possible = [.. weighted.Where(move => move.Weight > 0).OrderByDescending(move => move.Weight)];
        double total = possible.Sum(move => move.Weight), sum = 0;
        return [.. possible.Select((move, i) => move with { Weight = i == possible.Length - 1 ? 1 : (sum += move.Weight) / total })];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Move Choose(Move[] choices)
    {
        double uniform = Uniforms.Next();
        int i = 0;
        while (uniform > choices[i].Weight)
        {
            i++;
        }

        return choices[i];
    }

    private readonly record struct Move(double Weight, int To, bool Arrives);
}
