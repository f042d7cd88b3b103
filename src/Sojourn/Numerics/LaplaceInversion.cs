using System.Numerics;

namespace Sojourn.Numerics;

/// <summary>Inverts a Laplace transform on a vertical line, with Euler summation (Abate and Whitt, 1995).</summary>
internal static class LaplaceInversion
{
    private const int AveragedTerms = 16;

    /// <summary>
    /// f(t), given F(s) = ∫ e^(−st) f(t) dt. The error is about 1e-10 × e^(−tilt·t) times the size of e^(tilt·t) f, so for a
    /// deep tail pass its decay rate as <paramref name="tilt"/>; F is then asked at points with Re s &gt; −tilt. The estimate
    /// holds where f is smooth near t; take atoms and kinks out first.
    /// </summary>
    public static Estimate Invert(Func<Complex, Complex> transform, double t, double tilt = 0, double tolerance = 1e-9, int maxTerms = 2000)
    {
        // Two lines: the first bounds the second's aliasing error, which falls as e^(−damping).
        var rough = OnLine(transform, t, tilt, 19, tolerance, maxTerms);
        var fine = OnLine(transform, t, tilt, 23, tolerance, maxTerms);
        return Math.Exp(-tilt * t) * new Estimate(fine.Value, fine.Error + Math.Abs(fine.Value - rough.Value));
    }

    private static Estimate OnLine(Func<Complex, Complex> transform, double t, double tilt, double damping, double tolerance, int maxTerms)
    {
        double scale = Math.Exp(damping / 2) / t;
        List<double> partialSums = [];
        double sum = 0, mass = 0, previous = double.NaN;
        for (int terms = 12; ; terms += terms / 2)
        {
            for (int k = partialSums.Count; k <= terms + AveragedTerms; k++)
            {
                var value = transform(new Complex(damping / (2 * t) - tilt, k * Math.PI / t));
                sum += (k == 0 ? 0.5 : k % 2 == 0 ? 1 : -1) * scale * value.Real;
                mass += scale * Math.Abs(value.Real);
                partialSums.Add(sum);
            }

            double average = 0, weight = Math.ScaleB(1, -AveragedTerms);
            for (int j = 0; j <= AveragedTerms; j++)
            {
                average += weight * partialSums[terms + j];
                weight *= (double)(AveragedTerms - j) / (j + 1);
            }

            double change = Math.Abs(average - previous), rounding = Elementary.MachineEpsilon * mass;
            if (change <= tolerance * Math.Abs(average) + rounding || terms >= maxTerms || double.IsNaN(average))
            {
                return new Estimate(average, change + rounding);
            }

            previous = average;
        }
    }
}
