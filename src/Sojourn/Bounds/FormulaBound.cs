using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>A bound on the wait that is given by formulas for its mean and for its tail at any point.</summary>
internal sealed class FormulaBound(Side side, string how, Func<double> mean, Func<double, double> tail, int cells = 1 << 14) : IWaitBound
{
    public Side Side => side;

    public string How => how;

    public double Mean => mean();

    public TailCurve Tail(double window) => TailCurve.Sample(tail, window, cells, side);
}
