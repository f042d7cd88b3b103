using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The light-tailed law of one steady-state quantity, and ways to build such laws from parts without a subtraction.
/// Each statistic is computed when it is asked for.
/// </summary>
/// <param name="Mean">The mean.</param>
/// <param name="Variance">The variance.</param>
/// <param name="Tail">P(X > x) for x ≥ 0; for a count, at whole numbers.</param>
/// <param name="Decay">The rate of the exponential tail; infinite for a lighter one.</param>
internal sealed record Marginal(Func<double> Mean, Func<double> Variance, Func<double, double> Tail, Func<double> Decay)
{
    public static Marginal Zero => Of(0, 0, _ => 0, double.PositiveInfinity);

    /// <summary>The relative error that computing this law adds to that of its model.</summary>
    public double Error { get; init; }

    /// <summary>What the variance loses beyond that, where it is a sum of terms of both signs.</summary>
    public double VarianceError { get; init; }

    public static Marginal Of(double mean, double variance, Func<double, double> tail, double decay) => new(() => mean, () => variance, tail, () => decay);

    public static Marginal Exponential(double rate) => Of(1 / rate, 1 / (rate * rate), x => Math.Exp(-rate * x), rate);

    /// <summary>One of two laws, with chances in proportion to the weights.</summary>
    public static Marginal Mix(double firstWeight, Marginal first, double secondWeight, Marginal second)
    {
        double p = firstWeight / (firstWeight + secondWeight), q = secondWeight / (firstWeight + secondWeight);
        return new Marginal(
            () => p * first.Mean() + q * second.Mean(),
            () => p * first.Variance() + q * second.Variance() + p * q * Math.Pow(first.Mean() - second.Mean(), 2),
            x => p * first.Tail(x) + q * second.Tail(x),
            () => Math.Min(first.Decay(), second.Decay()))
        { Error = Math.Max(first.Error, second.Error) };
    }

    /// <summary>The sum of two independent exponential times, whose rates may be equal or nearly so.</summary>
    public static Marginal TwoStages(double firstRate, double secondRate)
    {
        double slow = Math.Min(firstRate, secondRate), fast = Math.Max(firstRate, secondRate), gap = fast - slow;
        double Tail(double x) => slow * x > 800 ? 0 : Math.Exp(-slow * x) * (1 + slow * (gap == 0 ? x : -Elementary.ExpM1(-gap * x) / gap));
        return Of(1 / slow + 1 / fast, 1 / (slow * slow) + 1 / (fast * fast), Tail, slow);
    }

    /// <summary>This law with the given chance, and otherwise zero.</summary>
    public Marginal WithChance(double chance) => Mix(1 - chance, Zero, chance, this);

    public Marginal Plus(double shift) => this with { Mean = () => shift + Mean(), Tail = x => x < shift ? 1 : Tail(x - shift) };
}
