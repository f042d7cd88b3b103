using System.Numerics;

namespace Sojourn.Numerics;

/// <summary>Elementary functions that keep their relative accuracy near zero, which the runtime's versions do not.</summary>
internal static class Elementary
{
    public const double MachineEpsilon = 2.220446049250313e-16;

    /// <summary>e^x − 1.</summary>
    public static double ExpM1(double x)
    {
        double u = Math.Exp(x);
        if (Math.Abs(x) > 0.7)
        {
            return u - 1;
        }

        // Kahan: the rounding error of u cancels between numerator and denominator.
        return u == 1 ? x : (u - 1) * x / Math.Log(u);
    }

    /// <summary>ln(1 + x).</summary>
    public static double Log1P(double x)
    {
        double u = 1 + x;
        return u == 1 ? x : Math.Abs(x) > 0.5 ? Math.Log(u) : Math.Log(u) * x / (u - 1);
    }

    /// <summary>e^z − 1.</summary>
    public static Complex ExpM1(Complex z)
    {
        if (z.Real < -40)
        {
            return -1;
        }

        var (sin, cos) = Math.SinCos(z.Imaginary / 2);
        double grown = ExpM1(z.Real);
        return new Complex(grown - 2 * sin * sin * (grown + 1), 2 * sin * cos * (grown + 1));
    }

    /// <summary>ln(1 + z).</summary>
    public static Complex Log1P(Complex z) =>
        Math.Abs(z.Real) + Math.Abs(z.Imaginary) > 0.5
            ? Complex.Log(1 + z)
            : new Complex(Log1P(z.Real * (2 + z.Real) + z.Imaginary * z.Imaginary) / 2, Math.Atan2(z.Imaginary, 1 + z.Real));

    /// <summary>x − ln(1 + x).</summary>
    public static double Log1PDeficit(double x)
    {
        if (Math.Abs(x) > 0.25)
        {
            return x - Log1P(x);
        }

        double sum = 0, power = x * x;
        for (int n = 2; n < 40 && Math.Abs(power) > 1e-18 * sum; n++, power *= -x)
        {
            sum += power / n;
        }

        return sum;
    }

    /// <summary>ln(e^a + e^b).</summary>
    public static double LogAddExp(double a, double b)
    {
        double larger = Math.Max(a, b);
        return double.IsInfinity(larger) ? larger : larger + Log1P(Math.Exp(-Math.Abs(a - b)));
    }

    /// <summary>1 − (1 − a)(1 − b): the probability of either of two independent events.</summary>
    public static double Either(double a, double b) => a + (1 - a) * b;

    /// <summary>The same for the complements of two transforms, which gives that of their product.</summary>
    public static Complex Either(Complex a, Complex b) => a + (1 - a) * b;

    /// <summary>A sum whose error does not grow with the number of terms (Neumaier).</summary>
    public static double Sum(ReadOnlySpan<double> terms)
    {
        var sum = default(CompensatedSum);
        foreach (double term in terms)
        {
            sum.Add(term);
        }

        return sum.Value;
    }
}
