using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>
/// The exponential rates of a stable queue, all read from the concave h(θ) = θ − λ(E e^(θS) − 1) (Mandjes and Nuyens, 2004).
/// </summary>
/// <param name="growth">λ(E e^(θS) − 1) at θ &gt; 0; infinite where the expectation is.</param>
/// <param name="abscissa">The supremum of the θ at which that is finite.</param>
/// <param name="scale">A typical service time.</param>
internal sealed class TailRates(Func<double, double> growth, double abscissa, double scale)
{
    private double? root;
    private double? summit;

    /// <summary>The decay rate of the work present: the positive root of h, or the abscissa if h has none.</summary>
    public double Root => root ??= abscissa == 0 ? 0 : Math.Min(abscissa, Roots.IncreasingFrom(Excess, Math.Min(0.1 / scale, abscissa / 2)));

    /// <summary>Where h is largest.</summary>
    public double Summit => summit ??= Root is 0 or double.PositiveInfinity ? Root : GoldenSection.Maximum(Height, 0, Root, (_, high) => 1e-10 * high).At;

    /// <summary>The decay rate of a busy period: the largest value of h.</summary>
    public double Busy => ToClear(double.PositiveInfinity);

    /// <summary>The decay rate of the time to clear work whose own tail has this rate, while these jobs keep arriving.</summary>
    public double ToClear(double workRate) => Math.Min(workRate, Summit) is var theta && theta is 0 or double.PositiveInfinity ? theta : Height(theta);

    private double Height(double theta) => theta - growth(theta);

    private double Excess(double theta) => growth(theta) / theta is var ratio && double.IsNaN(ratio) ? double.PositiveInfinity : Math.Log(ratio);
}
