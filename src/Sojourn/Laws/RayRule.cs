using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sojourn.Laws;

/// <summary>
/// 1 − E e^(−sS) off the real axis, for Re s ≥ 0, by a trapezoid rule in ln x that is laid once along a ray below the real
/// axis. Only the few nodes with |s·x| near 1 need an exponential: the rest are summed beforehand.
/// </summary>
internal sealed class RayRule
{
    private const int Powers = 13;
    private const double SeriesRadius = 0.3;

    private readonly Complex direction;
    private readonly double[] radii;
    private readonly Complex[] weights;

    // Entry j: the weights from node j on. Row j: the sums of weight × (r/r_j)^k over the nodes up to j, for k from 1.
    private readonly Complex[] weightFrom;
    private readonly Complex[,] powerSums;

    /// <param name="logDensity">ln of the density of w = ln(S/scale). It must stay moderate for |Im w| up to twice the turn.</param>
    /// <param name="scale">The unit of S.</param>
    /// <param name="from">The w below which there is no mass to speak of.</param>
    /// <param name="to">The same above.</param>
    /// <param name="turn">The angle of the ray; at most π/4 is used.</param>
    public RayRule(Func<Complex, Complex> logDensity, double scale, double from, double to, double turn)
    {
        // The integrand is analytic within the turn on either side of the ray, so the rule errs by e^(−2π·turn/step).
        turn = Math.Min(turn, Math.PI / 4);
        double step = 2 * Math.PI * turn / 44;
        int first = (int)Math.Floor(from / step), count = (int)Math.Ceiling(to / step) - first + 1;
        direction = Complex.FromPolarCoordinates(1, -turn);
        (radii, weights, weightFrom, powerSums) = (new double[count], new Complex[count], new Complex[count + 1], new Complex[count, Powers]);
        double[] shrink = [.. Enumerable.Range(1, Powers).Select(k => Math.Exp(-k * step))];
        for (int j = 0; j < count; j++)
        {
            radii[j] = scale * Math.Exp((first + j) * step);
            weights[j] = step * Complex.Exp(logDensity(new Complex((first + j) * step, -turn)));
            for (int k = 0; k < Powers; k++)
            {
                powerSums[j, k] = weights[j] + (j > 0 ? shrink[k] * powerSums[j - 1, k] : 0);
            }
        }

        for (int j = count - 1; j >= 0; j--)
        {
            weightFrom[j] = weightFrom[j + 1] + weights[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Complement(Complex s)
    {
        if (s.Imaginary < 0)
        {
            return Complex.Conjugate(Complement(Complex.Conjugate(s)));
        }

        var along = s * direction;
        int next = Array.BinarySearch(radii, SeriesRadius / along.Magnitude) is var found && found >= 0 ? found : ~found;
        Complex sum = 0;
        for (int k = Powers; k > 0 && next > 0; k--)
        {
            sum = (powerSums[next - 1, k - 1] - sum) * along * (radii[next - 1] / k);
        }

        for (; next < radii.Length && along.Real * radii[next] < 38; next++)
        {
            var (sin, cos) = Math.SinCos(along.Imaginary * radii[next]);
            double size = Math.Exp(-along.Real * radii[next]);
            sum += weights[next] * new Complex(1 - size * cos, size * sin);
        }

        return sum + weightFrom[next];
    }
}
