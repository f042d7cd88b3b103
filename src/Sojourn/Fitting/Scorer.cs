using System.Globalization;
using System.Text.RegularExpressions;
using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Parsing;

namespace Sojourn.Fitting;

/// <summary>Writes a fit as a short spec, reads that back, and scores what was read. Gives null for a fit under which the data are impossible.</summary>
internal sealed partial class Scorer(Sample sample, CancellationToken cancellationToken)
{
    // Digits are dropped only while that costs less than this of the mean log-likelihood.
    private const double RoundingCost = 1e-9;

    private static readonly int[] Digits = [6, 7, 10, 17];

    /// <summary>Scores a law of the values that are not atoms, to which it adds the atoms.</summary>
    public FitCandidate? Score(string family, Law law, int parameters)
    {
        if (!law.IsDiscrete)
        {
            (law, parameters) = (sample.WithAtoms(law), parameters + sample.Atoms.Count);

            // Gaps between rounded stamps add up to the true span, so their mean is known far better than their cells tell.
            if (sample is { IsGaps: true, Tick: not null })
            {
                if (Legal.OrNull(() => law.Scaled(sample.Mean / law.Mean)) is not { } scaled)
                {
                    return null;
                }

                law = scaled;
            }
        }

        bool isPoisson = sample.IsGaps && law is ExponentialLaw;
        double full = sample.LogLikelihood(law);
        foreach (var (spec, read) in Spellings(isPoisson ? Arrivals.Poisson(1 / law.Mean).ToString() : law.ToString(), spec => isPoisson ? Arrivals.Parse(spec).Gaps! : Law.Parse(spec)))
        {
            if (double.IsFinite(full) && KeepsAtoms(law, read) && sample.LogLikelihood(read) is var score && score >= full - RoundingCost)
            {
                return new FitCandidate(family, spec, read, parameters, score, sample.Count, sample.Distance(read)) { Arrivals = sample.IsGaps && read.Mean > 0 ? Arrivals.Parse(spec) : null };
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

    public static string Rounded(double value, int digits) => Spec.Number(double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    private static bool KeepsAtoms(Law law, Law read) =>
        law.Atoms.Values.Length == read.Atoms.Values.Length && law.Atoms.Values.Zip(read.Atoms.Values).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-12 * pair.First);

    // The spec with ever more digits, leaving out those that rounding has made illegal.
    private static IEnumerable<(string Spec, T Read)> Spellings<T>(string full, Func<string, T> parse)
        where T : class
    {
        foreach (int digits in Digits)
        {
            string spec = Fraction().Replace(full, number => Rounded(double.Parse(number.Value, CultureInfo.InvariantCulture), digits));
            if (Legal.OrNull(() => parse(spec)) is { } read)
            {
                yield return (spec, read);
            }
        }
    }

    [GeneratedRegex(@"[0-9]+\.[0-9]+(e-?[0-9]+)?")]
    private static partial Regex Fraction();
}
