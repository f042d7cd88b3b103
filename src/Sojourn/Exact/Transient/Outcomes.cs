using System.Runtime.InteropServices;
using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Exact.Transient;

/// <summary>The values that a quantity takes and their probabilities, as a computation comes across them.</summary>
internal sealed class Outcomes
{
    // Each step of the computation rounds a few times, and no run has more than a few million steps.
    private const double Rounding = 1e-11;

    private readonly Dictionary<double, double> masses = [];

    public IReadOnlyDictionary<double, double> Masses => masses;

    public double Total => Elementary.Sum([.. masses.Values]);

    public void Add(double value, double mass) => CollectionsMarshal.GetValueRefOrAddDefault(masses, value, out _) += mass;

    /// <summary>The law of a function of this and an independent value.</summary>
    public Outcomes With(IEnumerable<(double Value, double Mass)> others, Func<double, double, double> combine)
    {
        var combined = new Outcomes();
        foreach (var (other, share) in others)
        {
            foreach (var (value, mass) in masses)
            {
                combined.Add(combine(value, other), mass * share);
            }
        }

        return combined;
    }

    /// <summary>A statistic given that one of the outcomes happens, of which some negligible mass was dropped.</summary>
    public Answer? Solve(Figure figure, double dropped, string how)
    {
        double total = Total, doubt = dropped / total;
        var law = DiscreteLaw.Of(Atoms.Merge([.. masses.Keys], [.. masses.Values.Select(mass => mass / total)]));
        double reach = Math.Max(law.Maximum, figure.Quantity.IsCount() ? 1 : 0);
        Estimate? estimate = figure.Statistic switch
        {
            Statistic.Mean or Statistic.Value => new Estimate(law.Mean, Rounding * law.Mean + 1e6 * doubt * reach),
            Statistic.Variance when law.IsDeterministic => new Estimate(0, 1e12 * doubt * reach * reach),
            Statistic.Variance => new Estimate(law.Variance, Rounding * law.Variance + 1e-14 * law.Mean * Math.Sqrt(law.Variance) + 1e12 * doubt * reach * reach),
            Statistic.Tail when law.Survival(figure.Threshold * (1 + CommonUnit.Tie)) is var tail => new Estimate(tail, Rounding * tail + doubt),

            // A tail that equals the level but for rounding has reached it.
            Statistic.Percentile => Estimate.Relative(law.UpperQuantile(Math.Min(figure.UpperLevel * (1 + 1e-13), 1)), figure.Quantity.IsCount() ? 0 : CommonUnit.Tie),
            _ => null,
        };
        if (doubt > 1e-20)
        {
            throw new AccuracyException("the job is too rarely admitted for dynamic programming");
        }

        var answer = estimate is { } found ? Answer.Exact(found, how) : null;
        return figure.Statistic is Statistic.Tail or Statistic.Value ? answer?.AtMostOne() : answer;
    }
}
