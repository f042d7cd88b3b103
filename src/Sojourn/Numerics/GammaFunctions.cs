using MathNet.Numerics;

namespace Sojourn.Numerics;

/// <summary>The regularised incomplete gamma functions, with relative accuracy in both tails and at large shapes.</summary>
internal static class GammaFunctions
{
    private const int MaxTerms = 1_000_000;

    /// <summary>ln(x^a e^(−x) / Γ(a + 1)): for whole a, the log of the Poisson probability of a at mean x.</summary>
    public static double LogPoissonTerm(double a, double x)
    {
        if (x == 0 || double.IsPositiveInfinity(x))
        {
            return a == 0 && x == 0 ? 0 : double.NegativeInfinity;
        }

        if (a < 15)
        {
            return a * Math.Log(x) - x - SpecialFunctions.GammaLn(a + 1);
        }

        // Stirling's series, arranged so that the large terms cancel analytically (Loader).
        double r = 1 / (a * a);
        double correction = (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - (1.0 / 1680 - r / 1188) * r) * r) * r) / a;
        double deviance = x < a / 2 ? x - a - a * Math.Log(x / a) : a * Elementary.Log1PDeficit((x - a) / a);
        return -deviance - 0.5 * Math.Log(2 * Math.PI * a) - correction;
    }

    /// <summary>P(a, x): the distribution function of a gamma law of shape a and scale 1.</summary>
    public static double Lower(double a, double x) => x <= 0 ? 0 : x < a + 1 ? LowerSeries(a, x) : -Elementary.ExpM1(LogUpperFraction(a, x));

    /// <summary>Q(a, x) = 1 − P(a, x).</summary>
    public static double Upper(double a, double x) => Math.Exp(LogUpper(a, x));

    public static double LogUpper(double a, double x) => x <= 0 ? 0 : x < a + 1 ? Elementary.Log1P(-LowerSeries(a, x)) : LogUpperFraction(a, x);

    /// <summary>Σ xⁿ/((a + 1)…(a + n)) over n ≥ 0, which is P(a, x) over the Poisson term. For x below a + 1, where the terms fall.</summary>
    public static double LowerOverPoissonTerm(double a, double x)
    {
        double term = 1, sum = 1;
        for (int n = 1; n < MaxTerms && term > 1e-17 * sum; n++)
        {
            term *= x / (a + n);
            sum += term;
        }

        return sum;
    }

    private static double LowerSeries(double a, double x) => Math.Min(1, Math.Exp(LogPoissonTerm(a, x)) * LowerOverPoissonTerm(a, x));

    // Legendre's continued fraction, by Lentz's method.
    private static double LogUpperFraction(double a, double x)
    {
        if (x > 1e290)
        {
            return -x;
        }

        double b = x + 1 - a, c = 1e300, d = 1 / b, fraction = d;
        for (int n = 1; n < MaxTerms; n++)
        {
            double numerator = n * (a - n);
            b += 2;
            d = 1 / (b + numerator * d);
            c = b + numerator / c;
            fraction *= c * d;
            if (Math.Abs(c * d - 1) < 3e-16)
            {
                break;
            }
        }

        return LogPoissonTerm(a, x) + Math.Log(a * fraction);
    }
}
