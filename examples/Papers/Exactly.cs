namespace Papers;

/// <summary>Figures by an exact method, or an exception: no table here may rest on a simulation without saying so.</summary>
internal static class Exactly
{
    public static double Exact(this QueueModel queue, Figure figure, double? size = null, double? atTime = null) =>
        queue.Analyze(figure, new AnalysisOptions { Method = Method.Exact, Size = size, AtTime = atTime }).Value;
}
