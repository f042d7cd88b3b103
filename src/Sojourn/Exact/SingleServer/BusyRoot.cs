using System.Numerics;
using System.Runtime.CompilerServices;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>
/// Solves Takács's equation y = λ(1 − E e^(−(s + y)S)). The delay that later arrivals add to the clearing of work w then has
/// the transform e^(−w·y). It remembers the slope of its last solve, which suits a next one nearby.
/// </summary>
internal sealed class BusyRoot
{
    private const int MaxSteps = 200, MaxTries = 4;

    /// <summary>The derivative of the inflow at the last root.</summary>
    public Complex Slope { get; private set; }

    /// <summary>y, or NaN if the search fails.</summary>
    /// <param name="inflow">λ(1 − E e^(−zS)).</param>
    /// <param name="s">The argument of the transform.</param>
    /// <param name="guess">Where to start.</param>
    /// <param name="floor">To the right of this real part of s + y the iteration is a contraction, so there is no other root.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Solve(Func<Complex, Complex> inflow, Complex s, Complex guess, double floor)
    {
        var y = (s + guess).Real > floor ? guess : new Complex(Math.Max(0, floor - s.Real), 0);
        var image = inflow(s + y);
        for (int step = 0; step < MaxSteps && Complex.IsFinite(image); step++)
        {
            var jump = (image - y) / (1 - Slope);

            // At a high frequency the rounding of s + y is what limits the residual.
            double residual = Size(image - y), noise = Elementary.MachineEpsilon * (Size(image) + Size(s + y) * (step < 12 ? Math.Min(1, Size(Slope)) / 8 : 0.005));

            // A transform by quadrature is noisier, above all to the left of the imaginary axis, where it cancels.
            if (residual <= (step < 12 ? 8 * noise : 1000 * (noise + Elementary.MachineEpsilon * Math.Max(0, -s.Real - y.Real))))
            {
                return y + jump;
            }

            // The secant step is shortened until it does better. Failing that, a plain iteration always does.
            Complex next = y, nextImage = image;
            for (int tries = 0; tries <= MaxTries && !(Size(nextImage - next) < residual); tries++, jump /= 2)
            {
                next = tries < MaxTries ? y + jump : image;
                nextImage = tries == MaxTries || (s + next).Real >= floor ? inflow(s + next) : Complex.NaN;
            }

            if (Size(next - y) > 1e5 * noise)
            {
                Slope = (nextImage - image) / (next - y);
            }

            (y, image) = (next, nextImage);
        }

        Slope = 0;
        return Complex.NaN;
    }

    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
}
