using Sojourn.Exact.Lattice;
using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>
/// Brackets the wait with two servers between two lattice chains: one that starts empty and one that starts from the bound
/// of <see cref="CyclicBound"/>, which also covers whatever lies beyond the lattice.
/// </summary>
internal sealed class TwoServerBounds(Law gaps, Law service, CyclicBound? cyclic, int threads, CancellationToken cancellationToken)
{
    private const int FewestCells = 128, QuickCells = 512, MostCells = 2048;

    // Cells times steps, over all figures: some twenty seconds on one core.
    private const double WorkLimit = 2e9, QuickWork = 1e8;

    private readonly double drift = 2 * gaps.Mean - service.Mean;
    private readonly double? unit = CommonUnit.Of([.. gaps.Atoms.Values, .. service.Atoms.Values], MostCells) ?? CommonUnit.Of(service.Atoms.Values, MostCells);
    private readonly Dictionary<double, TailCurve?> excesses = [];
    private (TwoServerChain Lower, TwoServerChain Upper)? chains;
    private double work;
    private double allowed;

    private double LongestRange => MostCells * drift / 6;

    /// <summary>Narrows the bracket. If it is still too wide then, this is why.</summary>
    public string Narrow(BracketSearch search, bool quickly)
    {
        allowed = quickly ? QuickWork : WorkLimit;
        if (chains is { } earlier && quickly)
        {
            Offer(search, earlier);
        }

        double range = search.IsDone ? 0 : FirstRange(search);
        while (!search.IsDone && work < allowed)
        {
            var current = chains is { } kept && kept.Upper.Cells * kept.Upper.Step >= 0.99 * range ? kept : Start(range);
            chains = current;
            var bracket = Settle(search, current);
            var (lower, upper) = current;
            range = upper.Cells * upper.Step;
            if (search.IsDone)
            {
                break;
            }

            // Whether the edge of the square costs more than the finest lattice would.
            double inside = search.Figure.From(new ChainBound(upper.Wait(0), null), search.Deadline);
            double rounding = new Bracket(bracket.Low, inside).RelativeWidth;
            if (bracket.RelativeWidth - rounding > 0.4 * Math.Max(search.Goal, rounding * upper.Cells / MostCells) && 1.4 * range <= LongestRange && cyclic is not null)
            {
                range *= 1.4;
            }
            else if (upper.Cells < (quickly ? QuickCells : MostCells) && work + 16.0 * upper.Cells * upper.Cells * Block(range) < allowed)
            {
                chains = (lower.Refined(search.Deadline), upper.Refined(search.Deadline));
            }
            else
            {
                break;
            }
        }

        return $"the two-server lattice is limited to {MostCells:N0} points a side and {WorkLimit:0e0} updates";
    }

    // Far enough out that the mass beyond is small beside the probabilities that the figure rests on.
    private double FirstRange(BracketSearch search)
    {
        var figure = search.Figure.Figure;
        double level = figure.Statistic switch { Statistic.Percentile => figure.UpperLevel, Statistic.Tail => search.Best.High / 10, _ => 0.03 };
        double rare = Math.Max(1e-11, level * search.Precision / 2), window = 4 * service.Mean;
        double? range = null;
        for (; range is null && window < 4 * LongestRange; window *= 4)
        {
            range = cyclic?.LargestWorkload(window).Reaching(rare);
        }

        return Math.Min(Math.Max(range ?? LongestRange, service.Mean), LongestRange);
    }

    private (TwoServerChain, TwoServerChain) Start(double range)
    {
        int cells = FewestCells;
        while (cells < MostCells && range / cells > drift / 6)
        {
            cells *= 2;
        }

        // Halving such a step puts the atoms on the lattice, and keeps them there.
        double step = range / cells;
        step = unit is not { } whole ? step : step < whole ? whole / Math.Floor(whole / step) : whole * Math.Pow(2, Math.Ceiling(Math.Log2(step / whole)));
        var workload = cyclic?.LargestWorkload(cells * step);
        TwoServerChain From(Side side, Func<int, double> tail) => TwoServerChain.Start(gaps, service, new(step, [.. Enumerable.Range(0, cells).Select(tail)], side), cancellationToken);
        return (From(Side.Lower, _ => 0), From(Side.Upper, k => workload?.At(k * step) ?? 1));
    }

    // Steps until the two chains stop closing in on each other.
    private Bracket Settle(BracketSearch search, (TwoServerChain Lower, TwoServerChain Upper) pair)
    {
        var (lower, upper) = pair;
        double block = Block(upper.Cells * upper.Step);
        while (true)
        {
            double apart = upper.Level - lower.Level;
            for (int i = 0; i < block && work < allowed; i++)
            {
                // What the chains have reached when the time runs out is a bracket too.
                if (search.Deadline.IsCancellationRequested)
                {
                    break;
                }

                Sides.Both(threads, lower.Advance, upper.Advance);
                work += 2.0 * upper.Cells * upper.Cells;
            }

            var bracket = Offer(search, pair);
            search.Deadline.ThrowIfCancellationRequested();
            if (search.IsDone || work >= allowed || !(upper.Level - lower.Level < 0.98 * apart - 1e-9))
            {
                return bracket;
            }
        }
    }

    // A fraction of the number of jobs over which the total work forgets its start.
    private double Block(double range)
    {
        double Spread(Law law) => law.TruncatedMoment(2, range) - Math.Pow(law.TruncatedMoment(1, range), 2);
        return Math.Ceiling(3 + 0.5 * (Spread(service) + 4 * Spread(gaps)) / (drift * drift) + 0.25 * service.Mean / drift);
    }

    private Bracket Offer(BracketSearch search, (TwoServerChain Lower, TwoServerChain Upper) pair) =>
        search.Offer((new ChainBound(pair.Lower.Wait(0), null), new ChainBound(pair.Upper.Wait(pair.Upper.Lost), Excesses)));

    private TailCurve? Excesses(double window) => excesses.TryGetValue(window, out var known) ? known : excesses[window] = cyclic?.Excesses(window);

    // The mean is the sum of the tail up to any point, plus a bound on the excess over that point if the square has an outside.
    private sealed class ChainBound(TailCurve wait, Func<double, TailCurve?>? outside) : IWaitBound
    {
        public Side Side => wait.Side;

        public string How => "lattice Kiefer-Wolfowitz chains";

        public double Mean
        {
            get
            {
                if (outside is null)
                {
                    return Side.Pad(wait.Step * wait.Values.Sum());
                }

                double best = double.PositiveInfinity, below = 0;
                var excesses = outside(2 * wait.Step * wait.Values.Length);
                for (int k = 0; excesses is not null && k < 2 * wait.Values.Length; below += wait.Step * wait.At(k++ * wait.Step))
                {
                    best = Math.Min(best, below + excesses.Values[(int)(k * wait.Step / excesses.Step)]);
                }

                return Side.Pad(best);
            }
        }

        public TailCurve Tail(double window) => wait.Over(window, 4 * MostCells);
    }
}
