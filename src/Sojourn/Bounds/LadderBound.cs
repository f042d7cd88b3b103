using Sojourn.Exact.Lattice;
using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>The wait of a single-server lattice queue, as a bound. A window too long for the cells allowed is covered by a coarser lattice.</summary>
internal sealed class LadderBound(Ladder ladder, int cells, CancellationToken cancellationToken) : IWaitBound
{
    public Side Side => ladder.Side;

    public string How => "lattice queues solved by FFT";

    public double Mean => ladder.MeanWait;

    public TailCurve Tail(double window) => Tail(window, cells, Side);

    /// <summary>The tail of this lattice queue's own wait, bounded from either side.</summary>
    public TailCurve Tail(double window, int mostCells, Side rounding)
    {
        double stride = Math.Max(1, Math.Ceiling(window / ladder.Step / (mostCells - 2)));
        int count = (int)(window / ladder.Step / stride) + 2;
        return new TailCurve(stride * ladder.Step, ladder.WaitTail(stride, count, rounding, cancellationToken), rounding);
    }
}
