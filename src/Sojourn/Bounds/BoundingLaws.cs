using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>Deterministic, exponential and Erlang laws that are stochastically shorter or longer than a given law.</summary>
internal static class BoundingLaws
{
    /// <summary>The law itself, and then the nearest of each kind that lies on this side of it.</summary>
    public static IEnumerable<Law> Of(Law law, Side side)
    {
        double end = side == Side.Lower ? law.Minimum : law.Maximum, rate = ExponentialRate(law, side);
        double phases = law is GammaLaw gamma ? (side == Side.Lower ? Math.Floor(gamma.Shape) : Math.Ceiling(gamma.Shape)) : 0;
        static bool Usable(double time) => time is >= Limits.SmallestScale and <= Limits.LargestScale;
        Law?[] candidates =
        [
            law,
            phases is > 1 and <= Limits.Phases && !double.IsInteger(((GammaLaw)law).Shape) ? Law.Erlang((int)phases, phases * ((GammaLaw)law).Scale) : null,
            Usable(1 / rate) && !law.IsExponential ? Law.Exponential(1 / rate) : null,
            Usable(end) && !law.IsDeterministic ? Law.Deterministic(end) : null,
        ];
        return candidates.OfType<Law>();
    }

    // The rate of an exponential law on this side: the extreme of the average hazard −ln P(S > x) / x. Infinite or 0 if there is none.
    private static double ExponentialRate(Law law, Side side)
    {
        bool shorter = side == Side.Lower;
        return law switch
        {
            { IsExponential: true } => 1 / law.Mean,
            GammaLaw gamma when gamma.Shape >= 1 == shorter => 1 / gamma.Scale,
            PhaseTypeLaw chain => shorter ? chain.Exits.Max() : chain.Exits.Min(),
            MixtureLaw mixture => shorter ? mixture.Parts.Sum(part => part.Weight * ExponentialRate(part.Law, side)) : mixture.Parts.Min(part => ExponentialRate(part.Law, side)),
            LomaxLaw lomax when shorter => lomax.Shape / lomax.Scale,
            LogNormalLaw or ParetoLaw { IsBounded: false } or InverseGaussianLaw when shorter => PeakAverageHazard(law),
            UniformLaw { Minimum: 0 } when !shorter => 1 / law.Maximum,
            _ => shorter ? double.PositiveInfinity : 0,
        };
    }

    // For a hazard that rises and then falls, so that its average does too. Within a cell the average is at most the hazard summed to its end, over its start.
    private static double PeakAverageHazard(Law law)
    {
        const double ratio = 1.001;
        double peak = 0, x = law.Quantile(1e-15), last = law.UpperQuantile(1e-300), first = -law.LogSurvival(x) / x, average = first;
        for (int cell = 0; cell < 100_000 && x < last && average >= 0.99 * peak; cell++, x *= ratio)
        {
            average = -law.LogSurvival(x * ratio) / x;
            peak = Math.Max(peak, average);
        }

        // Unless the cells have been over the top, they say nothing.
        return average < 0.99 * peak && first < 0.99 * peak ? Side.Upper.Pad(peak) : double.PositiveInfinity;
    }
}
