using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Sojourn.Numerics;

/// <summary>The non-negative coefficients of a power series, from its values on a circle just inside its radius of convergence.</summary>
/// <param name="series">The sum at z = e^w and its absolute rounding error, given w. It is not asked near w = 0.</param>
/// <param name="logRadius">ln of the radius of convergence; finite and not negative.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class SeriesInversion(Func<Complex, (Complex Value, double Noise)> series, double logRadius, CancellationToken cancellationToken)
{
    /// <summary>A circle has this many points for each coefficient that is read from it.</summary>
    public const int Oversampling = 8;

    // The circle shrinks the aliases by e^(−damping), and magnifies rounding by the eighth root of that.
    private const double Damping = 28;

    private readonly Dictionary<int, Estimate[]> circles = [];

    public Estimate Coefficient(int index)
    {
        int points = Oversampling * (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(index + 1, 16));
        return (circles.TryGetValue(points, out var coefficients) ? coefficients : circles[points] = OnCircle(points))[index];
    }

    private Estimate[] OnCircle(int points)
    {
        double log = logRadius - Damping / points, rounding = 0;
        log = Math.Abs(log * points) < 2 ? -2.0 / points : log;
        var values = new Complex[points];
        for (int k = 0; k <= points / 2; k++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (value, noise) = series(new Complex(log, 2 * Math.PI * k / points));
            (values[(points - k) % points], values[k]) = (Complex.Conjugate(value) / points, value / points);
            rounding += 2 * (noise + 8 * Elementary.MachineEpsilon * value.Magnitude) / points;
        }

        // The last coefficients are no smaller than the aliases that follow them.
        Fourier.Forward(values, FourierOptions.Matlab);
        double error = rounding + 2 * values[^8..].Max(value => value.Magnitude);
        return [.. values.Take(points / Oversampling).Select((value, n) => Math.Exp(-n * log) * new Estimate(value.Real, error))];
    }
}
