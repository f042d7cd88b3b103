namespace Sojourn.Orders;

/// <summary>Follows the failure rate of a mixture or a phase-type law along a grid, and takes its two ends from theory.</summary>
internal static class HazardScan
{
    // The rate is the difference of two logarithms, which has few digits left beyond this.
    private const double DeepestLogSurvival = -1e5;

    // A rate that moves by less than this share in all could hide a move the other way in its rounding.
    private const double LeastMove = 1e-7;

    public static FailureRateFinding Classify(Law law, (double Weight, Law Law)[] parts, CancellationToken cancellationToken)
    {
        if (parts.Length > LawParts.MostParts)
        {
            return new(FailureRateClass.Undecided, $"the law has more than {LawParts.MostParts} continuous parts");
        }

        string? rise = law.Minimum > 0 || (law.OriginIndex > 1 && law.Cdf(0) == 0) ? "from zero at the start" : double.IsFinite(law.Maximum) ? "towards the upper end" : null;
        string? fall = law.Cdf(0) > 0 || law.OriginIndex < 1 ? "from infinity at 0" : law.DecayRate == 0 ? "to zero in the heavy tail" : null;
        Reading? lowest = null, highest = null, last = null;
        foreach (var reading in Readings(law, parts, cancellationToken).TakeWhile(_ => rise is null || fall is null))
        {
            rise ??= reading.Low > lowest?.High ? Between(lowest, reading) : null;
            fall ??= reading.High < highest?.Low ? Between(highest, reading) : null;
            lowest = reading.High >= lowest?.High ? lowest : reading;
            highest = reading.Low <= highest?.Low ? highest : reading;
            last = reading;
        }

        return (rise, fall) switch
        {
            (not null, not null) => new(FailureRateClass.Neither, Basis.Numerical.Says($"the rate rises {rise} and falls {fall}")),
            _ when last is null || !(highest!.Low - lowest!.High > LeastMove) => new(FailureRateClass.Undecided, "the rate is too nearly constant to tell which way it moves"),
            _ when !HasSettled(parts, last.Time) => new(FailureRateClass.Undecided, "the rate is monotone as far as it can be computed, but another part of the mixture takes over further out"),
            (null, _) => new(FailureRateClass.Decreasing, Basis.Numerical.Says($"the rate never rises up to t = {Wording.Number(last.Time)}, where it has its final form")),
            _ => new(FailureRateClass.Increasing, Basis.Numerical.Says($"the rate never falls up to t = {Wording.Number(last.Time)}, where it has its final form")),
        };
    }

    private static IEnumerable<Reading> Readings(Law law, (double Weight, Law Law)[] parts, CancellationToken cancellationToken)
    {
        // At a kink two pieces that meet both count their density.
        double[] kinks = law.Kinks;
        foreach (double t in ScanGrid.For([.. parts.Select(part => part.Law)]).Where(t => t > 0 && t < law.Maximum && !kinks.Any(kink => LawParts.Ties(t, kink))))
        {
            cancellationToken.ThrowIfCancellationRequested();
            double logSurvival = law.LogSurvival(t);
            if (!(logSurvival > DeepestLogSurvival) || (logSurvival < FarValues.LogFloor / 2 && parts.Any(part => FarValues.LogSurvival(part.Law, t) is null)))
            {
                yield break;
            }

            double logDensity = law.LogDensity(t), logRate = logDensity - logSurvival;
            if (logDensity > FarValues.LogFloor || logSurvival < -1e-3)
            {
                double noise = double.IsFinite(logRate) ? 2 * parts.Max(part => LawParts.NoiseOf(part.Law, t, Math.Max(Math.Abs(logDensity), -logSurvival))) : 0;
                yield return new Reading(t, logRate - noise, logRate + noise);
            }
        }
    }

    // Whether the parts with a lighter exponent than the heaviest have died out by t.
    private static bool HasSettled((double Weight, Law Law)[] parts, double t)
    {
        var open = parts.Where(part => double.IsPositiveInfinity(part.Law.Maximum)).Select(part => (Tail: Asymptote.Upper(part.Law), Log: Math.Log(part.Weight) + part.Law.LogSurvival(t))).ToList();
        if (open.Count == 0 || open.Any(part => part.Tail is null))
        {
            return open.Count == 0;
        }

        var heaviest = Asymptote.Heaviest(open.Select(part => part.Tail!));
        double negligible = open.Max(part => part.Log) + Math.Log(LawParts.Noise);
        return open.All(part => part.Tail!.SharesExponent(heaviest) || part.Log < negligible);
    }

    private static string Between(Reading from, Reading to) => $"from t = {Wording.Number(from.Time)} to {Wording.Number(to.Time)}";

    /// <summary>Bounds on the logarithm of the rate at a time.</summary>
    private sealed record Reading(double Time, double Low, double High);
}
