using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Lattice;

/// <summary>A law rounded up or down to whole steps. Its first values are tabulated, and the law itself speaks for the rest.</summary>
internal sealed class LatticeLaw
{
    /// <summary>With <see cref="Side.Nearest"/> the law must lie on the lattice already.</summary>
    public LatticeLaw(Law law, double step, int count, Side side, CancellationToken cancellationToken)
    {
        (Law, Step, Side, Tail) = (law, step, side, new double[count]);

        // An atom that misses a lattice point only by rounding is on it.
        double stretch = law.Atoms.Count == 0 ? 1 : side == Side.Lower ? 1 - CommonUnit.Tie : 1 + CommonUnit.Tie;
        double minimum = law.Minimum, accuracy = law.Accuracy();
        for (int k = 0; k < count && (k == 0 || Tail[k - 1] > 0); k++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double x = (side == Side.Lower ? k + 1 : k) * step * stretch;
            Tail[k] = x < minimum ? 1 : Math.Min(1, side.Pad(law.Survival(x), accuracy));
        }

        Masses = MassesOf(side.Descending(Tail));
    }

    public Law Law { get; }

    public double Step { get; }

    public Side Side { get; }

    /// <summary>P(X > k).</summary>
    public double[] Tail { get; }

    /// <summary>P(X = k).</summary>
    public double[] Masses { get; }

    public int Count => Tail.Length;

    /// <summary>The mass beyond the table.</summary>
    public double Overflow => Tail[^1];

    /// <summary>E (X − k)⁺ in steps, bounded on the side of the rounding.</summary>
    public double[] Excesses => field ??= SumTail();

    public static double[] MassesOf(double[] tail)
    {
        double[] masses = new double[tail.Length];
        for (int k = 0; k < tail.Length; k++)
        {
            masses[k] = (k == 0 ? 1 : tail[k - 1]) - tail[k];
        }

        return masses;
    }

    private double[] SumTail()
    {
        double beyond = Overflow == 0 ? 0 : Law.Excess((Side == Side.Lower ? Count + 1 : Count - 1) * Step, Side) / Step;
        double[] sums = CompensatedSum.FromEnd(Tail, beyond);
        foreach (ref double sum in sums.AsSpan())
        {
            sum = Side.Pad(sum, 1e-15);
        }

        return sums;
    }
}
