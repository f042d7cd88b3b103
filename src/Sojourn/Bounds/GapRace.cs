using System.Numerics.Tensors;
using Sojourn.Exact.Lattice;
using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>Bounds the chance that an amount of work, without atoms, lasts longer than a number of gaps.</summary>
internal static class GapRace
{
    /// <summary>Also returns about how much of the chance lies beyond the table, where the tail is only known not to rise.</summary>
    public static (double Chance, double Unknown) Outlasts(TailCurve work, Law gaps, double count, CancellationToken cancellationToken)
    {
        var (side, tail) = (work.Side, work.Values);
        double floor = side == Side.Upper ? tail[^1] : 0;
        double[] above = [.. tail.Select(value => value - floor)];
        (double Chance, double Unknown) Against(double[] masses) =>
            (side.Pad(floor + TensorPrimitives.Dot<double>(masses, above)) is var chance && chance < 1 ? chance : side == Side.Upper ? 1 : 0,
            tail[^1] * Math.Max(0, 1 - TensorPrimitives.Sum<double>(masses)));

        var spread = Against(ByVariance(work, gaps, count));
        if (count > 1e9 || (work.Step > gaps.Mean && double.IsFinite(gaps.Variance) && count > 1e4))
        {
            return spread;
        }

        double[] gap = new LatticeLaw(gaps, work.Step, tail.Length, side.Opposite(), cancellationToken).Masses;
        var summed = Against(Series.Power(gap, (long)count, Series.Levelling(tail), side));
        return summed.Chance <= spread.Chance == (side == Side.Upper) ? summed : spread;
    }

    // Rounding each gap is no use on a lattice coarser than the gaps, but then they are many, and Cantelli's inequality holds their sum close to its mean.
    private static double[] ByVariance(TailCurve work, Law gaps, double count)
    {
        double mean = work.Side.Opposite().Pad(count * gaps.Mean, 1e-13), variance = count * (Side.Upper.Pad(gaps.Variance) + 1e-14 * gaps.Mean * gaps.Mean);
        double Reached(double distance) => distance > 0 ? distance * distance / (variance + distance * distance) : 0;
        double Beyond(int k) => work.Side == Side.Upper ? Side.Lower.Pad(Reached(mean - (k + 1) * work.Step), 1e-15) : 1 - Side.Lower.Pad(Reached(k * work.Step - mean), 1e-15);
        return LatticeLaw.MassesOf(work.Side.Opposite().Descending([.. Enumerable.Range(0, work.Values.Length).Select(Beyond)]));
    }
}
