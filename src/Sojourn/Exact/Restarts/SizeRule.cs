using MathNet.Numerics.Integration;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// A fixed quadrature rule for a law: its atoms, and Gauss-Legendre panels over its density. A fixed point that averages over
/// job sizes at every step can then keep what it knows of each size.
/// </summary>
internal sealed class SizeRule
{
    public const int Coarse = 12, Fine = 16;
    private const double Negligible = 1e-18;
    private const int MostPanels = 1000;

    private static readonly GaussLegendreRule CoarseRule = new(-1, 1, Coarse), FineRule = new(-1, 1, Fine);

    // Below the first bend an integrand is a few powers of x, which ever wider panels in ln x can take.
    private static readonly int[] Descent = [0, -2, -5, -10, -20, -36];

    private readonly Law law;
    private readonly double growth;
    private readonly double least;
    private readonly List<(double From, double To)> panels = [];

    /// <param name="law">The law to average over.</param>
    /// <param name="bends">Ascending points between which the integrands are close to polynomials.</param>
    /// <param name="growth">The integrands grow at most like e^(growth·x).</param>
    public SizeRule(Law law, double[] bends, double growth = 0)
    {
        (this.law, this.growth) = (law, growth);
        double first = Math.Min(bends[0], law.Mean);
        least = Math.Max(Math.ScaleB(first, -56), Quadrature.Tiny);
        double[] splits = law.Splits(least, hints: [.. bends, .. Descent.Select(power => Math.ScaleB(first, power))]);
        for (int i = 1; i < splits.Length; i++)
        {
            Refine(splits[i - 1], splits[i], Mass(splits[i - 1], splits[i]));
        }
    }

    /// <summary>Points from <paramref name="first"/> to <paramref name="last"/> in steps of a ratio, but at most <paramref name="widest"/> apart.</summary>
    public static double[] GeometricSteps(double first, double last, double ratio, double widest = double.PositiveInfinity)
    {
        List<double> points = [first];
        while (points[^1] < last)
        {
            points.Add(Math.Min(points[^1] * ratio, points[^1] + widest));
        }

        return [.. points];
    }

    /// <summary>The sizes and the logarithms of their weights, with <see cref="Coarse"/> or <see cref="Fine"/> points a panel.</summary>
    public (double Size, double LogWeight)[] Nodes(int points)
    {
        var atoms = law.Atoms;
        double below = law.IsDiscrete ? 0 : law.Cdf(least) - atoms.Masses.Take(atoms.CountUpTo(least)).Sum();
        return
        [
            .. atoms.Values.Zip(atoms.Masses, (value, mass) => (value, Math.Log(mass))),
            .. below > Negligible ? [(least, Math.Log(below))] : Array.Empty<(double, double)>(),
            .. panels.SelectMany(panel => NodesOf(panel.From, panel.To, points == Fine ? FineRule : CoarseRule)),
        ];
    }

    private static bool IsWide(double from, double to) => to > 4 * from;

    private (double Size, double LogWeight)[] NodesOf(double from, double to, GaussLegendreRule rule)
    {
        bool wide = IsWide(from, to);
        double half = wide ? (Math.Log(to) - Math.Log(from)) / 2 : (to - from) / 2;
        var nodes = new (double, double)[rule.Order];
        for (int i = 0; i < nodes.Length; i++)
        {
            double offset = half * (1 + rule.GetAbscissa(i)), x = wide ? Math.Exp(Math.Log(from) + offset) : from + offset;
            nodes[i] = (x, law.LogDensity(x) + Math.Log(rule.GetWeight(i) * half * (wide ? x : 1)));
        }

        return nodes;
    }

    private double Mass(double from, double to) => NodesOf(from, to, CoarseRule).Sum(node => Math.Exp(node.LogWeight + growth * node.Size));

    private void Refine(double from, double to, double mass)
    {
        double middle = IsWide(from, to) ? Math.Sqrt(from) * Math.Sqrt(to) : (from + to) / 2;
        double left = Mass(from, middle), right = Mass(middle, to);
        if (mass + left + right < Negligible)
        {
            return;
        }

        if (!double.IsFinite(mass + left + right) || panels.Count > MostPanels)
        {
            throw new AccuracyException("the average over job sizes does not settle");
        }

        // The density is only as accurate as its argument and the exponent beside it.
        double noise = 1e-13 + 1e-15 * (growth * from + from / (to - from));
        if (Math.Abs(left + right - mass) <= 1e-16 + noise * mass)
        {
            panels.Add((from, to));
            return;
        }

        Refine(from, middle, left);
        Refine(middle, to, right);
    }
}
