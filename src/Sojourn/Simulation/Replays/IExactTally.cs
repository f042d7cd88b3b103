using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Replays;

/// <summary>A tally that keeps enough to give every statistic exactly. A statistic of no observations is NaN.</summary>
internal interface IExactTally : ITally
{
    double Mean { get; }

    double Variance { get; }

    double Maximum { get; }

    double Tail(double threshold);

    /// <summary>The smallest x with at least this percentage of the weight at or below it.</summary>
    double Percentile(decimal percent);
}
