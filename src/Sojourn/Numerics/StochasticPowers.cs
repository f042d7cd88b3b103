namespace Sojourn.Numerics;

/// <summary>High powers of a stochastic matrix whose last state is absorbing, by squarings that are kept between calls.</summary>
internal sealed class StochasticPowers(Matrix step, CancellationToken cancellationToken)
{
    // Entry b: the transition matrix over 2^b steps.
    private readonly List<Matrix> doublings = [];

    /// <summary>The chance of not being absorbed after a whole number of steps.</summary>
    public double Survival(double[] start, double steps)
    {
        double[] row = start;
        for (int bit = 0; steps >= 1; bit++, steps = Math.Floor(steps / 2))
        {
            var power = Doubling(bit);
            if (Enumerable.Range(0, power.Rows).All(i => Elementary.Sum(power.Row(i)[..^1]) < 1e-305))
            {
                return 0;
            }

            row = steps % 2 == 1 ? row * power : row;
        }

        return Elementary.Sum(row.AsSpan(..^1));
    }

    private Matrix Doubling(int bit)
    {
        while (doublings.Count <= bit)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var power = doublings is [.., var half] ? half * half : step.Copy();

            // Rounding in the row sums would otherwise double with every squaring, and swamp a slow leak.
            for (int i = 0; i < power.Rows; i++)
            {
                power.Row(i).DivideBy(Elementary.Sum(power.Row(i)));
            }

            doublings.Add(power);
        }

        return doublings[bit];
    }
}
