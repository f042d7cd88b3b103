using Sojourn.Parsing;

namespace Sojourn.Models;

internal sealed class RenewalArrivals : Arrivals
{
    public RenewalArrivals(Law gaps)
    {
        Require.That(gaps.Mean > 0, "the gaps between arrivals cannot all be zero. For jobs that arrive together use a batch.");
        Gaps = gaps;
    }

    public override double Rate => 1 / Gaps.Mean;

    internal override Law Gaps { get; }

    public override string ToString() => Gaps.ToString();

    private protected override Arrivals AtRate(double rate) => new RenewalArrivals(Gaps.Scaled(Rate / rate));
}

internal sealed class PoissonArrivals(double rate) : Arrivals
{
    public override double Rate { get; } = Require.Positive(rate, "rate");

    internal override Law Gaps => field ??= Law.Exponential(1 / Rate);

    public override string ToString() => $"poisson(rate={Spec.Number(Rate)})";

    private protected override Arrivals AtRate(double rate) => new PoissonArrivals(rate);
}
