namespace LimiterExample;

/// <summary>The share rejected, the mean and the p99 of a run, each with a 95% interval for the luck of that run.</summary>
internal static class Measurement
{
    private const int Blocks = 20, Resamples = 400;

    /// <param name="responseTimes">In order of arrival; null for a rejected request.</param>
    public static (double Value, double Low, double High)[] Of(double?[] responseTimes)
    {
        // Neighbours share a backlog, so the bootstrap draws whole stretches of the run and not single requests.
        double?[][] blocks = [.. responseTimes.Chunk(responseTimes.Length / Blocks)];
        var random = new Random(1);
        double[][] resampled = [.. Enumerable.Range(0, Resamples).Select(_ => Figures([.. random.GetItems(blocks, blocks.Length).SelectMany(block => block)]))];
        return [.. Figures(responseTimes).Select((value, figure) =>
        {
            var spread = Law.Empirical(resampled.Select(figures => figures[figure]));
            return (value, spread.Quantile(0.025), spread.Quantile(0.975));
        })];
    }

    private static double[] Figures(double?[] responseTimes)
    {
        double[] served = [.. responseTimes.OfType<double>().Order()];
        double rejected = 1 - (double)served.Length / responseTimes.Length;
        return served.Length == 0 ? [rejected, 0, 0] : [rejected, served.Average(), served[(99 * served.Length + 99) / 100 - 1]];
    }
}
