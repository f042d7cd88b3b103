using Sojourn.Exact.Lattice;
using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>The tail P(X > k steps), for the first k, of a lattice variable that is stochastically above or below some other.</summary>
internal sealed record TailCurve(double Step, double[] Values, Side Side)
{
    public double Length => Values.Length * Step;

    /// <summary>From a bound on the tail at any point.</summary>
    public static TailCurve Sample(Func<double, double> tail, double window, int cells, Side side)
    {
        double step = window / (cells - 1);
        return new(step, side.Descending([.. Enumerable.Range(side == Side.Lower ? 1 : 0, cells).Select(k => Math.Min(1, tail(k * step)))]), side);
    }

    public static TailCurve Of(LatticeLaw law) => new(law.Step, law.Tail, law.Side);

    public double At(double x) => x < 0 ? 1 : Math.Min(1, AtStep(CommonUnit.Floor(x, Step)));

    /// <summary>The first point at which the tail is down to a level, if the table has one.</summary>
    public double? Reaching(double level) => Array.FindIndex(Values, tail => tail <= level * (1 + CommonUnit.Tie)) is >= 0 and var k ? k * Step : null;

    /// <summary>The same bound over another window, on a lattice that is coarser if it must be.</summary>
    public TailCurve Over(double window, int mostCells)
    {
        double stride = Math.Max(1, Math.Ceiling(window / Step / mostCells));
        return new(stride * Step, [.. Enumerable.Range(0, (int)(window / Step / stride) + 2).Select(k => AtStep(k * stride + (Side == Side.Lower ? stride - 1 : 0)))], Side);
    }

    /// <summary>The bound after adding an independent variable, whose tail on the same lattice is bounded from the same side.</summary>
    public TailCurve Plus(double[] otherTail)
    {
        double[] sum = Series.Multiply(LatticeLaw.MassesOf(otherTail), Values, Side, Series.Levelling(Values));
        for (int k = 0; k < sum.Length; k++)
        {
            // A sum exceeds k at least as often as either part, and is zero where the product has only rounding to show.
            sum[k] = Math.Clamp(Values[0] == 0 ? otherTail[k] : Side.Pad(sum[k] + otherTail[k], 1e-15), Math.Min(1, Math.Max(Values[k], otherTail[k])), 1);
        }

        return this with { Values = Side.Descending(sum) };
    }

    public TailCurve Plus(Law law, CancellationToken cancellationToken) => Plus(new LatticeLaw(law, Step, Values.Length, Side, cancellationToken).Tail);

    private double AtStep(double k) => k < Values.Length ? Values[(int)k] : Side == Side.Upper ? Values[^1] : 0;
}
