using Sojourn.Simulation.Sampling;

namespace Sojourn.Tests.Fitting;

/// <summary>Seeded data to fit.</summary>
internal static class Draw
{
    public static double[] From(string spec, int count, long seed = 1)
    {
        var draws = new Draws(Law.Parse(spec), new StreamKey(seed, 0).Open(Use.Sizes));
        return [.. Enumerable.Range(0, count).Select(_ => draws.Next())];
    }

    /// <summary>Gaps of a Poisson process whose rate flips between two values after exponential times.</summary>
    public static double[] Modulated(int count, double slow, double fast, double flipRate)
    {
        var random = new Random(1);
        double rate = slow;
        double Gap()
        {
            for (double gap = 0; ; rate = slow + fast - rate)
            {
                gap -= Math.Log(1 - random.NextDouble()) / (rate + flipRate);
                if (random.NextDouble() * (rate + flipRate) < rate)
                {
                    return gap;
                }
            }
        }

        return [.. Enumerable.Range(0, count).Select(_ => Gap())];
    }

    /// <summary>The gaps that a clock with this tick records.</summary>
    public static double[] Stamped(double[] gaps, double tick)
    {
        double clock = 0;
        return [.. gaps.Select(gap => -(Math.Floor(clock / tick) - Math.Floor((clock += gap) / tick)) * tick + 0.0)];
    }
}
