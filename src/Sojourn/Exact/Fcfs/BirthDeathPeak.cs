using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The most jobs present during a busy period of a birth-death queue. By the gambler's ruin,
/// 1 ÷ P(peak > b) is the sum over j = 0..b of the products of the first j ratios of death rate to birth rate.
/// </summary>
internal static class BirthDeathPeak
{
    private const int MaxLevels = 10_000_000;

    public static ExactLaw Law(Func<long, double> deathsPerBirth, int? capacity, Estimate decay, CancellationToken cancellationToken)
    {
        double last = capacity ?? double.PositiveInfinity;
        Estimate Moment(int order) => Walk(deathsPerBirth, last - 1, order, cancellationToken).Moment;
        return new ExactLaw("the gambler's ruin")
        {
            Mean = () => new Estimate(1, 0) + Moment(1),
            Variance = () => Moment(1) is var excess ? Moment(2) - new Estimate(excess.Value * excess.Value, 2 * excess.Value * excess.Error) : default,
            Tail = level => level >= last ? default : Walk(deathsPerBirth, level, 0, cancellationToken).Tail,
            Decay = () => decay,
            Index = () => new Estimate(double.PositiveInfinity, 0),
        };
    }

    // P(peak > level), and E (peak − 1)^order as far as the tails up to that level give it.
    private static (Estimate Tail, Estimate Moment) Walk(Func<long, double> deathsPerBirth, double level, int order, CancellationToken cancellationToken)
    {
        // The product can fall far below the smallest double and come back, so its exponent is kept apart.
        double product = 1, tail = 1;
        long exponent = 0, b = 1;
        CompensatedSum total = default, moment = default;
        total.Add(1);
        for (; b <= level && tail > 1e-305 && (order == 0 || tail * b * b > 1e-25 * moment.Value); b++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            product *= b <= MaxLevels ? deathsPerBirth(b) : throw new AccuracyException($"the peak spreads over more than {MaxLevels:N0} values");
            int shift = Math.ILogB(product);
            (product, exponent) = (Math.ScaleB(product, -shift), exponent + shift);
            total.Add(Math.ScaleB(product, (int)Math.Max(exponent, -2000)));
            tail = 1 / total.Value;
            moment.Add(order == 2 ? (2 * b - 1) * tail : tail);
        }

        double error = Estimate.Rounding + 4 * Elementary.MachineEpsilon * b;
        return (Estimate.Relative(tail > 1e-305 ? tail : 0, error), Estimate.Relative(moment.Value, error));
    }
}
