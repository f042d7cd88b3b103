using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>What one method knows about the steady wait from one side.</summary>
internal interface IWaitBound
{
    Side Side { get; }

    /// <summary>The method, in a few words for people.</summary>
    string How { get; }

    double Mean { get; }

    /// <summary>A bound on the whole tail, tabulated to beyond <paramref name="window"/>.</summary>
    TailCurve Tail(double window);
}
