using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>Whether a queue without a capacity survives its restarts.</summary>
internal static class RestartStability
{
    public static Stability Of(QueueModel model) => new(null, "no theorem says whether this queue survives its restarts");
}
