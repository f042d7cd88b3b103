using System.Runtime.CompilerServices;
using Sojourn.Numerics;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation;

/// <summary>Finds a tick in which given times are whole numbers. Doubles add whole numbers exactly, so times that are equal as written stay equal.</summary>
internal static class TimeGrid
{
    // A few roundings: parsing, a unit, a linear form, a stretch.
    private const double Tolerance = 2e-15;
    private const double LargestDenominator = 1e5;

    /// <summary>Ticks per second for lists of times, each to be multiplied by its factor first; null if there is no such tick.</summary>
    public static double? Find(params ReadOnlySpan<(ReadOnlyMemory<double> Times, double Factor)> lists) => Refine(lists, DecimalRefinement) ?? Refine(lists, RationalRefinement);

    /// <summary>The whole number that x is but for rounding, or else x.</summary>
    public static double Snap(double x) => IsWhole(x) ? Math.Round(x) : x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWhole(double x) => Math.Abs(x - Math.Round(x)) <= Tolerance * x;

    [MethodImpl(Packs.Hot)]
    private static double? Refine(ReadOnlySpan<(ReadOnlyMemory<double> Times, double Factor)> lists, Func<double, double, double?> refinement)
    {
        double ticks = 1;
        foreach (var (times, factor) in lists)
        {
            foreach (double time in times.Span)
            {
                if (!IsWhole(time * factor * ticks))
                {
                    if (refinement(time * factor, ticks) is not { } finer)
                    {
                        return null;
                    }

                    ticks = finer;
                }
            }
        }

        return ticks;
    }

    // Past twelve digits any number passes for a whole one.
    private static double? DecimalRefinement(double time, double ticks)
    {
        for (ticks *= 10; ticks <= 1e15; ticks *= 10)
        {
            if (IsWhole(time * ticks))
            {
                return ticks <= 1e9 || time * ticks < 1e12 ? ticks : null;
            }
        }

        return null;
    }

    // The denominators of the continued fraction of the time in ticks.
    private static double? RationalRefinement(double time, double ticks)
    {
        double x = time * ticks;
        foreach (double denominator in ContinuedFraction.Denominators(x).Skip(1))
        {
            if (denominator > LargestDenominator * Math.Max(1, 1 / x) || x * denominator > 1e12)
            {
                break;
            }

            if (IsWhole(x * denominator))
            {
                return ticks * denominator;
            }
        }

        return null;
    }
}
