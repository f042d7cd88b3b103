using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The chance that an arrival to GI/M/k sees k − 1 jobs or more. By Takács, 1 ÷ P(wait) − 1 is (1 − σ) times the sum over j = 1..k of
/// C(k, j) · ∏ (1 − φ(i))/φ(i) · chord(j) ÷ (1 − φ(j)), with i = 1..j. The terms are positive and rise to one peak.
/// </summary>
internal sealed class TakacsSum
{
    public TakacsSum(RenewalRoot root)
    {
        int servers = root.Servers;
        if (servers == 1)
        {
            Chance = 1;
            return;
        }

        double logSum = double.NegativeInfinity, logScale = Math.Log(root.Spare) + Math.Log(root.Ratio);
        var logProduct = default(CompensatedSum);

        // Once the sum is beyond the range of a double, so is the chance.
        for (int j = 1; j <= servers && logSum + logScale < 750; j++)
        {
            double some = root.SomeFinish(j), logGrowth = Math.Log((servers - j + 1.0) / j * some) - Math.Log(root.NoneFinish(j, some));
            logProduct.Add(logGrowth);
            double distance = servers * root.Spare - j;
            bool nearRoot = Math.Abs(distance) < 0.5;
            double chord = nearRoot ? root.Chord(j) : (servers * some - j) / distance;
            double chordError = nearRoot ? 4 * RenewalRoot.TransformError / chord
                : (RenewalRoot.TransformError * servers * some / chord + root.Error * servers * root.Spare) / Math.Abs(distance);

            // The errors of the j factors add up, and the error of the sum is the terms' weighted mean.
            double logTerm = logProduct.Value + Math.Log(chord / some);
            logSum = Elementary.LogAddExp(logSum, logTerm);
            Error += Math.Exp(logTerm - logSum) * (chordError + 2 * j * RenewalRoot.TransformError - Error);
            if (logGrowth < 0 && logTerm < logSum - 55)
            {
                break;
            }
        }

        Chance = Math.Min(1, Math.Exp(-Elementary.LogAddExp(Math.Log(root.Ratio), logSum + logScale)));
        Error = Chance == 0 ? 0 : Error / (1 - Math.Log(Chance));
    }

    public double Chance { get; }

    /// <summary>Its relative error, less the factor that <see cref="SteadyState.ErrorAt"/> applies to a small chance.</summary>
    public double Error { get; }
}
