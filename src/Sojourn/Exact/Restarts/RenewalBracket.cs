using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// Guaranteed bounds on what <see cref="RenewalCount"/> estimates, for any two laws: service times rounded up to a lattice complete
/// fewer jobs, and rounded down more. Longer gaps get coarser lattices, and the bounds of Wald and Lorden where those are tighter.
/// </summary>
internal sealed class RenewalBracket
{
    private const int Cells = 4096, Lattices = 7;

    private readonly Law gaps;
    private readonly Law service;

    // For a gap that ends in the cell up to End, the count lies between Low and High.
    private readonly List<(double End, double Low, double High)> cells = [];

    public RenewalBracket(Law gaps, Law service)
    {
        (this.gaps, this.service) = (gaps, service);
        double scv = Scv(service), mean = service.Mean, step = (double.IsFinite(mean) ? mean : gaps.Mean) / (16 * Cells);
        for (int level = 0; level < Lattices; level++, step *= 4)
        {
            double[] cdf = [.. Enumerable.Range(0, Cells + 2).Select(k => service.Cdf(k * step))];
            double[] fewer = Renewals(cdf.AsSpan(0, Cells + 1));
            double[] more = cdf[1] < 1 - 1e-9 ? Renewals(cdf.AsSpan(1)) : [.. cdf.Select(_ => double.PositiveInfinity)];
            for (int k = level == 0 ? 0 : Cells / 4; k < Cells; k++)
            {
                cells.Add(((k + 1) * step, Math.Max(fewer[k], k * step / mean - 1), Math.Min(more[k + 1], (k + 1) * step / mean + scv)));
            }
        }
    }

    /// <summary>The bounds of Wald and Lorden alone, which need no lattice.</summary>
    public static (double Low, double High) Rough(Law gaps, Law service) => (gaps.Mean / service.Mean - 1, gaps.Mean / service.Mean + Scv(service));

    /// <summary>
    /// A bound on what the gaps above <paramref name="gap"/> complete beyond their length over the mean service time. It is Lorden's,
    /// for service times cut off there, which complete no fewer jobs and have a finite variance.
    /// </summary>
    public static double ExcessBeyond(Law gaps, Law service, double gap, double pace)
    {
        double mean = service.TruncatedMoment(1, gap / pace);
        return gaps.MomentAbove(1, gap) / pace * Math.Max(0, 1 / mean - 1 / service.Mean) + gaps.Survival(gap) * service.TruncatedMoment(2, gap / pace) / (mean * mean);
    }

    /// <summary>The bounds when arrivals come <paramref name="pace"/> times as fast.</summary>
    public (double Low, double High) At(double pace)
    {
        double low = 0, high = 0, beyond = gaps.Survival(0);
        foreach (var cell in cells)
        {
            double next = beyond > 0 ? gaps.Survival(cell.End * pace) : 0;
            if (next < beyond)
            {
                (low, high, beyond) = (low + (beyond - next) * cell.Low, high + (beyond - next) * cell.High, next);
            }
        }

        double end = cells[^1].End, time = gaps.MomentAbove(1, end * pace) / pace;
        return beyond == 0 ? (low, high) : (
            low + Math.Max(beyond * cells[^1].Low, time / service.Mean - beyond),
            high + time / service.Mean + ExcessBeyond(gaps, service, end * pace, pace));
    }

    private static double Scv(Law law) => double.IsFinite(law.Variance) ? law.Variance / (law.Mean * law.Mean) : double.PositiveInfinity;

    // The renewal function of the lattice law with this distribution function.
    private static double[] Renewals(ReadOnlySpan<double> cdf)
    {
        double[] masses = new double[cdf.Length], counts = cdf.ToArray();
        for (int k = 1; k < masses.Length; k++)
        {
            masses[k] = cdf[k] - cdf[k - 1];
        }

        for (int k = 0; k < counts.Length; k++)
        {
            counts[k] /= 1 - cdf[0];
            Matrix.AddMultiple(counts.AsSpan(k + 1), counts[k], masses.AsSpan(1, counts.Length - k - 1));
        }

        return counts;
    }
}
