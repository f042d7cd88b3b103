using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Orders;

/// <summary>The signs that P(Y > t) − P(X > t) takes, in order, from 0 to infinity.</summary>
internal sealed class Crossings
{
    // Survival functions that are everywhere this close could cross unseen within their rounding.
    private const double LeastGap = 1e-7;

    private readonly LawDifference difference;
    private readonly CancellationToken cancellationToken;
    private readonly List<Run> runs = [];

    public Crossings(LawDifference difference, CancellationToken cancellationToken)
    {
        (this.difference, this.cancellationToken) = (difference, cancellationToken);
        var terms = difference.Terms;
        int lower = difference.LowerSign(), upper = difference.UpperSign();

        // Between the atoms of a purely discrete side the difference is monotone, and between knots of uniform pieces it is linear.
        bool finite = difference.IsPiecewiseLinear || terms.GroupBy(term => term.Weight > 0).Any(side => side.All(term => term.Law.IsDiscrete));
        Basis = finite ? Basis.FiniteCheck : terms is [var a, var b] && CrossAtMostOnce(a.Law, b.Law) && upper != 0 && (lower != 0 || a.Law.Minimum > 0) ? Basis.ClosedForm : Basis.Numerical;

        var samples = Scan(ScanGrid.For([.. terms.Select(term => term.Law)]));
        if (Basis == Basis.Numerical)
        {
            samples = [.. samples.Concat(Dips.Find(samples, Read)).OrderBy(sample => sample.At)];
        }

        Extend(lower, null);
        samples.ForEach(sample => Extend(sample.Value.Sign, sample));
        Extend(upper, null);
        Doubt = Basis != Basis.Numerical ? null
            : !samples.Any(sample => sample.Value.Sign != 0 && Math.Abs(sample.Value.Gap) > LeastGap) ? "the survival functions are too close to tell whether they cross"
            : upper == 0 && terms.Any(term => double.IsPositiveInfinity(term.Law.Maximum)) ? "the upper tails agree in their leading term, so a crossing far out cannot be excluded"
            : null;
    }

    public Basis Basis { get; }

    /// <summary>Why <see cref="Runs"/> may lack some runs, or null. Those it has are real.</summary>
    public string? Doubt { get; }

    /// <summary>The stretches of one sign, alternating.</summary>
    public IReadOnlyList<Run> Runs => runs;

    /// <summary>Where run <paramref name="index"/> gives way to the next; the nearest computed time if that is out of reach, and NaN if there is none.</summary>
    public double After(int index)
    {
        if (runs[index].Last is not { At: var low } || runs[index + 1].First is not { At: var high })
        {
            return (runs[index].Last ?? runs[index + 1].First)?.At ?? double.NaN;
        }

        return Roots.Increasing(t => Read(t).Value is { Sign: not 0 } value ? -runs[index].Sign * Math.Tanh(value.Gap) : 0, low, high, 1e-12);
    }

    // Within each family the log ratio of the densities has at most two zeros, or the failure rates cross at most once.
    private static bool CrossAtMostOnce(Law a, Law b) => (a, b) switch
    {
        (ExponentialLaw, ExponentialLaw or GammaLaw or WeibullLaw or LomaxLaw) or (GammaLaw or WeibullLaw or LomaxLaw, ExponentialLaw) => true,
        (GammaLaw, GammaLaw) or (WeibullLaw, WeibullLaw) or (LomaxLaw, LomaxLaw) or (LogNormalLaw, LogNormalLaw) or (InverseGaussianLaw, InverseGaussianLaw) => true,
        (ParetoLaw { IsBounded: false }, ParetoLaw { IsBounded: false }) => true,
        _ => false,
    };

    private Sample Read(double t)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return new Sample(t, difference.Survival(t));
    }

    // Each side's survival only falls, so a stretch is passed over when one side at its end still exceeds the other at its start.
    private List<Sample> Scan(double[] grid)
    {
        const int ShortStretch = 16;
        List<Sample> samples = [Read(grid[0])];
        (double Y, double X) Sides(int index) => (SurvivalOfSide(1, grid[index]), SurvivalOfSide(-1, grid[index]));
        void Visit(int from, (double Y, double X) start, int to, (double Y, double X) end)
        {
            if (Math.Max(end.Y - start.X, end.X - start.Y) > 1e-6)
            {
                samples.Add(Read(grid[to]));
            }
            else if (to - from <= ShortStretch)
            {
                samples.AddRange(grid[(from + 1)..(to + 1)].Select(Read));
            }
            else
            {
                int middle = (from + to) / 2;
                var between = Sides(middle);
                Visit(from, start, middle, between);
                Visit(middle, between, to, end);
            }
        }

        Visit(0, Sides(0), grid.Length - 1, Sides(grid.Length - 1));
        return samples;
    }

    private double SurvivalOfSide(int sign, double t) => difference.Terms.Where(term => sign * term.Weight > 0).Sum(term => sign * term.Weight * term.Law.Survival(t));

    private void Extend(int sign, Sample? sample)
    {
        if (sign != 0 && (runs.Count == 0 || runs[^1].Sign != sign))
        {
            runs.Add(new Run(sign, sample, sample, sample));
        }
        else if (sign != 0 && sample is not null)
        {
            var run = runs[^1];
            runs[^1] = new Run(sign, run.First ?? sample, run.Widest?.Value.LogSize >= sample.Value.LogSize ? run.Widest : sample, sample);
        }
    }

    /// <summary>A stretch of one sign. It has no samples if only the asymptotics reach it.</summary>
    public sealed record Run(int Sign, Sample? First, Sample? Widest, Sample? Last);
}
