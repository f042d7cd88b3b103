namespace Sojourn.Simulation.Statistics;

/// <summary>Takes the observations of one quantity.</summary>
internal interface ITally
{
    /// <summary>Values with their weights; with no weights, each counts once.</summary>
    void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default);

    /// <summary>Adds to the numerator and the denominator of the mean, for a quantity of which nothing else is asked.</summary>
    void AddTotals(double sum, double weight, int lane = 0);
}
