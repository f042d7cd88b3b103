using MathNet.Numerics.Integration;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Buffers;

/// <summary>
/// The law of λS, the mean number of batches that arrive during one service, as finitely many weighted points. One such
/// rule serves every level of a recursion, and its weights are positive, so small sums keep their relative accuracy.
/// </summary>
internal sealed class Exposure
{
    private const int MaxHalvings = 10;

    // Atoms within this share of a panel are replaced by two that have the same first three moments.
    private const double ClusterWidth = 1.6e-4;

    private static readonly GaussLegendreRule Rule = new(0, 1, 20);

    private readonly double rate;
    private readonly double longest;
    private readonly Func<double, double> panelWidth;
    private readonly CancellationToken cancellationToken;

    /// <param name="service">The law of S.</param>
    /// <param name="rate">λ.</param>
    /// <param name="longest">The points cover S up to here; the rest is left to the caller.</param>
    /// <param name="panelWidth">The widest stretch of ln λS, from a given λS, that 40 Gauss points resolve the caller's integrands on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Exposure(Law service, double rate, double longest, Func<double, double> panelWidth, CancellationToken cancellationToken)
    {
        (this.rate, this.longest, this.panelWidth, this.cancellationToken) = (rate, longest, panelWidth, cancellationToken);
        Add(service, 1);
    }

    public List<(double Mean, double Weight)> Points { get; } = [];

    /// <summary>The relative error of the weights. The density of a phase-type law loses a digit for each that its rates span.</summary>
    public static double RelativeError(Law law) => law switch
    {
        MixtureLaw mixture => mixture.Parts.Max(part => RelativeError(part.Law)),
        PhaseTypeLaw phases => 1e-13 + Elementary.MachineEpsilon * phases.Rates.Norm() / phases.DecayRate,
        _ => 1e-13,
    };

    private void Add(Law law, double share)
    {
        if (law is MixtureLaw mixture)
        {
            Array.ForEach(mixture.Parts, part => Add(part.Law, share * part.Weight));
        }
        else if (law.IsDiscrete)
        {
            AddAtoms(law.Atoms, share);
        }
        else
        {
            AddDensity(law, share);
        }
    }

    private void AddAtoms(Atoms atoms, double share)
    {
        for (int first = 0, count = atoms.CountUpTo(longest), end; first < count; first = end)
        {
            double start = atoms.Values[first];
            end = Math.Min(count, atoms.CountUpTo(start * (1 + ClusterWidth * panelWidth(rate * start))));
            var cluster = Enumerable.Range(first, end - first).Select(i => (Size: atoms.Values[i], Mass: atoms.Masses[i]));
            Points.AddRange((end - first > 2 ? TwoPointRule([.. cluster]) : cluster).Select(atom => (rate * atom.Size, share * atom.Mass)));
        }
    }

    private static (double Size, double Mass)[] TwoPointRule((double Size, double Mass)[] atoms)
    {
        double start = atoms[0].Size, width = atoms[^1].Size - start, mass = atoms.Sum(atom => atom.Mass);
        double Moment(double centre, int order) => atoms.Sum(atom => atom.Mass / mass * Math.Pow((atom.Size - start) / width - centre, order));
        double mean = Moment(0, 1), variance = Moment(mean, 2), skew = Moment(mean, 3) / (2 * variance);
        double far = skew + Math.CopySign(Math.Sqrt(skew * skew + variance), skew), near = -variance / far;
        return [(start + width * (mean + near), mass * far / (far - near)), (start + width * (mean + far), mass * near / (near - far))];
    }

    private void AddDensity(Law law, double share)
    {
        // Far below the bulk only the lowest powers of λS count, so the panels can widen, and the rest is as good as zero.
        double bulk = Math.Min(law.UpperQuantile(1e-3), 1 / rate);
        double bottom = Math.Min(longest, Math.Max(law.Minimum, Math.Max(Quadrature.Tiny, bulk * 1e-21))), top = Math.Min(law.Maximum, longest);
        List<(double Size, double Mass)> nodes = [];
        for (double from = bottom, to; from < top && law.LogSurvival(from) > -745; from = to)
        {
            double width = Math.Max(panelWidth(rate * from), Math.Min(4, Math.Log(bulk / from) / 3));
            to = Math.Min(Math.Min(top, from * Math.Exp(width)), law.Landmarks.FirstOrDefault(landmark => landmark > from, top));
            Refine(law, from, to, Panel(law, from, to), 0, nodes);
        }

        // Rounding in the density's constant would otherwise tilt every level the same way.
        double below = law.Cdf(bottom), inside = 1 - below - law.Survival(top);
        double scale = inside > 0.5 ? inside / Elementary.Sum([.. nodes.Select(node => node.Mass)]) : 1;
        Points.Add((0, share * below));
        Points.AddRange(nodes.Where(node => node.Mass > 0).Select(node => (rate * node.Size, share * scale * node.Mass)));
    }

    // Once a panel agrees with its halves to ten digits, the halves are good to all sixteen.
    private void Refine(Law law, double from, double to, (double Size, double Mass)[] whole, int depth, List<(double Size, double Mass)> nodes)
    {
        cancellationToken.ThrowIfCancellationRequested();
        double middle = Math.Clamp(Math.Sqrt(from) * Math.Sqrt(to), from, to);
        var (left, right) = (Panel(law, from, middle), Panel(law, middle, to));
        double mass = left.Concat(right).Sum(node => node.Mass), tolerance = 1e-10 + 1e-14 * from / (to - from);
        if (depth < MaxHalvings && Math.Abs(whole.Sum(node => node.Mass) - mass) > tolerance * mass + 1e-318)
        {
            Refine(law, from, middle, left, depth + 1, nodes);
            Refine(law, middle, to, right, depth + 1, nodes);
        }
        else
        {
            nodes.AddRange([.. left, .. right]);
        }
    }

    private static (double Size, double Mass)[] Panel(Law law, double from, double to)
    {
        double width = Elementary.Log1P((to - from) / from);
        var nodes = new (double, double)[Rule.Order];
        for (int i = 0; i < nodes.Length; i++)
        {
            double size = Math.Min(to, from * Math.Exp(width * Rule.GetAbscissa(i)));
            nodes[i] = (size, Math.Exp(law.LogDensity(size) + Math.Log(size)) * width * Rule.GetWeight(i));
        }

        return nodes;
    }
}
