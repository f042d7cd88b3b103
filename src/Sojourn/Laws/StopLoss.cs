using Sojourn.Numerics;

namespace Sojourn.Laws;

/// <summary>What a law holds beyond a point, as a best estimate or as a bound from one side.</summary>
internal static class StopLoss
{
    /// <summary>E (S − x)⁺.</summary>
    public static double Excess(this Law law, double x, Side side = Side.Nearest) =>
        x >= law.Maximum ? 0 : law.MomentAbove(1, x) is var first ? side.Shift(first - x * law.Survival(x), law.Accuracy() * first) : 0;

    /// <summary>E ((S − x)⁺)².</summary>
    public static double SquaredExcess(this Law law, double x, Side side)
    {
        double second = x >= law.Maximum ? 0 : law.MomentAbove(2, x);
        return second is 0 or double.PositiveInfinity ? second : side.Shift(second - 2 * x * law.MomentAbove(1, x) + x * x * law.Survival(x), 4 * law.Accuracy() * second);
    }

    /// <summary>E (S − x)⁺ at evenly spaced points. It is evaluated at one point in 64 or so, and the survival function fills in the rest.</summary>
    public static double[] Excesses(this Law law, double start, double step, int count, Side side, CancellationToken cancellationToken)
    {
        double[] excesses = new double[count];
        for (int first = 0, last = 0; first < count; first = last + 1, last = Math.Min(count - 1, first + first / 64))
        {
            cancellationToken.ThrowIfCancellationRequested();
            excesses[last] = law.Excess(start + last * step, side);
            for (int i = last - 1; i >= first; i--)
            {
                excesses[i] = excesses[i + 1] + step * side.Pad(law.Survival(start + (side == Side.Lower ? i + 1 : i) * step));
            }

            if (excesses[first] == 0)
            {
                break;
            }
        }

        return side.Descending(excesses);
    }

    /// <summary>The relative error allowed for in the law's survival function and partial moments.</summary>
    public static double Accuracy(this Law law) => law.IsDiscrete ? 1e-14 : 1e-10;
}
