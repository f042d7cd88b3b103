using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The wait under FCFS in M/M/k with a capacity or exponential patience, given that there is one. Behind j waiting jobs it is
/// a sum of exponential times of rates 1, 1 + θ, …, 1 + jθ. Mixed over j, its density goes as e^(−x) Σ y^j ÷ j!, where
/// y = load × (1 − e^(−θx)) ÷ θ. It is log-concave, and is integrated relative to its mode, where the large exponents cancel.
/// </summary>
internal sealed class OfferedWait
{
    private const double Tolerance = 1e-12;

    private readonly Dictionary<double, double> logDensities = [];
    private readonly double load, giveUpRate, places, fullRate, baseRate;
    private readonly double mode, aheadAtMode, total;
    private readonly double[] splits;

    /// <param name="load">The arrival rate, in units of <paramref name="fullRate"/>.</param>
    /// <param name="giveUpRate">θ, in the same units; zero if jobs never give up.</param>
    /// <param name="places">j stays below this.</param>
    /// <param name="fullRate">The rate at which all the servers together finish jobs.</param>
    /// <param name="served">Whether to count only jobs whose own patience lasts, which it does with chance e^(−θx).</param>
    public OfferedWait(double load, double giveUpRate, double places, double fullRate, bool served)
    {
        (this.load, this.giveUpRate, this.places, this.fullRate) = (load, giveUpRate, places, fullRate);
        baseRate = served ? 1 + giveUpRate : 1;
        mode = load <= baseRate || places == 1 ? 0 : Roots.IncreasingFrom(x => -Slope(x), 1 / baseRate, 1e-10);
        aheadAtMode = load * Surviving(mode);
        splits = Splits();
        total = Integrate(_ => 1, 0, []);
        double mean = Integrate(x => x, 0, []) / total;
        Law = new Marginal(
            () => mean / fullRate,
            () => Integrate(x => (x - mean) * (x - mean), 0, []) / total / (fullRate * fullRate),
            t => Integrate(_ => 1, t * fullRate, []) / total,
            () => baseRate * fullRate)
        { Error = 2 * Tolerance + 8 * Elementary.MachineEpsilon * Math.Sqrt(mean) };
    }

    public Marginal Law { get; }

    /// <summary>The law of this wait and an independent exponential time together.</summary>
    public Marginal PlusExponential(double rate)
    {
        double Tail(double t)
        {
            double end = Math.Min(t * fullRate, 1e300), scale = fullRate / rate;
            return Integrate(x => x >= end ? 1 : Math.Exp((x - end) / scale), 0, [end, end - 4 * scale, end - 40 * scale, end - 800 * scale]) / total;
        }

        return Law with { Mean = () => Law.Mean() + 1 / rate, Variance = () => Law.Variance() + 1 / (rate * rate), Tail = Tail, Decay = () => Math.Min(rate, Law.Decay()) };
    }

    // The mean time that a job would stay within a span of x.
    private double Surviving(double x) => giveUpRate == 0 ? x : -Elementary.ExpM1(-giveUpRate * x) / giveUpRate;

    private double Slope(double x) => -load * Math.Exp(-giveUpRate * x) * Elementary.ExpM1(-LogSumOverLastTerm(load * Surviving(x))) - baseRate;

    // ln of the series in y over its last term.
    private double LogSumOverLastTerm(double y)
    {
        if (y <= places)
        {
            return double.IsPositiveInfinity(places) ? places : LogSumOverExponential(y) - GammaFunctions.LogPoissonTerm(places - 1, y);
        }

        double term = 1, sum = 0;
        for (double j = places - 1; j > 0 && term > 1e-20 * sum; j--)
        {
            term *= j / y;
            sum += term;
        }

        return Elementary.Log1P(sum);
    }

    // ln of the series in y over e^y. Ten standard deviations below the last term nothing of e^y is missing.
    private double LogSumOverExponential(double y) => y + 10 * Math.Sqrt(y) + 40 < places ? 0 : GammaFunctions.LogUpper(places, y);

    // Up to a constant that makes it small near the mode.
    private double LogDensity(double x)
    {
        double offset = x - mode, y = load * Surviving(x), added = load * Math.Exp(-giveUpRate * mode) * Surviving(offset);
        if (places == 1)
        {
            return -baseRate * x;
        }

        if (aheadAtMode <= places)
        {
            return (giveUpRate == 0 ? (load - 1) * offset : added - baseRate * offset) + LogSumOverExponential(y);
        }

        double logGrowth = y < aheadAtMode / 2 ? Math.Log(y / aheadAtMode) : Elementary.Log1P(added / aheadAtMode);
        return (places - 1) * logGrowth - baseRate * offset + LogSumOverLastTerm(y);
    }

    // Steps that double away from the mode until the density vanishes, and the stretch where the capacity starts to tell.
    private double[] Splits()
    {
        List<double> points = [mode];
        foreach (int side in (ReadOnlySpan<int>)[-1, 1])
        {
            double step = Math.Max(0.5 / (1 + giveUpRate), 1e-9 * mode);
            do
            {
                points.Add(Math.Max(0, mode + side * step));
                step *= 2;
            }
            while (points[^1] > 0 && LogDensity(points[^1]) > -780);
        }

        double first = points.Min(), last = points.Max();
        for (int deviations = -9; deviations <= 9 && double.IsFinite(places); deviations += 3)
        {
            double span = (places + deviations * Math.Sqrt(places)) / load;
            points.Add(giveUpRate == 0 ? span : -Elementary.Log1P(-giveUpRate * span) / giveUpRate);
        }

        return [.. points.Where(x => x >= first && x <= last).Distinct().Order()];
    }

    private double Integrate(Func<double, double> weight, double from, double[] hints)
    {
        double first = Math.Max(from, splits[0]), last = splits[^1];
        if (first >= last)
        {
            return 0;
        }

        // A search for a percentile comes back to the same nodes, and near a large capacity each is a long series.
        double Density(double x) => Math.Exp(logDensities.TryGetValue(x, out double log) ? log : logDensities[x] = LogDensity(x));
        List<double> points = [.. splits, .. hints];
        points.RemoveAll(x => x <= first || x > last);
        points.Sort();
        var integral = Quadrature.Integrate(x => Density(x) * weight(x), [first, .. points], Tolerance / 2);
        return integral.Error <= Tolerance * integral.Value + 1e-305 ? integral.Value : throw new AccuracyException("the integral over the wait does not converge");
    }
}
