using Sojourn.Numerics;

namespace Sojourn.Orders;

/// <summary>The value of a difference at one point.</summary>
internal sealed record Sample(double At, Balance Value);

/// <summary>Looks between grid points for a change of sign that is too narrow for the grid.</summary>
internal static class Dips
{
    // On grids as fine as ours, sides that are further apart than this at a point do not meet beside it.
    private const double NearMiss = 0.05;

    private const int MostDips = 100, GoldenSteps = 30;

    /// <summary>Points of the opposite sign, found by golden-section search around each near miss.</summary>
    public static List<Sample> Find(List<Sample> samples, Func<double, Sample> read)
    {
        double Size(int i) => Math.Abs(samples[i].Value.Gap);
        return
        [
            .. Enumerable.Range(1, Math.Max(0, samples.Count - 2))
                .Where(i => samples[i].Value.Sign != 0 && Size(i) < NearMiss && Size(i) <= Size(i - 1) && Size(i) < Size(i + 1))
                .OrderBy(Size).Take(MostDips)
                .Select(i => Search(samples[i - 1].At, samples[i], samples[i + 1].At, read)).OfType<Sample>(),
        ];
    }

    private static Sample? Search(double low, Sample best, double high, Func<double, Sample> read)
    {
        int sign = best.Value.Sign;
        for (int step = 0; step < GoldenSteps; step++)
        {
            bool rightward = high - best.At > best.At - low;
            var probe = read(best.At + GoldenSection.Share * ((rightward ? high : low) - best.At));
            if (probe.Value.Sign == -sign)
            {
                return probe;
            }

            (low, best, high) = sign * probe.Value.Gap < sign * best.Value.Gap
                ? rightward ? (best.At, probe, high) : (low, probe, best.At)
                : rightward ? (low, best, probe.At) : (probe.At, best, high);
        }

        return null;
    }
}
