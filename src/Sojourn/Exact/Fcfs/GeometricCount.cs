using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>The count on 0 to <paramref name="last"/> whose probabilities go as e^(−decay·n). With a finite end the decay may have any sign.</summary>
internal sealed class GeometricCount(double decay, double last = double.PositiveInfinity)
{
    private readonly double steepness = Math.Abs(decay);

    public double AtZero => decay >= 0 ? Largest : Smallest;

    public double AtLast => decay >= 0 ? Smallest : Largest;

    public Marginal Law
    {
        get
        {
            if (double.IsPositiveInfinity(last))
            {
                double mean = 1 / Elementary.ExpM1(decay);
                return Marginal.Of(mean, mean * (1 + mean), Tail, decay);
            }

            var falling = FallingBlock((long)last + 1);
            return Marginal.Of(decay >= 0 ? falling.Mean : last - falling.Mean, falling.Variance, Tail, double.PositiveInfinity);
        }
    }

    private double Largest => ShareOfLargest(1);

    private double Smallest => Largest * Math.Exp(-steepness * last);

    private double Tail(double n) => n >= last ? 0 : ShareOfLargest(last - n) * (decay > 0 ? Math.Exp(-decay * (n + 1)) : 1);

    // The mass of the likeliest so many values.
    private double ShareOfLargest(double values) =>
        decay == 0 ? values / (last + 1) : Elementary.ExpM1(-steepness * values) / Elementary.ExpM1(-steepness * (last + 1));

    // The closed forms of the moments cancel badly near a decay of zero; pooling halves does not.
    private Block FallingBlock(long length)
    {
        var single = new Block(1, 1, 0, 0);
        if (length == 1)
        {
            return single;
        }

        var half = FallingBlock(length / 2);
        return length % 2 == 0 ? Join(half, half) : Join(Join(half, half), single);
    }

    private Block Join(Block first, Block second)
    {
        double added = second.Weight * Math.Exp(-steepness * first.Length), weight = first.Weight + added;
        double p = first.Weight / weight, q = added / weight, distance = first.Length + second.Mean - first.Mean;
        return new Block(first.Length + second.Length, weight, first.Mean + q * distance, p * first.Variance + q * second.Variance + p * q * distance * distance);
    }

    private readonly record struct Block(long Length, double Weight, double Mean, double Variance);
}
