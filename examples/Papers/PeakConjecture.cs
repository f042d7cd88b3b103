namespace Papers;

/// <summary>
/// The second conjecture of Koole, Nuyens and Righter: without preemption, service that is larger in the increasing convex order
/// gives a peak M that is larger in that order. So E(M − b)⁺ may not fall, at any b. Finding no violation proves nothing.
/// </summary>
internal static class PeakConjecture
{
    private const int PairsPerFamily = 40, Levels = 30;

    // Far above the error of the exact peak law, so that rounding is never taken for a violation.
    private const double Tolerance = 1e-6;

    // Each family draws a law and another above it. The first five keep the mean, where the claim is at its most delicate.
    private static readonly (string Name, Func<Random, (Law Smaller, Law Larger)> Draw)[] Families =
    [
        ("uniform, widened", random => Along(random, 0.05, 1, half => Law.Uniform(1 - half, 1 + half))),
        ("gamma, lower shape", random => Along(random, 0.1, 3, scv => Law.Gamma(1 / scv, mean: 1))),
        ("hyperexp, higher scv", random => Along(random, 1.1, 5, scv => Law.HyperExponential(mean: 1, scv))),
        ("two points, moved apart", TwoPoints),
        ("five points, one split", SplitPoint),
        ("Erlang, stretched", random => Along(random, 1, 1.5, mean => Law.Erlang(3, mean))),
    ];

    public static void Probe()
    {
        var table = new Table($"E(M - b)+ for b = 1 to {Levels}, larger law over smaller", "family", "pairs", "with batches", "violations", "least ratio");
        var random = new Random(2005);
        foreach (var (name, draw) in Families)
        {
            List<double> ratios = [];
            int batched = 0;
            for (int pair = 0; pair < PairsPerFamily; pair++)
            {
                var (smaller, larger) = draw(random);
                var batch = random.Next(2) == 0 ? Batch.One : Batch.Discrete([1, random.Next(2, 5)], [0.5, 0.5]);
                var queue = new QueueModel(Arrivals.Poisson(1), larger) { Batch = batch }.WithLoad(Between(random, 0.1, 0.9));
                ratios.Add(Excesses(queue).Zip(Excesses(queue with { Service = smaller }), (above, below) => above / below).Min());
                batched += batch.Mean > 1 ? 1 : 0;
            }

            table.Add(name, $"{ratios.Count}", $"{batched}", $"{ratios.Count(ratio => !(ratio >= 1 - Tolerance))}", $"{ratios.Min():F6}");
        }

        table.Print();
    }

    /// <summary>E(M − b)⁺ for b from 1, summed from the far end so that the small ones keep their digits.</summary>
    private static double[] Excesses(QueueModel queue)
    {
        for (int depth = 8 * Levels; ; depth *= 2)
        {
            double[] sums = [.. PeakLaw.Of(queue, depth).Tails];

            // These tails fall geometrically, so what lies beyond this point is lost in the tolerance.
            if (sums[depth] <= 1e-12 * sums[Levels])
            {
                for (int b = depth - 1; b >= 1; b--)
                {
                    sums[b] += sums[b + 1];
                }

                return sums[1..(Levels + 1)];
            }
        }
    }

    private static double Between(Random random, double low, double high) => low + (high - low) * random.NextDouble();

    private static (Law, Law) Along(Random random, double low, double high, Func<double, Law> family)
    {
        var (one, other) = (Between(random, low, high), Between(random, low, high));
        return (family(Math.Min(one, other)), family(Math.Max(one, other)));
    }

    private static (Law, Law) TwoPoints(Random random)
    {
        double p = Between(random, 0.1, 0.9);
        return Along(random, 0, 1, drop => Law.Discrete([1 - drop, 1 + drop * p / (1 - p)], [p, 1 - p]));
    }

    private static (Law, Law) SplitPoint(Random random)
    {
        double[] points = [.. Enumerable.Range(0, 5).Select(_ => Between(random, 0.1, 3))];
        double step = Between(random, 0.1, 1) * points[0];
        return (Law.Empirical(points), Law.Discrete([points[0] - step, points[0] + step, .. points[1..]], [0.1, 0.1, 0.2, 0.2, 0.2, 0.2]));
    }
}
