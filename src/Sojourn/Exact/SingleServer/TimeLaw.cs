using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>
/// What is known exactly about a time X, and so about (Shift + X)/Divisor. Inverting X alone keeps the corner at the shift
/// out of the way.
/// </summary>
/// <param name="Moments">Its mean and variance, and the rates of its tail.</param>
internal sealed record TimeLaw(ExactLaw Moments)
{
    /// <summary>The method of the distribution, in a few words.</summary>
    public string How { get; init; } = Moments.How;

    /// <summary>Null, or giving null, where the distribution is not known. Each figure makes its own, with a fresh limit on work.</summary>
    public Func<TimeTail?>? Tail { get; init; }

    /// <summary>The largest relative error of a tail or a percentile that still counts as exact.</summary>
    public double Accuracy { get; init; } = 1e-6;

    /// <summary>Guesses the percentile of X at an upper level, where each wrong guess is costly.</summary>
    public Func<double, double>? Guess { get; init; }

    public double Shift { get; init; }

    public double Divisor { get; init; } = 1;

    public Answer? Solve(Figure figure)
    {
        if (figure.Statistic is not (Statistic.Tail or Statistic.Percentile))
        {
            return (Moments with
            {
                Mean = Moments.Mean is { } mean ? () => 1 / Divisor * (mean() + Estimate.Relative(Shift)) : null,
                Variance = Moments.Variance is { } variance ? () => 1 / Divisor * (1 / Divisor * variance()) : null,
                Decay = () => Divisor * Moments.Decay?.Invoke(),
            }).Solve(figure);
        }

        if (Tail?.Invoke() is not { } tail)
        {
            return null;
        }

        var law = new ExactLaw(How) { Accuracy = Accuracy, Tail = x => TailAt(tail, x * Divisor) };
        return figure.Statistic == Statistic.Tail ? law.Solve(figure) : law.Checked(Percentile(tail, figure.UpperLevel));
    }

    private Estimate TailAt(TimeTail tail, double t) => t < Shift * (1 - 1e-14) ? new Estimate(1, 0) : tail.At(t > Shift * (1 + 1e-14) ? t - Shift : 0, Accuracy);

    private Estimate Percentile(TimeTail tail, double level) => level <= Moments.MassAtInfinity
        ? Estimate.Infinite
        : 1 / Divisor * (tail.Percentile(level, Guess?.Invoke(level) is > 0 and < 1e300 and var guess ? guess : Moments.Scale, Accuracy) + new Estimate(Shift, 0));
}
