using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>A wait of zero: a lower bound always, and an upper one if every job is done before its server is needed again.</summary>
internal sealed class NoWait(Side side, Law service) : IWaitBound
{
    private const int Cells = 1 << 14;

    private readonly double? unit = CommonUnit.Of(service.Atoms.Values, Cells);

    public Side Side => side;

    public string How => "a queue in which no job waits";

    public double Mean => 0;

    // The step divides the service times where it can, so that adding one rounds nothing.
    public TailCurve Tail(double window)
    {
        double step = window / Cells;
        step = unit > step ? unit.Value / Math.Ceiling(unit.Value / step) : step;
        return new TailCurve(step, new double[(int)(window / step) + 2], side);
    }
}
