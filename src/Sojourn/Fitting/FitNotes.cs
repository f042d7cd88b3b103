namespace Sojourn.Fitting;

/// <summary>What a reader of a fit should know, in sentences.</summary>
internal static class FitNotes
{
    private const int FewValues = 30;
    private const double MeanMismatch = 1.1;

    public static IEnumerable<string> OnData(Sample sample)
    {
        if (sample.IsConstant)
        {
            yield return $"The {sample.Noun} {(sample.Values.Length == 1 ? "are all the same" : "have one value besides zero")}, so no other family is tried, and the likelihood is a probability.";
        }
        else if (sample.Atoms.Count > 0)
        {
            var shares = sample.Atoms.Select(atom => $"{Math.Round(atom.Share * sample.Count):N0} at {Short(atom.Value)} s");
            yield return $"Of the {sample.Noun} there are {string.Join(" and ", shares)}. Each law has an atom there, and its family is fitted to the rest.";
        }

        if (sample.Tick is { } tick)
        {
            yield return $"Many {sample.Noun} are equal, so they are taken as rounded to {Short(tick)} s: the likelihood is the probability of rounding to a value, divided by that step.";
        }

        if (sample.Count < FewValues)
        {
            yield return $"With so few {sample.Noun} ({sample.Count}), the choice of a law is mostly chance and its tail is a guess.";
        }

        if (sample.IsPooled)
        {
            yield return $"The {sample.Noun} were pooled in {Sample.MostValues:N0} narrow bins, which keeps their mean.";
        }
    }

    public static IEnumerable<string> OnCandidates(Sample sample, IReadOnlyList<FitCandidate> ranked, FitCandidate best)
    {
        if (sample.Count > MarkovianSearch.MostGaps && ranked.Any(candidate => candidate.Family is "mmpp" or "map"))
        {
            yield return $"Correlated arrivals were fitted to {MarkovianSearch.MostGaps:N0} gaps in {MarkovianSearch.Stretches} evenly spaced stretches, and scored on all gaps.";
        }

        if (!double.IsFinite(ranked[0].Law.Mean))
        {
            yield return $"The first candidate for the {sample.Noun} has an infinite mean, so it gives a queue no load{(best == ranked[0] ? "" : ". The model takes the first with a finite one")}.";
        }

        if (best.Law.Mean / sample.Mean is (> MeanMismatch and < double.PositiveInfinity) or < 1 / MeanMismatch)
        {
            yield return $"The mean of the best fit to the {sample.Noun} is {best.Law.Mean / sample.Mean:G3} times theirs, which changes the load. The family ph keeps the mean.";
        }
    }

    private static string Short(double seconds) => Scorer.Rounded(seconds, digits: 6);
}
