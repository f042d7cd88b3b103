using MathNet.Numerics;

namespace Sojourn.Numerics;

/// <summary>The standard normal law, with relative accuracy far into its tail.</summary>
internal static class Gaussian
{
    private const double LogRootTwoPi = 0.91893853320467274178;

    public static double LogDensity(double z) => -0.5 * z * z - LogRootTwoPi;

    public static double Survival(double z) => z > 4 ? Math.Exp(LogDensity(z)) * MillsRatio(z) : 0.5 * SpecialFunctions.Erfc(z / Math.Sqrt(2));

    public static double LogSurvival(double z) =>
        z > 4 ? LogDensity(z) + Math.Log(MillsRatio(z)) : z < 0 ? Elementary.Log1P(-Survival(-z)) : Math.Log(Survival(z));

    /// <summary>Survival ÷ density.</summary>
    public static double MillsRatio(double z)
    {
        if (z <= 4)
        {
            return Survival(z) * Math.Exp(-LogDensity(z));
        }

        // Laplace's continued fraction; 48 terms reach rounding level from z = 4 on.
        double denominator = z;
        for (int n = 48; n > 0; n--)
        {
            denominator = z + n / denominator;
        }

        return 1 / denominator;
    }

    /// <summary>The z whose survival is q.</summary>
    public static double UpperQuantile(double q)
    {
        if (q > 0.5)
        {
            return -UpperQuantile(1 - q);
        }

        double z = Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * q);
        return double.IsFinite(z) && q < 0.5 ? z + (LogSurvival(z) - Math.Log(q)) * MillsRatio(z) : z;
    }
}
