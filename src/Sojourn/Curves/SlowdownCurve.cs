namespace Sojourn.Curves;

/// <summary>The mean slowdown of a model's jobs against their size.</summary>
internal static class SlowdownCurve
{
    private const long Jobs = 20_000;

    private static readonly double[] SharesLarger = [0.98, 0.9, 0.75, 0.5, 0.3, 0.15, 0.05, 0.01, 0.001];

    public static Curve Of(QueueModel model, QuickRuns runs)
    {
        double[] sizes = [.. SharesLarger.Select(model.Service.UpperQuantile).Where(size => size is > 0 and < double.PositiveInfinity).Distinct()];
        return new(runs.Each(sizes, (size, share) => new CurvePoint(size, share.Ask(model, ["slowdown.mean"], Jobs, size)[0])));
    }
}
