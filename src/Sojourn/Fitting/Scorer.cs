using System.Globalization;
using System.Text.RegularExpressions;
using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Parsing;

namespace Sojourn.Fitting;

/// <summary>Writes a fit as a short spec, reads that back, and scores what was read. Gives null for a fit under which the data are impossible.</summary>
internal sealed partial class Scorer(Sample sample, bool isGaps, CancellationToken cancellationToken)
{
    // Digits are dropped only while that costs less than this of the mean log-likelihood.
    private const double RoundingCost = 1e-9;

    private static readonly int[] Digits = [6, 9, 17];

    /// <summary>Scores a law of the positive values, to which it adds the atom at zero.</summary>
    public FitCandidate? Score(string family, Law law, int parameters)
    {
        if (sample is { ZeroShare: > 0, Tick: null } && !law.IsDiscrete)
        {
            (law, parameters) = (Law.Mixture([sample.ZeroShare, 1 - sample.ZeroShare], [Law.Deterministic(0), law]), parameters + 1);
        }

        bool isPoisson = isGaps && law is ExponentialLaw;
        double full = sample.LogLikelihood(law);
        foreach (var (spec, read) in Spellings(isPoisson ? Arrivals.Poisson(1 / law.Mean).ToString() : law.ToString(), spec => isPoisson ? Arrivals.Parse(spec).Gaps! : Law.Parse(spec)))
        {
            if (double.IsFinite(full) && KeepsAtoms(law, read) && sample.LogLikelihood(read) is var score && score >= full - RoundingCost)
            {
                return new FitCandidate(family, spec, read, parameters, score, sample.Count, sample.Distance(read)) { Arrivals = isGaps && read.Mean > 0 ? Arrivals.Parse(spec) : null };
            }
        }

        return null;
    }

    public FitCandidate? Score(string family, MarkovianArrivals process, int parameters)
    {
        if (Spellings(process.ToString(), spec => Arrivals.Parse(spec)).FirstOrDefault() is not (var spec, MarkovianArrivals read))
        {
            return null;
        }

        var gap = PhaseTypeLaw.Of(read.AfterArrival, read.D0);
        double score = MarkovianLikelihood.Of(read, sample, cancellationToken);
        return double.IsFinite(score) ? new FitCandidate(family, spec, gap, parameters, score, sample.Count, sample.Distance(gap)) { Arrivals = read } : null;
    }

    private static bool KeepsAtoms(Law law, Law read) =>
        law.Atoms.Values.Length == read.Atoms.Values.Length && law.Atoms.Values.Zip(read.Atoms.Values).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-12 * pair.First);

    // The spec with ever more digits, leaving out those that rounding has made illegal.
    private static IEnumerable<(string Spec, T Read)> Spellings<T>(string full, Func<string, T> parse)
        where T : class
    {
        foreach (int digits in Digits)
        {
            string spec = Fraction().Replace(full, number => Spec.Number(Parse(Parse(number.Value).ToString($"G{digits}", CultureInfo.InvariantCulture))));
            if (Legal.OrNull(() => parse(spec)) is { } read)
            {
                yield return (spec, read);
            }
        }
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"[0-9]+\.[0-9]+(e-?[0-9]+)?")]
    private static partial Regex Fraction();
}
