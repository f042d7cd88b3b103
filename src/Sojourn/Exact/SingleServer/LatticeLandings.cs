using System.Numerics.Tensors;
using MathNet.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>For each d, the probability that the arrivals in a time of work + d bring exactly d, where sizes are multiples of one unit.</summary>
internal sealed class LatticeLandings(Atoms sizes, double unit, int cells)
{
    private const int MostCells = 100_000;

    private readonly int[] strides = [.. sizes.Values.Select(size => (int)Math.Round(size / unit))];

    /// <summary>The work, in multiplications.</summary>
    public double Steps => (sizes.Count + 4) * (cells / 2.0) * cells / strides[0];

    /// <summary>For positive sizes and delays up to a limit; null without a lattice that is coarse enough.</summary>
    public static LatticeLandings? For(Atoms sizes, double limit) =>
        sizes.Count > 1 && CommonUnit.Of(sizes.Values, MostCells) is { } unit && limit / unit < MostCells ? new(sizes, unit, (int)(limit / unit) + 1) : null;

    /// <summary>The sums of sizes fit in a table, so they need no sorting.</summary>
    /// <param name="work">The work to clear.</param>
    /// <param name="rate">The rate of arrivals.</param>
    /// <param name="other">The probability that an arrival brings work that is none of the sizes.</param>
    public Atoms Atoms(double work, double rate, double other)
    {
        double total = sizes.Masses.Sum();
        double[] delays = [.. Enumerable.Range(0, cells).Select(cell => cell * unit)], logMeans = [.. delays.Select(delay => Math.Log(rate * total * (work + delay)))];
        double[] masses = new double[cells], sums = new double[cells], next = new double[cells];
        sums[0] = 1;
        for (int count = 0, first = 0; first < cells; count++, first += strides[0], (sums, next) = (next, sums))
        {
            double logFactorial = SpecialFunctions.FactorialLn(count);
            for (int cell = first; cell < cells; cell++)
            {
                // Numbers near underflow are slow, and count for nothing.
                sums[cell] = sums[cell] > 1e-290 ? sums[cell] : 0;
                double logChance = count * logMeans[cell] - rate * (total + other) * (work + delays[cell]) - logFactorial;
                masses[cell] += sums[cell] > 0 && logChance > -700 ? sums[cell] * Math.Exp(logChance) : 0;
            }

            Array.Clear(next);
            for (int i = 0; i < strides.Length && first + strides[i] < cells; i++)
            {
                var shifted = next.AsSpan(first + strides[i]);
                TensorPrimitives.MultiplyAdd(sums.AsSpan(first, shifted.Length), sizes.Masses[i] / total, shifted, shifted);
            }
        }

        return Laws.Atoms.Merge(delays, masses);
    }
}
