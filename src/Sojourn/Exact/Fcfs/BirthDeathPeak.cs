using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The most jobs present during a busy period of a birth-death queue. By the gambler's ruin,
/// 1 ÷ P(peak > b) is the sum over j = 0..b of the products of the first j ratios of death rate to birth rate.
/// </summary>
internal sealed class BirthDeathPeak(Func<long, double> deathsPerBirth, double capacity, CancellationToken cancellationToken)
{
    private const int MaxLevels = 10_000_000;

    public ExactLaw Law(Estimate decay) => new("the gambler's ruin")
    {
        Mean = () => new Estimate(1, 0) + MeanExcess(),
        Variance = Variance,
        Tail = level => level >= capacity ? default : Walk(level, null).Tail,
        Decay = () => decay,
        Index = () => Estimate.Infinite,
    };

    private Estimate MeanExcess() => Walk(capacity - 1, peak => peak - 1).Expectation;

    private Estimate Variance()
    {
        var excess = MeanExcess();
        return Walk(capacity - 1, peak => Math.Pow(peak - 1 - excess.Value, 2)).Expectation + new Estimate(0, excess.Error * excess.Error);
    }

    // P(peak > level), and E f(min(peak, level + 1)).
    private (Estimate Tail, Estimate Expectation) Walk(double level, Func<double, double>? f)
    {
        // The product can fall far below the smallest double and come back, so its exponent is kept apart.
        double product = 1, tail = 1;
        long exponent = 0, b = 1;
        CompensatedSum total = default, expectation = default;
        total.Add(1);
        for (; b <= level && tail > 1e-305 && (f is null || tail * b * b > 1e-25 * expectation.Value); b++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            product *= b <= MaxLevels ? deathsPerBirth(b) : throw new AccuracyException($"the peak spreads over more than {MaxLevels:N0} values");
            int shift = Math.ILogB(product);
            (product, exponent) = (Math.ScaleB(product, -shift), exponent + shift);
            double term = Math.ScaleB(product, (int)Math.Clamp(exponent, -2000, 1020));
            total.Add(term);
            expectation.Add(tail * (term / total.Value) * (f?.Invoke(b) ?? 0));
            tail = 1 / total.Value;
        }

        expectation.Add(tail * (f?.Invoke(b) ?? 0));
        double error = Estimate.Rounding + 4 * Elementary.MachineEpsilon * b;
        return (Estimate.Relative(tail > 1e-305 ? tail : 0, error), Estimate.Relative(expectation.Value, 2 * error));
    }
}
