using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>Classical bounds on the wait in GI/G/1. They close in as the load nears 1, just where a lattice needs too many points.</summary>
internal sealed class HeavyTrafficBounds(Law gaps, Law service)
{
    private const double Margin = 1e-10;

    private static readonly double[] Rarities = [1e-2, 1e-4, 1e-6, 1e-9];

    /// <summary>Kingman: the mean is at most the variance of service less gap over twice the drift, and the tail at most e^(−γx).</summary>
    public IWaitBound Upper => field ??= Kingman();

    /// <summary>The same two arguments from below, where the idle time and the overshoot have to be bounded.</summary>
    public IWaitBound Lower => field ??= Reversed();

    private double Drift(Side side) => side.Shift(gaps.Mean - service.Mean, 1e-14 * gaps.Mean);

    private double Spread(Side side) => side.Shift(gaps.Variance + service.Variance, 1e-13 * (gaps.Mean * gaps.Mean + service.Mean * service.Mean));

    private FormulaBound Kingman()
    {
        double mean = Side.Upper.Pad(Spread(Side.Upper) / (2 * Drift(Side.Lower)));
        var rate = new Lazy<double>(() => service.DecayRate == 0 ? 0 : Exponent(Side.Lower, at => -service.TransformComplement(-at)));
        return new FormulaBound(Side.Upper, "Kingman's bound", () => mean, x => Side.Upper.Pad(Math.Min(Math.Exp(-rate.Value * x), mean / x)));
    }

    // With jobs cut to a length, the walk passes x by no more than that length, and so P(W > x) ≥ e^(−γ(x + length)).
    private FormulaBound Reversed()
    {
        double Growth(double at, double length) => service.Expect(s => Elementary.ExpM1(at * s), to: length).Value + Elementary.ExpM1(at * length) * service.Survival(length);
        var cuts = new Lazy<(double Length, double Rate)[]>(() =>
            [.. Rarities.Select(service.UpperQuantile).Distinct().Where(length => length > 0).Select(length => (length, Exponent(Side.Upper, at => Growth(at, length), 600 / length)))]);
        return new FormulaBound(Side.Lower, "Kingman's bound, reversed", MeanFromBelow, x => Side.Lower.Pad(cuts.Value.Select(cut => Math.Exp(-cut.Rate * (x + cut.Length))).DefaultIfEmpty().Max()));
    }

    // Marshall: 2·drift·E W = E X² − E Y² for the idle time Y, whose mean is the drift. Y² ≤ cY + T(T − c)⁺ for any c.
    private double MeanFromBelow()
    {
        double drift = Drift(Side.Upper), idle = double.PositiveInfinity;
        for (double c = gaps.Mean; c * drift < idle && double.IsFinite(gaps.Variance); c *= 1.2)
        {
            idle = Math.Min(idle, c * drift + gaps.SquaredExcess(c, Side.Upper) + c * gaps.Excess(c, Side.Upper));
        }

        return double.IsFinite(idle) ? Side.Lower.Pad(Math.Max(0, Side.Lower.Pad(Spread(Side.Lower)) + drift * drift - idle) / (2 * drift)) : 0;
    }

    // Bounds the positive root of E e^(γS)·E e^(−γT) = 1, given E e^(γS) − 1. Where it finds none, it returns the bound that says nothing.
    private double Exponent(Side side, Func<double, double> growth, double cap = double.PositiveInfinity)
    {
        double Surplus(double at) => side.Opposite().Pad(growth(at) * gaps.Transform(at), Margin) - gaps.TransformComplement(at);
        double guess = 2 * Drift(Side.Upper) / (service.TruncatedMoment(2, 1e3 * service.Mean) + gaps.Mean * gaps.Mean);
        double root = side.Pad(Roots.IncreasingFrom(at => at < cap && Surplus(at) is var surplus && !double.IsNaN(surplus) ? surplus : 1, guess, 1e-7), 1e-6);
        return root is > 0 and < double.PositiveInfinity && root < cap && (int)side * Surplus(root) > 0 ? root : side == Side.Upper ? double.PositiveInfinity : 0;
    }
}
