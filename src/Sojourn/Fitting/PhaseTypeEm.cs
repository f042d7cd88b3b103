using System.Runtime.CompilerServices;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Numerics.Simd;

namespace Sojourn.Fitting;

/// <summary>EM for a phase-type law of any structure. A rate that starts at zero stays there.</summary>
internal sealed class PhaseTypeEm(DoublingGrid grid, double[] weights, double[] initial, Matrix rates, Matrix exits) : IEmRun
{
    private readonly ChainSweep sweep = new(grid, 1, initial.Length);

    public double LogLikelihood { get; private set; }

    /// <summary>The dimension of the laws with this many phases.</summary>
    public int Parameters => 2 * initial.Length - 1;

    /// <summary>The best of many chains in series, which can be any acyclic law, and of a known good law with every other move opened a little.</summary>
    public static PhaseTypeEm? Search(Points data, int phases, PhaseTypeLaw? known, int effort, Tournament tournament)
    {
        var grid = new DoublingGrid(data.Values[0], data.Values[^1]);
        var (weights, uniform) = (grid.Weigh(data), tournament.Uniforms(phases));
        PhaseTypeEm InSeries(int number)
        {
            // The slowest phase is first, so that entering later gives a shorter time. Some starts share rates, as an Erlang law does.
            double[] scales = data.Scatter(1 + number % phases, uniform);
            double[] speeds = [.. Enumerable.Range(0, phases).Select(i => (1 + uniform()) / Math.Max(grid.FirstStep, scales[i < scales.Length ? i : (int)(uniform() * scales.Length)])).Order()];
            var exits = Matrix.Create(phases, 1, (i, _) => i == phases - 1 ? speeds[i] : 0);
            var rates = PhaseRates.Balanced(Matrix.Create(phases, phases, (i, j) => j == i + 1 ? speeds[i] : 0), exits);
            return new PhaseTypeEm(grid, weights, [.. speeds.Select(_ => 1.0 / phases)], rates, exits);
        }

        PhaseTypeEm Opened(PhaseTypeLaw law, double share)
        {
            int n = law.Phases;
            double Extra(int i) => -law.Rates[i, i] * share * uniform();
            var exits = Matrix.Create(n, 1, (i, _) => law.Exits[i] + Extra(i));
            var rates = PhaseRates.Balanced(Matrix.Create(n, n, (i, j) => law.Rates[i, j] + Extra(i)), exits);
            return new PhaseTypeEm(grid, weights, [.. law.Initial.Select(p => (1 - share) * p + share / n)], rates, exits);
        }

        PhaseTypeEm[] near = known is null ? [] : [Opened(known, 0.001), Opened(known, 0.03)];
        return tournament.Winner([.. near, .. Enumerable.Range(0, 8 * effort).Select(InSeries)], (60, 2 + effort), (300, (effort + 1) / 2), (1000 * Math.Min(effort, 4), 1));
    }

    public Law ToLaw() => PhaseTypeLaw.Of(initial, rates);

    [MethodImpl(Packs.Hot)]
    public void Step()
    {
        var exitGradient = new Matrix(initial.Length, 1);
        sweep.Forward(initial, rates);
        LogLikelihood = 0;
        for (int index = 0; index < weights.Length; index++)
        {
            if (weights[index] > 0)
            {
                // A value that the chain cannot reach makes this −∞, which ends the run.
                double density = Matrix.Dot(sweep.State(index), exits.Entries);
                LogLikelihood += weights[index] * Math.Log(density);
                Matrix.AddMultiple(sweep.Slope(index), weights[index] / density, exits.Entries);
                Matrix.AddMultiple(exitGradient.Entries, weights[index] / density, sweep.State(index));
            }
        }

        if (double.IsFinite(LogLikelihood))
        {
            PhaseRates.Update(rates, sweep.Backward(), exits, exitGradient, sweep.FastestRate);
            for (int i = 0; i < initial.Length; i++)
            {
                initial[i] = initial[i] * sweep.SlopeAtStart[i] is > PhaseRates.Negligible and var share ? share : 0;
            }
        }
    }
}
