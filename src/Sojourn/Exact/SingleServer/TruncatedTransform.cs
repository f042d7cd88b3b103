using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>
/// E[1 − e^(−zS); S &lt; cap], at a cost that hardly grows with the frequency: where the density is a polynomial to rounding, its
/// product with the exponential is integrated exactly (Filon).
/// </summary>
internal sealed class TruncatedTransform(Law law, double cap)
{
    // Half a panel's width in radians: Gauss's rule is exact to rounding up to the first, and Filon's recurrence stable from the second.
    private const double GaussReach = 4, FilonReach = 16;

    private readonly List<SizePanel> panels = SizePanel.Cover(law, 0, Math.Min(cap, SizePanel.Reach(law)));
    private readonly Laws.Atoms atoms = AtomSums.Below(law.Atoms, cap);
    private readonly double mass = law.Cdf(cap), mean = law.MomentBelow(1, cap);

    /// <summary>The cost of a value, in complex exponentials.</summary>
    public double Cost => 2 + atoms.Count + (panels.Count == 0 ? 0 : law.OriginIndex < 2 && !double.IsInteger(law.OriginIndex) ? 300 : 80);

    public Complex Complement(Complex z)
    {
        Complex sum = 0;
        for (int i = 0; i < atoms.Count; i++)
        {
            sum -= atoms.Masses[i] * Elementary.ExpM1(-z * atoms.Values[i]);
        }

        double frequency = z.Magnitude, allowed = 1e-15 * Math.Min(mass, frequency * mean);
        foreach (var panel in panels)
        {
            sum += Over(panel, z, frequency, allowed);
        }

        return sum;
    }

    private static Complex Over(SizePanel panel, Complex z, double frequency, double allowed)
    {
        double[] series = panel.Series;
        if (series[0] == 0 || !(z.Real * panel.From > -800))
        {
            return series[0] == 0 ? 0 : double.NegativeInfinity;
        }

        double angle = frequency * (panel.To - panel.From) / 2, gain = Math.Exp(Math.Clamp(-z.Real * panel.To, 0, 700));
        bool resolved = panel.MeanError * Math.Min(frequency, 1 / panel.To) * gain <= allowed || panel.MeanError <= 1e-15 * series[0] * panel.To;
        if (resolved && z.Real * panel.From > 40)
        {
            return series[0];
        }

        if (resolved && angle >= FilonReach && Math.Abs(series[^1]) + Math.Abs(series[^2]) <= angle * (1e-14 * series[0] + allowed / gain))
        {
            return series[0] - Filon(panel, z);
        }

        if (panel.CanSplit && (!resolved || angle > GaussReach))
        {
            return Over(panel.Halves[0], z, frequency, allowed) + Over(panel.Halves[1], z, frequency, allowed);
        }

        Complex sum = 0;
        for (int j = 0; j < GaussLegendre.Order; j++)
        {
            sum -= panel.Masses[j] * Elementary.ExpM1(-z * panel.Sizes[j]);
        }

        return sum;
    }

    // The Legendre polynomials have spherical Bessel functions for their transforms.
    private static Complex Filon(SizePanel panel, Complex z)
    {
        Complex inverse = 2 / (z * (panel.To - panel.From)), atStart = Complex.Exp(-z * panel.From), atEnd = Complex.Exp(-z * panel.To);
        Complex before = (atStart - atEnd) * inverse / 2, bessel = (before - (atStart + atEnd) / 2) * inverse, sum = panel.Series[0] * before;
        for (int n = 1; n < GaussLegendre.Order; n++)
        {
            sum += panel.Series[n] * bessel;
            (before, bessel) = (bessel, before + (2 * n + 1) * inverse * bessel);
        }

        return sum;
    }
}
