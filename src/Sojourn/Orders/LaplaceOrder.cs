namespace Sojourn.Orders;

/// <summary>The Laplace order, where no stronger order gives it. Large s sees the lower tails and small s the moments.</summary>
internal static class LaplaceOrder
{
    private const int MostMoments = 8;
    private const double CoarseStep = 4, FineStep = 1.15;

    public static OrderFinding Decide(LawDifference difference, Crossings crossings, CancellationToken cancellationToken)
    {
        var runs = crossings.Runs;
        if (runs.Count < 2)
        {
            return new OrderFinding(OrderVerdict.Undecided, crossings.Doubt ?? "the survival functions are within rounding of each other");
        }

        Sample Read(double s)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return new Sample(s, difference.Transform(s));
        }

        var evidence = new Evidence("E exp(−sX) − E exp(−sY)", "s", s => Read(s).Value is var value ? (value.Sign, value.LogSize) : default) { Doubt = crossings.Doubt };
        var (smallSign, equalMoments) = NearZero(difference);

        // The transform has no more changes of sign than the survival functions, less one for each equal moment (Descartes' rule).
        bool atMostOneChange = runs.Count - 1 - equalMoments <= 1;
        double typical = 1 / difference.Terms.Max(term => term.Law.UpperQuantile(0.01)), settled = FirstRunDominatesFrom(difference, crossings);
        double from = typical * 1e-12, to = Math.Min(Math.Max(settled, typical * 10), 1e100);
        double[] witnesses = [.. Steps(typical, to, CoarseStep), .. Steps(from, typical, CoarseStep).Reverse()];
        evidence.Know(runs[0].Sign, "for very large s", witnesses);
        if (smallSign == 0)
        {
            evidence.Doubt ??= "the moments agree too far to tell which transform is larger near s = 0";
        }
        else
        {
            evidence.Know(smallSign, "for very small s", witnesses.OrderBy(s => s > typical));
        }

        if (evidence.HasBothSigns || (atMostOneChange && smallSign != 0))
        {
            return evidence.Conclude(crossings.Basis, "since it can change sign at most once and both ends agree");
        }

        List<Sample> samples = [];
        foreach (double s in Steps(from * 1e-60, from, 100).Concat(Steps(from, typical * 1e-4, 2)).Concat(Steps(typical * 1e-4, to * FineStep, FineStep)))
        {
            samples.Add(Read(s));
            if (samples[^1].Value.Sign == -runs[0].Sign)
            {
                evidence.Try(s);
                return evidence.Conclude(Basis.Numerical, "");
            }
        }

        Dips.Find(samples, Read).ForEach(dip => evidence.Try(dip.At));
        if (settled > to || samples.Any(sample => sample.At >= typical && sample.Value.Sign == 0))
        {
            evidence.Doubt ??= "the transforms are too close, or too small, to compare at some s";
        }

        return evidence.Conclude(Basis.Numerical, "on a grid of s or beyond its ends");
    }

    private static IEnumerable<double> Steps(double from, double to, double factor)
    {
        for (double s = Math.Max(from, 1e-200); s < to; s *= factor)
        {
            yield return s;
        }
    }

    // The first moment that differs sets the sign near 0, alternating with its order. An infinite one belongs to the heavier tail.
    private static (int Sign, int EqualMoments) NearZero(LawDifference difference)
    {
        for (int order = 1; order <= MostMoments; order++)
        {
            if (difference.MomentSign(order) is not 0 and var sign)
            {
                int larger = sign ?? (difference.Terms.Any(term => term.Law.TailIndex <= order) ? difference.UpperSign() : 0);
                return (order % 2 == 1 ? larger : -larger, order - 1);
            }
        }

        return (0, MostMoments);
    }

    // With the first crossing at c and area A before some a < c, the first run outweighs all the rest once s ≥ 1/c and A·e^(−sa) ≥ c·e^(−sc).
    private static double FirstRunDominatesFrom(LawDifference difference, Crossings crossings)
    {
        double crossing = crossings.After(0), best = double.PositiveInfinity;
        for (double gap = crossing / 2; gap > crossing * 1e-12 && Math.Log(2) / gap < best; gap /= 2)
        {
            var (value, error) = difference.Integral(crossing - gap, above: false);
            double area = crossings.Runs[0].Sign * value - error;
            best = area > 0 ? Math.Min(best, Math.Max(1 / crossing, Math.Log(crossing / area) / gap)) : best;
        }

        return best;
    }
}
