namespace Sojourn.Exact.SingleServer;

/// <summary>The means and variances of the pieces that every wait in M/G/1 is made of. A load of order k is λ·E Y^k.</summary>
internal static class WaitParts
{
    /// <summary>The work that an arrival must let pass: what is left of the job that blocks it, and the jobs that wait ahead of it.</summary>
    public static (double Mean, double Variance) Ahead(double blockingLoad2, double blockingLoad3, double waitingLoad, double waitingLoad2)
    {
        double spare = 1 - waitingLoad, mean = blockingLoad2 / (2 * spare);
        return (mean, double.IsFinite(blockingLoad3) ? blockingLoad3 / (3 * spare) + mean * (waitingLoad2 / spare - mean) : double.PositiveInfinity);
    }

    /// <summary>The time to clear some work and all that overtakes meanwhile.</summary>
    public static (double Mean, double Variance) Cleared((double Mean, double Variance) work, double load, double load2) =>
        (work.Mean / (1 - load), (work.Variance + (work.Mean > 0 ? work.Mean * load2 / (1 - load) : 0)) / ((1 - load) * (1 - load)));

    /// <summary>The delay that arrivals add to some work.</summary>
    public static (double Mean, double Variance) Interruptions((double Mean, double Variance) work, double load, double load2) =>
        (work.Mean * load / (1 - load), Cleared((work.Mean, work.Variance * load * load), load, load2).Variance);

    public static (double Mean, double Variance) Plus(this (double Mean, double Variance) first, (double Mean, double Variance) second) =>
        (first.Mean + second.Mean, first.Variance + second.Variance);
}
