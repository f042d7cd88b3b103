using System.Collections.Concurrent;
using System.Numerics;

namespace Sojourn.Numerics;

/// <summary>
/// Inverts a costly Laplace transform at many points. All t between two powers of 2 share one Fourier series on a vertical line.
/// A smooth filter as wide as the series takes the place of Euler summation, so a kink disturbs only its own neighbourhood,
/// which shrinks as terms are added. Jumps must be taken out first.
/// </summary>
/// <remarks>
/// Unlike <see cref="Inversion"/> it takes a function of either sign, and leaves the aliases and the tilt to the caller. Its sum
/// is plainer than that of <see cref="FourierLine"/>, and about twice as fast where a quadrature asks for thousands of points.
/// </remarks>
/// <param name="transform">F(s) = ∫ e^(−st) f(t) dt, and its absolute error.</param>
/// <param name="damping">The caller adds the aliasing error: e^(−damping) × e^(tilt·p) f(t + p), for a period p of 2t to 4t.</param>
/// <param name="mostTerms">The limit on the length of a series.</param>
/// <param name="tilt">Moves the line to the left by this much.</param>
internal sealed class BandedInversion(Func<Complex, (Complex Value, double Error)> transform, double damping, int mostTerms, double tilt = 0)
{
    private const int FewestTerms = 128;

    private static readonly ConcurrentDictionary<int, double[]> Filters = new();

    private readonly Dictionary<int, List<(Complex Value, double Error)>> bands = [];

    /// <summary>The number of terms summed so far, for callers with a limit on work.</summary>
    public long Work { get; private set; }

    /// <summary>f(t), to within <paramref name="tolerance"/> × (|f(t)| + <paramref name="beside"/>) if the terms allow.</summary>
    /// <param name="t">A positive point.</param>
    /// <param name="tolerance">The relative error to aim for.</param>
    /// <param name="beside">The size of what f is to be added to.</param>
    /// <param name="finestDetail">The width of the narrowest feature that a short series could overlook.</param>
    public Estimate At(double t, double tolerance, double beside, double finestDetail = double.PositiveInfinity)
    {
        int band = Math.ILogB(Math.BitDecrement(t)) + 1, terms = FewestTerms;
        double halfPeriod = Math.ScaleB(1, band), line = damping / (2 * halfPeriod) - tilt, scale = Math.Exp(line * t) / halfPeriod;
        if (!bands.TryGetValue(band, out var values))
        {
            bands[band] = values = [];
        }

        while (terms < 4 * halfPeriod / finestDetail && 2 * terms <= mostTerms)
        {
            terms *= 2;
        }

        for (; ; terms *= 2)
        {
            while (values.Count < terms)
            {
                values.Add(transform(new Complex(line, values.Count * Math.PI / halfPeriod)));
            }

            Work += terms;
            var (sum, change, noise) = Sum(values, terms, t / halfPeriod);
            if (scale * change <= tolerance * (scale * Math.Abs(sum) + beside) || change <= noise || 2 * terms > mostTerms)
            {
                return scale * new Estimate(sum, change + noise);
            }
        }
    }

    private static double[] Filter(int terms) => Filters.GetOrAdd(terms, count => [.. Enumerable.Range(0, count).Select(k => Gaussian.Survival(16 * ((double)k / count - 0.5)))]);

    // Two shorter series check the sum, since one alone could agree by chance.
    private static (double Sum, double Change, double Noise) Sum(List<(Complex Value, double Error)> values, int terms, double position)
    {
        double[] full = Filter(terms), most = Filter(terms * 23 / 32), half = Filter(terms / 2);
        double sum = 0, mostSum = 0, halfSum = 0, noise = 0;
        Complex turn = new(double.CosPi(position), double.SinPi(position)), phase = 1;
        for (int k = 0; k < terms; k++, phase *= turn)
        {
            phase = k % 16 == 0 ? new Complex(double.CosPi(k * position), double.SinPi(k * position)) : phase;
            var (value, error) = values[k];
            double term = (k == 0 ? 0.5 : 1) * (value.Real * phase.Real - value.Imaginary * phase.Imaginary);
            sum += full[k] * term;
            mostSum += k < most.Length ? most[k] * term : 0;
            halfSum += k < half.Length ? half[k] * term : 0;
            noise += full[k] * error * error;
        }

        return (sum, 2 * Math.Max(Math.Abs(sum - mostSum), Math.Abs(sum - halfSum)), Math.Sqrt(noise));
    }
}
