namespace Sojourn;

/// <summary>Assertions on numbers and answers, shared by every test project.</summary>
internal static class Close
{
    // 4.5 standard errors: a correct simulator fails one such check in 150,000.
    private const double StandardErrors = 4.5;

    public static void Relative(double expected, double actual, double tolerance, string? what = null) =>
        Assert.True(
            expected == actual || (double.IsFinite(expected) && Math.Abs(actual - expected) <= tolerance * Math.Abs(expected)),
            $"{what} expected {expected:R} to {tolerance:G2}, got {actual:R}");

    /// <summary>A simulated answer lies within its own noise of the truth.</summary>
    public static void WithinNoise(double expected, Answer simulated, string? what = null)
    {
        double allowed = (simulated.High - simulated.Low) / 2 * StandardErrors / 1.96;
        Assert.True(
            expected == simulated.Value || (double.IsFinite(allowed) && Math.Abs(simulated.Value - expected) <= allowed + 1e-12 * Math.Abs(expected)),
            $"{what} expected {expected:R}, got {simulated}");
    }
}
