using System.Numerics;
using System.Numerics.Tensors;

namespace Sojourn.Numerics;

/// <summary>Power series with non-negative coefficients. Each result errs, in rounding and aliasing, only to the side asked for.</summary>
internal static class Series
{
    /// <summary>A transform is this many times longer than the coefficients wanted of it, so that undoing the damping costs only three digits.</summary>
    public const int Padding = 4;

    // Aliased terms are damped by e^(−28), about 7e-13.
    private const double Damping = 28;

    // A tilt spans at most e^300, whose square is still a double.
    private const double WidestTilt = 300;

    /// <summary>e^(rate·k) for k below count. The rate is cut to 24 bits, which makes every exponent exact.</summary>
    public static double[] Powers(double rate, int count)
    {
        const int block = 64;
        rate = (float)rate;
        double[] powers = new double[count], first = [.. Enumerable.Range(0, Math.Min(block, count)).Select(k => Math.Exp(rate * k))];
        for (int start = 0; start < count; start += block)
        {
            TensorPrimitives.Multiply(first.AsSpan(0, Math.Min(block, count - start)), Math.Exp(rate * start), powers.AsSpan(start));
        }

        return powers;
    }

    /// <summary>The value of the series at e^rate.</summary>
    public static double At(double[] series, double rate) => TensorPrimitives.Dot<double>(series, Powers(rate, series.Length));

    /// <summary>A rate just short of where a convex function, at most 1 at zero, climbs through 1; or the cap if that comes first.</summary>
    public static double RateBelowOne(Func<double, double> function, double cap) =>
        function(cap) < 1 ? cap : 0.999 * Roots.IncreasingFrom(rate => rate >= cap ? 1 : Math.Log(function(rate)), cap / 4, 5e-4);

    /// <summary>The tilt that levels a falling sequence, so that a transform keeps the relative accuracy of its far end.</summary>
    public static double Levelling(double[] falling) => falling[^1] > 0 ? Math.Min(Math.Log(falling[0] / falling[^1]), WidestTilt) / falling.Length : 0;

    /// <summary>The first coefficients of a product, as many as <paramref name="dense"/> has.</summary>
    public static double[] Multiply(double[] sparse, double[] dense, Side side, double tilt = 0)
    {
        int count = dense.Length;
        var factor = sparse.AsSpan(0, Math.Min(sparse.Length, count));
        if (factor.Length - factor.Count(0.0) > 256)
        {
            var fft = new Fft(count + factor.Length);
            return new Spectrum(fft, factor, tilt).Times(new Spectrum(fft, dense, tilt)).Coefficients(count, tilt, side);
        }

        double[] product = new double[count];
        for (int k = 0; k < factor.Length; k++)
        {
            if (factor[k] > 0)
            {
                TensorPrimitives.MultiplyAdd(dense.AsSpan(0, count - k), side.Pad(factor[k], 1e-13), product.AsSpan(k), product.AsSpan(k));
            }
        }

        return product;
    }

    /// <summary>Entry x is the sum over y of weights[y] × values[x + y].</summary>
    public static double[] Correlate(double[] weights, double[] values, Side side)
    {
        double[] reversed = [.. values];
        Array.Reverse(reversed);
        double[] sums = Multiply(weights, reversed, side);
        Array.Reverse(sums);
        return sums;
    }

    /// <summary>The first coefficients of e^series.</summary>
    public static double[] Exp(double[] series, Side side)
    {
        var fft = new Fft(Padding * series.Length);
        double tilt = -Damping / fft.Size;
        var spectrum = new Spectrum(fft, series, tilt);

        // The aliased coefficients add up to no more than all of them do.
        double aliasing = 1.01 * Math.Exp(At(series, 0) - Damping);
        return spectrum.Map(Complex.Exp, Math.Exp(spectrum.Peak)).Coefficients(series.Length, tilt, side, aliasing);
    }

    /// <summary>The first coefficients of the n-th power of a series that sums to at most 1, accurate in proportion to e^(growth·k).</summary>
    public static double[] Power(double[] series, long exponent, double growth, Side side)
    {
        var fft = new Fft(Padding * series.Length);
        double tilt = -growth - Damping / fft.Size, size = At(series, tilt) * (1 + 1e-12);
        if (!(size > 1e-150))
        {
            return side == Side.Upper ? [.. Enumerable.Repeat(Math.Min(1, TensorPrimitives.Sum<double>(series)), series.Length)] : new double[series.Length];
        }

        var spectrum = new Spectrum(fft, [.. series.Select(term => term / size)], tilt);
        double aliasing = 1.01 * Math.Exp(exponent * Math.Log(At(series, -growth) / size) - Damping);
        double[] power = spectrum.Map(z => Complex.Pow(z, exponent), 4 * exponent * Math.Pow(Math.Max(1, spectrum.Peak), exponent)).Coefficients(series.Length, tilt, side, aliasing);
        TensorPrimitives.Multiply(power, side.Pad(Math.Pow(size, exponent)), power);
        return power;
    }

    /// <summary>
    /// P(M > k) for a geometric sum M of steps with the defective tail P(H > k), by the renewal equation. The answers keep
    /// their relative accuracy at the far end, since the transform is tilted by Lundberg's exponent.
    /// </summary>
    public static double[] GeometricSumTail(double[] stepTail, Side side)
    {
        int count = stepTail.Length;
        double[] steps = new double[count + 1];
        for (int k = 1; k <= count; k++)
        {
            steps[k] = stepTail[k - 1] - (k < count ? stepTail[k] : 0);
        }

        var fft = new Fft(Padding * count);
        double exponent = RateBelowOne(rate => At(steps, rate), WidestTilt / count), tilt = exponent - Damping / fft.Size;
        var renewal = new Spectrum(fft, steps, tilt);
        if (!(renewal.Peak < 1))
        {
            throw new AccuracyException("the load is too close to 1 for the precision of a double");
        }

        // Lundberg: P(M > k) ≤ e^(−exponent·k), which bounds the aliased terms.
        return renewal.Map(z => 1 / (1 - z), Math.Pow(1 - renewal.Peak, -2)).Times(new Spectrum(fft, stepTail, tilt))
            .Coefficients(count, tilt, side, aliasing: 1.01 * Math.Exp(-Damping));
    }
}
