namespace Sojourn.Exact.SingleServer;

/// <summary>The service law as a job of one size sees it. A load of order k is λ·E[S^k; S &lt; Size].</summary>
/// <param name="Size">The job's size.</param>
/// <param name="TieRate">The arrival rate of jobs of just this size.</param>
/// <param name="LargerRate">The arrival rate of larger jobs.</param>
/// <param name="Load">The load of the smaller jobs.</param>
/// <param name="Load2">Their load of order 2.</param>
/// <param name="Load3">Their load of order 3.</param>
/// <param name="Preemptions">The delay from jobs that are smaller than what is left of this one, as it is served.</param>
internal readonly record struct SizeState(double Size, double TieRate, double LargerRate, double Load, double Load2, double Load3, (double Mean, double Variance) Preemptions)
{
    /// <summary>The loads of min(S, Size), counting the larger jobs at a rate.</summary>
    public (double Load, double Load2, double Load3) Capped(double largerRate) =>
        (TieRate + largerRate) * Size is var load ? (Load + load, Load2 + load * Size, Load3 + load * Size * Size) : default;

    /// <summary>The wait under FB: the work present and this job's are cleared in the queue with service min(S, Size).</summary>
    public (double Mean, double Variance) FbWait()
    {
        var (load, load2, load3) = Capped(LargerRate);
        return WaitParts.Cleared(WaitParts.Ahead(load2, load3, load, load2), load, load2).Plus(WaitParts.Interruptions((Size, 0), load, load2));
    }

    /// <summary>The wait under SRPT (Schrage and Miller), where larger jobs block only once they are down to this size.</summary>
    public (double Mean, double Variance) SrptWait(double unservedRate)
    {
        var (_, load2, load3) = Capped(LargerRate - unservedRate);
        return UntilStart(load2, load3).Plus(Preemptions);
    }

    /// <summary>The wait for a first service. Jobs of the same size that are there go first; those that come later do not.</summary>
    public (double Mean, double Variance) UntilStart(double blockingLoad2, double blockingLoad3)
    {
        var (load, load2, _) = Capped(0);
        return WaitParts.Cleared(WaitParts.Ahead(blockingLoad2, blockingLoad3, load, load2), Load, Load2);
    }
}
