using MathNet.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Fitting;

/// <summary>A family of laws with a few positive parameters.</summary>
/// <param name="Name">As in a spec.</param>
/// <param name="Estimate">The parameters of greatest likelihood.</param>
/// <param name="Build">The law of some parameters.</param>
internal sealed record ParametricFamily(string Name, Func<Points, double[]> Estimate, Func<double[], Law> Build);

/// <summary>Maximum likelihood, in closed form or from one equation in one unknown. A new family registers here.</summary>
internal static class ParametricFits
{
    private const double Tolerance = 1e-10;

    public static IReadOnlyList<ParametricFamily> All { get; } =
    [
        new("exp", data => [data.Mean], p => Law.Exponential(p[0])),
        new("gamma", data => [GammaShape(data), data.Mean], p => Law.Gamma(p[0], p[1])),
        new("erlang", data => [ErlangPhases(data), data.Mean], p => Law.Gamma(Math.Round(p[0]), p[1])),
        new("lognormal", LogNormal, p => LogNormalLaw.FromLogs(Math.Log(p[0]), p[1])),
        new("weibull", Weibull, p => Law.Weibull(p[0], p[1] * SpecialFunctions.Gamma(1 + 1 / p[0]))),
        new("invgauss", InverseGaussian, p => Law.InverseGaussian(p[0], p[1])),
        new("lomax", Lomax, p => Law.Lomax(p[0], p[1])),
        new("pareto", data => [1 / MeanLogExcess(data), data.Values[0]], p => Law.Pareto(p[0], p[1])),
        new("pareto", BoundedPareto, p => Law.Pareto(p[0], p[1], p[2])),
        new("uniform", data => [data.Values[0], data.Values[^1]], p => Law.Uniform(p[0], p[1])),
    ];

    /// <summary>
    /// The fitted law and its number of parameters, unless they lie outside what the family allows. Where rounded data
    /// have more zeros than their neighbours explain, the same with an atom at zero follows.
    /// </summary>
    public static IEnumerable<(Law Law, int Parameters)> Fit(ParametricFamily family, Sample sample, CancellationToken cancellationToken)
    {
        double[] estimate = family.Estimate(sample.Points);
        List<(double[] Start, Func<double[], Law> Build)> forms = [(estimate, family.Build)];
        if (sample is { Tick: not null, ZeroShare: > 0 } && sample.Counts[0] > sample.Counts[1])
        {
            var rest = sample.Points.Above(sample.ZeroCell);
            forms.Add(([.. family.Estimate(rest), sample.ZeroShare], p => Law.Mixture([p[^1], 1 - p[^1]], [Law.Deterministic(0), family.Build(p)])));
        }

        foreach (var (start, build) in forms)
        {
            Law? TryBuild(double[] parameters) => Legal.OrNull(() => build(parameters)) is { IsDiscrete: false } legal ? legal : null;
            double Height(double[] parameters)
            {
                cancellationToken.ThrowIfCancellationRequested();
                return TryBuild(parameters) is { } trial ? sample.LogLikelihood(sample.WithAtoms(trial)) : double.NegativeInfinity;
            }

            if (TryBuild(sample.Tick is null ? start : Climb(Height, start)) is { } law)
            {
                yield return (law, start.Length);
            }
        }
    }

    // A compass search: the likelihood of rounded data has no closed maximum, and has corners where a law's support ends.
    private static double[] Climb(Func<double[], double> height, double[] best)
    {
        const int MostRounds = 150;
        double highest = height(best), step = 0.25;
        for (int round = 0; round < MostRounds && step > 1e-6; round++)
        {
            double before = highest;
            for (int move = 0; move < 2 * best.Length; move++)
            {
                double[] trial = [.. best];
                trial[move / 2] *= Math.Exp(move % 2 == 0 ? step : -step);
                if (height(trial) is var reached && reached > highest)
                {
                    (best, highest) = (trial, reached);
                }
            }

            step /= highest > before ? 1 : 2;
        }

        return best;
    }

    // The root of an increasing function, or the end of the range beyond which it lies.
    private static double Solve(Func<double, double> f, double low, double high) =>
        f(low) >= 0 ? low : f(high) < 0 ? high : low * Math.Exp(Roots.Increasing(t => f(low * Math.Exp(t - 1)), 1, 1 + Math.Log(high / low), Tolerance) - 1);

    private static double MeanLogExcess(Points data) => data.Average(x => Math.Log(x / data.Values[0]));

    private static double GammaShape(Points data)
    {
        double mean = data.Mean, spread = -data.Average(x => Math.Log(x / mean));
        return Solve(shape => spread - Math.Log(shape) + SpecialFunctions.DiGamma(shape), 1e-3, GammaLaw.LargestShape);
    }

    // The likelihood is concave in the shape, so the best whole one is next to the best of all.
    private static double ErlangPhases(Points data)
    {
        double shape = Math.Max(1, GammaShape(data));
        return new[] { Math.Floor(shape), Math.Ceiling(shape) }.MaxBy(k => data.Average(Law.Gamma(k, Math.Clamp(data.Mean, Limits.SmallestScale, Limits.LargestScale)).LogDensity));
    }

    private static double[] LogNormal(Points data)
    {
        double median = Math.Exp(data.Average(Math.Log));
        return [median, Math.Sqrt(data.Average(x => Math.Pow(Math.Log(x / median), 2)))];
    }

    private static double[] InverseGaussian(Points data)
    {
        double mean = data.Mean;
        return [mean, mean * mean / data.Average(x => (x - mean) * (x - mean) / x)];
    }

    // Powers are taken of x over the largest value, so that none overflows.
    private static double[] Weibull(Points data)
    {
        var logs = data with { Values = [.. data.Values.Select(x => Math.Log(x / data.Values[^1]))] };
        double meanLog = logs.Mean;
        double MeanPower(double k) => logs.Average(log => Math.Exp(k * log));
        double shape = Solve(k => logs.Average(log => log * Math.Exp(k * log)) / MeanPower(k) - 1 / k - meanLog, 0.05, 1000);
        return [shape, data.Values[^1] * Math.Pow(MeanPower(shape), 1 / shape)];
    }

    // The best shape for a scale is explicit. The likelihood that remains can have several peaks, so a scan comes first.
    private static double[] Lomax(Points data)
    {
        const int Steps = 60;
        static double Shape(Points points, double scale) => 1 / points.Average(x => Elementary.Log1P(x / scale));
        var coarse = data.Pooled(256);
        double least = data.Values[0] / 10, ratio = Math.Pow(1e4 * data.Mean / least, 1.0 / Steps);
        double near = Enumerable.Range(0, Steps + 1).Select(i => least * Math.Pow(ratio, i)).MaxBy(s => Shape(coarse, s) is var shape ? Math.Log(shape / s) - 1 / shape : 0);
        double scale = Solve(s => 1 - (Shape(data, s) + 1) * data.Average(x => x / (s + x)), near / ratio, near * ratio);
        return [Shape(data, scale), scale];
    }

    // ln(x/min) is exponential, cut off at ln(max/min): the shape matches its mean.
    private static double[] BoundedPareto(Points data)
    {
        double excess = MeanLogExcess(data), span = Math.Log(data.Values[^1] / data.Values[0]);
        return [Solve(shape => excess - 1 / shape + span / Elementary.ExpM1(shape * span), 0.1, 1e6), data.Values[0], data.Values[^1]];
    }
}
