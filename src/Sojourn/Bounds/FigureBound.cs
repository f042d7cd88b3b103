using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Bounds;

/// <summary>Turns a bound on the wait into a bound on one figure. Every figure here grows with the wait.</summary>
internal sealed class FigureBound(Question question, Figure figure)
{
    private const double LongestWindow = 1e150;

    private readonly Law gaps = question.Model.Arrivals.Gaps!;
    private readonly Law service = question.Model.Service;
    private readonly CancellationToken cancellationToken = question.CancellationToken;

    // Where the last search ended, which is where the next one starts.
    private double window = question.Model.Service.Mean;

    // The deadline of the evaluation under way, and its last curve for counts.
    private CancellationToken deadline;
    private TailCurve? kept;

    public Figure Figure => figure;

    /// <summary>About how far into the wait's tail the figure looks.</summary>
    public double Reach => figure.Statistic == Statistic.Mean ? 0 : window;

    /// <summary>Whether the figure is a whole number, whose bracket narrows only in jumps.</summary>
    public bool IsWhole => figure.Statistic == Statistic.Percentile && figure.Quantity.IsCount();

    /// <summary>What a job adds to its wait, where that is a constant.</summary>
    public double? Shift => figure.Quantity == Quantity.Wait ? 0
        : figure.Quantity == Quantity.Sojourn ? question.Size ?? (service.IsDeterministic ? service.Minimum : null) : null;

    // Takács' formulas look at the server when it is busy, and at what is left of the job that it serves.
    private bool IsTimeAverage => figure.Quantity is Quantity.VirtualWait or Quantity.Jobs or Quantity.Waiting;

    public static bool Covers(Question question, Figure figure) => figure.Statistic is Statistic.Mean or Statistic.Percentile or Statistic.Tail && figure.Quantity switch
    {
        Quantity.Wait or Quantity.Sojourn => true,
        Quantity.Jobs or Quantity.Waiting when figure.Statistic == Statistic.Mean => true,
        Quantity.VirtualWait or Quantity.Jobs or Quantity.Waiting => question.Model.Servers == 1,
        _ => false,
    };

    public double From(IWaitBound wait, CancellationToken until)
    {
        (deadline, kept) = (until, null);
        double share = IsTimeAverage ? wait.Side.Pad(question.Model.Load, 1e-14) : 1;
        return (figure.Statistic, figure.Quantity) switch
        {
            (Statistic.Mean, _) => FromMeanWait(wait.Mean, wait.Side),
            _ when share == 0 => 0,
            (Statistic.Tail, Quantity.Jobs) => share * Outlasts(wait, Math.Floor(figure.Threshold)),
            (Statistic.Tail, Quantity.Waiting) => share * Outlasts(wait, Math.Floor(figure.Threshold) + 1),
            (Statistic.Tail, _) => share * TailAt(wait, CommonUnit.Difference(figure.Threshold, Shift ?? 0)),
            (_, Quantity.Jobs) => CountPercentile(wait, figure.UpperLevel / share),
            (_, Quantity.Waiting) => Math.Max(0, CountPercentile(wait, figure.UpperLevel / share) - 1),
            _ => wait.Side.Pad((Shift ?? 0) + Percentile(wait, figure.UpperLevel / share), CommonUnit.Tie),
        };
    }

    // Little's law, and the mean of Theorem 4.3 of Jacobs and Schach.
    public double FromMeanWait(double wait, Side side) => side.Pad(
        figure.Quantity switch
        {
            Quantity.Jobs => (wait + service.Mean) / gaps.Mean,
            Quantity.Waiting => wait / gaps.Mean,
            Quantity.VirtualWait => (wait * service.Mean + service.Moment(2) / 2) / gaps.Mean,
            _ => wait + (Shift ?? service.Mean),
        },
        1e-13);

    private TailCurve Curve(IWaitBound wait, double length)
    {
        deadline.ThrowIfCancellationRequested();
        var curve = wait.Tail(length);
        if (!IsTimeAverage)
        {
            return Shift is null ? curve.Plus(service, cancellationToken) : curve;
        }

        double[] residual = service.Excesses(wait.Side == Side.Lower ? curve.Step : 0, curve.Step, curve.Values.Length, wait.Side, cancellationToken);
        return curve.Plus([.. residual.Select(excess => Math.Min(1, excess / service.Mean))]);
    }

