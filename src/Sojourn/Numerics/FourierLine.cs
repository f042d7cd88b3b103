using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace Sojourn.Numerics;

/// <summary>
/// The Fourier series whose coefficients are a Laplace transform at a + ikπ/T. At a time t near T it sums to f(t) plus the
/// aliases e^(−2jaT)·f(t + 2jT). The coefficients are kept, so further times cost little.
/// </summary>
/// <param name="transform">The transform at a point, and its absolute rounding error.</param>
/// <param name="halfPeriod">T.</param>
/// <param name="abscissa">a.</param>
internal sealed class FourierLine(Func<Complex, (Complex Value, double Noise)> transform, double halfPeriod, double abscissa)
{
    // At a jump of size m that nobody took out, successive sums differ by m·ln(√2)/π while the error is m/2.
    private const double Caution = 8;

    // Up to here the filter is Euler's, which is best for a smooth function. Beyond, it keeps one shape, so that the error at a kink
    // has an expansion in powers of 1/terms.
    private const int FirstSmoothLevel = 4;

    private static readonly double[]?[] Filters = new double[64][];

    private readonly List<(Complex Value, double Noise)> coefficients = [];

    public double Abscissa => abscissa;

    /// <summary>The part of the last sum's error that is due to rounding.</summary>
    public double Rounding { get; private set; }

    /// <summary>
    /// e^logFactor times the sum at t, with √2 times more terms at each step until it is <paramref name="enough"/>. The error
    /// is judged on the complex sum, whose imaginary part shows a jump at t where the real part would settle on its middle.
    /// </summary>
    public Estimate Sum(double t, double logFactor, double minTerms, double maxTerms, Func<Estimate, bool> enough)
    {
        double scale = Math.Exp(abscissa * t + logFactor) / halfPeriod;
        int level = 0;
        while (TermsAt(level + 3) < minTerms)
        {
            level++;
        }

        List<Complex> terms = [];
        Complex[] previous = [];
        var best = new Estimate(double.NaN, double.PositiveInfinity);
        double rounding = 0;
        double[] changes = [0, double.PositiveInfinity, double.PositiveInfinity];
        for (; ; level++)
        {
            double[] filter = Filters[level] ??= Filter(level);
            Extend(previous.Length == 0 ? (int)Math.Ceiling(TermsAt(level + 1)) : filter.Length);
            for (int k = terms.Count; k < filter.Length; k++)
            {
                // The angle is reduced exactly, or its rounding would grow with k.
                double ratio = t / halfPeriod, turns = k * ratio;
                var ((value, noise), (sin, cos)) = (coefficients[k], double.SinCosPi(Math.FusedMultiplyAdd(k, ratio, -2 * Math.Round(turns / 2))));
                terms.Add(scale * value * (k == 0 ? 0.5 : new Complex(cos, sin)));
                rounding = double.Hypot(rounding, scale * noise);
            }

            var sums = Extrapolate(Filtered(terms, filter), previous, level - FirstSmoothLevel);
            for (int order = 0; order < Math.Min(sums.Length, previous.Length) && TermsAt(level) >= minTerms; order++)
            {
                // Extrapolation takes a kink near t to be at t, and can then agree with itself by chance: three sums must, and more closely.
                double change = (sums[order] - previous[order]).Magnitude;
                double error = Caution * (order == 0 ? change : 4 * Math.Max(change, changes[order] / 2)) + (1 + 4 * order * order) * rounding;
                changes[order] = change;
                best = error < best.Error ? new Estimate(sums[order].Real, error) : best;
            }

            bool settled = double.IsFinite(best.Error) && (enough(best) || best.Error < 3 * rounding);
            if (settled || !Complex.IsFinite(sums[0]) || (previous.Length > 0 && TermsAt(level + 1) > maxTerms))
            {
                Rounding = rounding;
                return best;
            }

            previous = sums;
        }
    }

    // The frequency at which the filter is half open grows by about √2 a level: Euler's is at two thirds of its length, the other's at half.
    private static double TermsAt(int level) => level switch { 0 => 18, 1 => 25, 2 => 35, 3 => 48, _ => 16 * Math.Pow(2, (level + 1) / 2.0) };

    private static double[] Filter(int level)
    {
        double terms = TermsAt(level);
        double[] filter = new double[(int)Math.Ceiling(terms)];
        int averaged = filter.Length * 2 / 3;
        double binomial = Math.ScaleB(1, -averaged), kept = 0;
        for (int k = filter.Length - 1, j = 0; k >= 0; k--, j++)
        {
            kept += binomial;
            binomial *= (double)(averaged - j) / (j + 1);
            filter[k] = level >= FirstSmoothLevel ? SpecialFunctions.Erfc(12 * (k / terms - 0.5)) / 2 : j < averaged ? kept : 1;
        }

        return filter;
    }

    private static Complex Filtered(List<Complex> terms, double[] filter)
    {
        // From the small end, which loses the fewest digits.
        var all = CollectionsMarshal.AsSpan(terms);
        Complex sum = 0;
        for (int k = filter.Length - 1; k >= 0; k--)
        {
            sum += all[k] * filter[k];
        }

        return sum;
    }

    // Richardson: entry n is free of the errors 1/terms to 1/terms^n, which a kink at t leaves.
    private static Complex[] Extrapolate(Complex sum, Complex[] previous, int smoothBefore)
    {
        var sums = new Complex[1 + Math.Clamp(smoothBefore, 0, Math.Min(2, previous.Length))];
        sums[0] = sum;
        for (int n = 1; n < sums.Length; n++)
        {
            sums[n] = sums[n - 1] + (sums[n - 1] - previous[n - 1]) / (Math.Pow(2, n / 2.0) - 1);
        }

        return sums;
    }

    // Highest frequency first, so that a transform that refines a grid as it goes does so once.
    private void Extend(int count)
    {
        var added = new (Complex, double)[Math.Max(0, count - coefficients.Count)];
        for (int i = added.Length - 1; i >= 0; i--)
        {
            added[i] = transform(new Complex(abscissa, (coefficients.Count + i) * Math.PI / halfPeriod));
        }

        coefficients.AddRange(added);
    }
}
