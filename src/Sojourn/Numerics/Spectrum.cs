using System.Numerics;
using System.Numerics.Tensors;

namespace Sojourn.Numerics;

/// <summary>
/// A real power series sampled around the circle of radius e^tilt, with a running bound on the rounding error. Operations
/// work in place. Aliasing is the caller's to bound.
/// </summary>
internal sealed class Spectrum
{
    private const double Rounding = 8 * Elementary.MachineEpsilon;

    private readonly Fft fft;
    private readonly double[] real;
    private readonly double[] imaginary;

    // Bounds the root mean square of the errors, which by Parseval is the 2-norm of the error in the coefficients.
    private double error;

    /// <summary>The coefficients must not be negative. Those past the size of the transform wrap around.</summary>
    public Spectrum(Fft fft, ReadOnlySpan<double> coefficients, double tilt)
    {
        (this.fft, real, imaginary) = (fft, new double[fft.Size], new double[fft.Size]);
        double[] powers = Series.Powers(tilt, coefficients.Length);
        CompensatedSum total = default;
        for (int k = 0; k < coefficients.Length; k++)
        {
            real[k & (fft.Size - 1)] += coefficients[k] * powers[k];
            total.Add(coefficients[k] * powers[k]);
        }

        double relative = fft.RelativeError + Rounding;
        (Peak, error) = (total.Value * (1 + 2 * relative), relative * Norm(real));
        fft.Forward(real, imaginary);
    }

    /// <summary>Bounds the modulus of every sample, true or computed.</summary>
    public double Peak { get; private set; }

    private double RootMeanSquare => double.Hypot(Norm(real), Norm(imaginary)) / Math.Sqrt(fft.Size);

    /// <summary>Replaces z by 1/z, and so the tilt by its negative.</summary>
    public Spectrum Reverse()
    {
        TensorPrimitives.Negate(imaginary, imaginary);
        return this;
    }

    public Spectrum Times(Spectrum other)
    {
        for (int i = 0; i < real.Length; i++)
        {
            (real[i], imaginary[i]) = (real[i] * other.real[i] - imaginary[i] * other.imaginary[i], real[i] * other.imaginary[i] + imaginary[i] * other.real[i]);
        }

        (error, Peak) = (error * other.Peak + other.error * Peak + Rounding * RootMeanSquare, Peak * other.Peak * (1 + Rounding));
        return this;
    }

    /// <summary>Applies a function whose own Taylor coefficients are not negative, so that it and its slope are largest at <see cref="Peak"/>.</summary>
    public Spectrum Map(Func<Complex, Complex> function, double slopeAtPeak)
    {
        for (int i = 0; i < real.Length; i++)
        {
            int mirror = Fft.Mirror(i);
            var value = mirror < i ? new Complex(real[mirror], -imaginary[mirror]) : function(new Complex(real[i], imaginary[i]));
            (real[i], imaginary[i]) = (value.Real, value.Imaginary);
        }

        // Copying half of the samples onto the other half can double their squared error.
        error = slopeAtPeak * (Math.Sqrt(2) * error + Rounding * Math.Max(1, Peak)) + Rounding * RootMeanSquare;
        Peak = function(Peak).Real * (1 + Rounding) + Rounding * slopeAtPeak * Math.Max(1, Peak);
        return this;
    }

    /// <summary>The tilted, aliased coefficients, and a bound on the 2-norm of their error. This uses the spectrum up.</summary>
    public (double[] Coefficients, double Error) Invert()
    {
        double total = error + fft.RelativeError * RootMeanSquare;
        fft.Backward(real, imaginary);
        TensorPrimitives.Multiply(real, 1.0 / fft.Size, real);
        return (real, total);
    }

    /// <summary>Bounds on the first coefficients, given a bound on what aliasing adds to each tilted one.</summary>
    public double[] Coefficients(int count, double tilt, Side side, double aliasing = 0)
    {
        var (tilted, rounding) = Invert();
        double[] bounds = Series.Powers(-tilt, count);
        for (int k = 0; k < count; k++)
        {
            bounds[k] *= side.Shift(tilted[k], rounding + Rounding * Math.Abs(tilted[k]) + (side == Side.Lower ? aliasing : 0));
        }

        return bounds;
    }

    // Squares too small for a double would vanish from the norm, so it never counts as less than they could add up to.
    private static double Norm(double[] values) => TensorPrimitives.Norm<double>(values) + 1e-155;
}
