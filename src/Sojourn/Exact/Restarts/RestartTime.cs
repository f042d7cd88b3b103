using Sojourn.Models;

namespace Sojourn.Exact.Restarts;

/// <summary>A random time in a queue with Poisson arrivals: the sojourn or wait of a job, perhaps of a given size, or a busy period.</summary>
internal sealed record RestartTime(RestartTree Tree, Quantity Quantity, double? Size)
{
    public Law Service => Tree.Attempts.Service;

    public Batch Batch => Tree.Batch;

    /// <summary>The arrival rate of batches.</summary>
    public double Rate => 1 / Tree.Attempts.Gaps.Mean;

    /// <summary>The time is never shorter than this.</summary>
    public double Least => Quantity == Quantity.Wait ? 0 : Size is not { } size ? Service.Minimum : Tree.Redraws ? Math.Min(size, 2 * Service.Minimum) : size;

    public double MassAtInfinity => Tree.Stuck == 0 ? 0 : Quantity == Quantity.Busy ? Tree.BatchStuck : Math.Max(0, 1 - Tree.Finish(Size).Value);
}
