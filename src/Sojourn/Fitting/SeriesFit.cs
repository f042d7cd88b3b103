using System.Numerics.Tensors;
using Sojourn.Fitting;

namespace Sojourn;

/// <summary>A trace's gaps or its service times: what they are like, and what fits them.</summary>
public sealed class SeriesFit
{
    private static readonly int[] Lags = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

    internal SeriesFit(Sample sample, IReadOnlyList<FitCandidate> candidates)
    {
        (Values, Candidates) = (sample.Series, candidates);
        Notes = [.. FitNotes.OnData(sample), .. FitNotes.OnCandidates(sample, candidates, Best)];
        (Mean, ZeroShare, TailIndex) = (sample.Mean, sample.ZeroShare, sample.HillIndex());
        double[] centred = new double[Values.Length];
        TensorPrimitives.Subtract(Values.Span, Mean, centred);
        double squares = sample.Values.Length > 1 ? TensorPrimitives.SumOfSquares<double>(centred) : 0;
        Cv = squares > 0 ? Math.Sqrt(squares / Values.Length) / Mean : 0;
        Autocorrelations = new SortedDictionary<int, double>(Lags.Where(lag => squares > 0 && 10 * lag <= centred.Length)
            .ToDictionary(lag => lag, lag => TensorPrimitives.Dot<double>(centred.AsSpan(lag), centred.AsSpan(..^lag)) / squares));
    }

    /// <summary>The data in order of arrival, in seconds.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>Their mean.</summary>
    public double Mean { get; }

    /// <summary>Their standard deviation over their mean: 1 for an exponential law.</summary>
    public double Cv { get; }

    /// <summary>The share of them that is zero.</summary>
    public double ZeroShare { get; }

    /// <summary>The autocorrelation at the lags 1, 2, 5, 10 and so on, up to 1000 or a tenth of the data. Empty for constant data.</summary>
    public IReadOnlyDictionary<int, double> Autocorrelations { get; }

    /// <summary>Hill's estimate of a in P(X > x) ≈ x^(−a), from the largest √n values. Null for fewer than 100 positive values, or if those are all equal.</summary>
    public double? TailIndex { get; }

    /// <summary>The candidates in order of their BIC, best first. Never empty.</summary>
    public IReadOnlyList<FitCandidate> Candidates { get; }

    /// <summary>The first candidate with a finite mean, which a queue needs; the very first if none has one.</summary>
    public FitCandidate Best => Candidates.FirstOrDefault(candidate => double.IsFinite(candidate.Law.Mean)) ?? Candidates[0];

    /// <summary>How zeros, rounding or the amount of data were dealt with, and what is doubtful about the best candidate, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; }
}
