using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>A stretch of job sizes with no atom or kink inside, and the law at its Gauss nodes, which is evaluated on first use.</summary>
internal sealed class SizePanel(Law law, double from, double to)
{
    private const double WidestRatio = 4;

    private double? meanError;

    public double From => from;

    public double To => to;

    public double[] Sizes => field ??= [.. GaussLegendre.Nodes.Select(node => from + (to - from) * (1 + node) / 2)];

    /// <summary>The quadrature weights.</summary>
    public double[] Widths => field ??= [.. GaussLegendre.Weights.Select(weight => weight * (to - from) / 2)];

    /// <summary>The probability that each node stands for.</summary>
    public double[] Masses => field ??= Weigh();

    /// <summary>P(S > x) at each node.</summary>
    public double[] Survivals => field ??= [.. Sizes.Select(law.Survival)];

    /// <summary>The Legendre series of the density; the first coefficient is the panel's mass.</summary>
    public double[] Series => field ??= [.. GaussLegendre.Coefficients.Select(row => Matrix.Dot(row, Masses))];

    /// <summary>The rule's error in E[S; S in the panel].</summary>
    public double MeanError => meanError ??= GaussLegendre.Error([.. Masses.Zip(Sizes, (mass, x) => new Complex(mass * x, 0))]);

    public SizePanel[] Halves => field ??= Middle is var middle ? [new(law, from, middle), new(law, middle, to)] : [];

    /// <summary>Whether halving would still give distinct nodes.</summary>
    public bool CanSplit => to - from > 1e-11 * to && to > 1e-250;

    private bool IsWide => from > 0 && to > WidestRatio * from;

    private double Middle => from == 0 ? to / WidestRatio : IsWide ? Math.Sqrt(from) * Math.Sqrt(to) : from + (to - from) / 2;

    /// <summary>The largest size that panels need to reach; beyond it lies at most a smooth power tail.</summary>
    public static double Reach(Law law) => law.IsDiscrete ? 0
        : Math.Min(double.IsFinite(law.Maximum) ? law.Maximum : law.Landmarks[^1], 1e90 * (double.IsFinite(law.Mean) ? law.Mean : law.Landmarks[0]));

    /// <summary>Panels from one size to another, split at the law's atoms, kinks and landmarks; none for a discrete law.</summary>
    public static List<SizePanel> Cover(Law law, double from, double to)
    {
        if (law.IsDiscrete || !(from < to))
        {
            return [];
        }

        // Towards the origin a density needs no landmarks far apart: nothing hides between them.
        double[] landmarks = law.Landmarks;
        var needed = landmarks.Where((x, i) => i + 1 == landmarks.Length || landmarks[i + 1] < 100 * x || law.Cdf(x) > 0.01);
        double[] ends = [from, .. needed.Concat(law.Kinks).Concat(law.Atoms.Values).Where(x => x > from && x < to).Distinct().Order(), to];
        List<SizePanel> panels = [];
        void Add(SizePanel panel)
        {
            // A wide panel has no node near its lower end, which matters unless the mass is at the other.
            if (panel.IsWide && (from > 0 || law.LogDensity(panel.From * 1.001) + Math.Log(panel.From) >= law.LogDensity(panel.To * 0.999) + Math.Log(panel.To) - 3))
            {
                Array.ForEach(panel.Halves, Add);
            }
            else
            {
                panels.Add(panel);
            }
        }

        for (int i = 1; i < ends.Length; i++)
        {
            Add(new SizePanel(law, ends[i - 1], ends[i]));
        }

        return panels;
    }

    /// <summary>The same cover with the chosen panels halved.</summary>
    public static List<SizePanel> Refine(List<SizePanel> panels, Func<SizePanel, bool> chosen) =>
        [.. panels.SelectMany(panel => chosen(panel) && panel.CanSplit ? panel.Halves : [panel])];

    private double[] Weigh()
    {
        double[] masses = [.. Sizes.Zip(Widths, (x, width) => Math.Exp(law.LogDensity(x) + Math.Log(width)))];

        // The rule misses mass where the density is infinite at the origin.
        masses[0] += from == 0 && law.OriginIndex < 1 ? Math.Max(0, law.Cdf(to) - law.Cdf(0) - law.Atoms.MassAt(to) - masses.Sum()) : 0;
        return masses;
    }
}
