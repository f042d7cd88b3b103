using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>What one theorem says of a model's stability.</summary>
/// <param name="IsStable">At the model's own load; null where the theorem leaves it open.</param>
/// <param name="CriticalLoad">Finds the critical load, to the relative tolerance it is given.</param>
internal sealed record Threshold(Func<bool?> IsStable, Func<double, Answer> CriticalLoad)
{
    /// <summary>The largest relative error of a critical load that counts as exact.</summary>
    public const double Accuracy = 1e-6;

    /// <summary>Whether a mean number of children is below 1. One that cannot be told from 1 for rounding is at the threshold.</summary>
    public static bool? IsBelowOne(Estimate growth) =>
        growth.Value + growth.Error < 1 - Stability.CriticalTolerance ? true
        : growth.Value - growth.Error >= 1 || growth.Error <= 1e-11 ? false : null;

    /// <summary>The pace of arrivals at which an increasing growth reaches 1.</summary>
    public static double Crossing(Func<double, double> growth, double guess, double tolerance) =>
        Roots.IncreasingFrom(pace => growth(pace) is var value && double.IsNaN(value) ? throw new AccuracyException("the stability condition gave no usable number") : Math.Log(value), guess, tolerance);

    /// <summary>The same with its error.</summary>
    public static Estimate Crossing(Func<double, Estimate> growth, double guess, double tolerance) =>
        Confirm(growth, Crossing(pace => growth(pace).Value, guess, tolerance), tolerance);

    /// <summary>The error of a crossing: the narrowest bracket whose ends are on opposite sides, allowing for their own errors.</summary>
    public static Estimate Confirm(Func<double, Estimate> growth, double pace, double tolerance)
    {
        if (pace is 0 or double.PositiveInfinity)
        {
            return new Estimate(pace, 0);
        }

        for (double width = 10 * tolerance; width <= Math.Max(1.01 * Accuracy, 10 * tolerance); width *= 10)
        {
            if (growth(pace * (1 - width)) is var below && below.Value + below.Error < 1 && growth(pace * (1 + width)) is var above && above.Value - above.Error >= 1)
            {
                return Estimate.Relative(pace, width);
            }
        }

        throw new AccuracyException($"the critical load cannot be found to a relative error of {Accuracy:0e0}");
    }
}