    private double TailAt(IWaitBound wait, double x) => x < 0 ? 1 : Curve(wait, window = Math.Clamp(x, 1e-12 * gaps.Mean, LongestWindow)).At(x);

    // The window grows until the tail reaches the level, and then shrinks to fit, since a table is most accurate at its end.
    private double Percentile(IWaitBound wait, double level)
    {
        double best = wait.Side == Side.Upper && level < 1 ? double.PositiveInfinity : 0;
        window = window > 0 ? window : gaps.Mean;
        for (int misses = 0, hits = 0; level < 1 && misses < 12 && hits < 6 && window < LongestWindow;)
        {
            var curve = Curve(wait, window);
            double? found = curve.Reaching(level);
            best = wait.Side == Side.Upper ? Math.Min(best, found ?? best) : Math.Max(best, found ?? curve.Length);
            if (found is not { } point)
            {
                window = hits > 0 ? window * 1.5 : window * Math.Pow(2, ++misses);
                hits += hits > 0 ? 1 : 0;
                continue;
            }

            double fitted = 1.15 * point + 2 * curve.Step;
            if (window <= 2 * fitted || (point == 0 && wait.Side == Side.Upper))
            {
                return best;
            }

            (window, hits) = (fitted, hits + 1);
        }

        // A search that ran away says nothing about where the next should start.
        window = double.IsFinite(best) && best > 0 ? best : service.Mean;
        return best;
    }

    // Theorem 4.4 of Jacobs and Schach: P(jobs > n) is ρ times the chance that a wait and a residual service time outlast n gaps.
    private double Outlasts(IWaitBound wait, double count)
    {
        // The table should end where either the gaps or the work run out, whichever comes first.
        double ofGaps = Math.Min(1.25 * count * gaps.Maximum, (1.25 * count + 4 * Math.Sqrt(count)) * gaps.Mean), chance = 1;
        double length = Math.Min(ofGaps, Math.Max(16 * (wait.Mean + service.Mean), count * service.Mean));
        for (int attempt = 0; count > 0 && attempt < 12; attempt++, length *= 2)
        {
            window = Math.Min(length, LongestWindow);
            deadline.ThrowIfCancellationRequested();
            kept = kept is not null && kept.Length >= window && kept.Length <= 1.5 * window ? kept : Curve(wait, 1.2 * window);
            (chance, double unknown) = GapRace.Outlasts(kept, gaps, count, cancellationToken);
            if (unknown <= 0.05 * question.Options.Precision * chance)
            {
                break;
            }
        }

        return chance;
    }

    // The number of jobs is close to the work over the mean gap, so the search starts there and widens.
    private double CountPercentile(IWaitBound wait, double level)
    {
        double work = Percentile(wait, level);
        if (level >= 1 || !(work < 1e11 * gaps.Mean))
        {
            return level >= 1 || wait.Side == Side.Lower ? 0 : double.PositiveInfinity;
        }

        bool Reached(double count) => count > 0 && Outlasts(wait, count) <= level;
        double guess = Math.Ceiling(work / gaps.Mean) + 1, stride = Math.Ceiling(guess / 32), low = guess, high = guess;
        if (Reached(guess))
        {
            for (low = Math.Max(0, high - stride); Reached(low); low = Math.Max(0, high - stride))
            {
                (high, stride) = (low, 2 * stride);
            }
        }
        else
        {
            for (high = low + stride; !Reached(high); high = low + stride)
            {
                (low, stride) = (high, 2 * stride);
                if (low > 1e3 * guess)
                {
                    return wait.Side == Side.Upper ? double.PositiveInfinity : low + 1;
                }
            }
        }

        while (high - low > Math.Max(1, 0.02 * question.Options.Precision * high))
        {
            double middle = Math.Floor((low + high) / 2);
            (low, high) = Reached(middle) ? (low, middle) : (middle, high);
        }

        return wait.Side == Side.Upper ? high : low + 1;
    }
}
