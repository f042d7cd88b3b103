namespace LimiterExample;

/// <summary>One request as the server saw it, in seconds.</summary>
/// <param name="Arrival">When it reached the limiter.</param>
/// <param name="Asked">The work that it asked for.</param>
/// <param name="Held">How long the handler ran; null if it was rejected.</param>
/// <param name="Elapsed">Its whole time in the server.</param>
internal sealed record Visit(double Arrival, double Asked, double? Held, double Elapsed)
{
    /// <summary>Its service time. A replay may admit what the server rejected, so such a request has the work that it asked for.</summary>
    public double Duration => Held ?? Asked;

    public double? ResponseTime => Held is null ? null : Elapsed;

    public static void WriteCsv(TextWriter log, IReadOnlyList<Visit> visits)
    {
        log.WriteLine("arrival_s,duration_ms,outcome");
        foreach (var visit in visits)
        {
            log.WriteLine($"{visit.Arrival - visits[0].Arrival:F6},{1000 * visit.Duration:F3},{(visit.Held is null ? "rejected" : "served")}");
        }
    }
}
