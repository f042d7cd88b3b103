namespace Sojourn.Curves;

/// <summary>The distribution and survival functions of some laws, at the same points.</summary>
internal sealed class LawCurves
{
    private const int Points = 400, MostSteps = 200;

    private readonly double[] xs;

    /// <summary>Reaches to where each of these laws has a tail of <paramref name="rarest"/>.</summary>
    public LawCurves(IReadOnlyList<Law> laws, double rarest)
    {
        double high = Math.Min(1.02 * laws.Max(law => law.UpperQuantile(rarest)), 1e300);
        Spacing = Spacing.For(laws.Min(law => law.Quantile(0.02)), laws.Min(law => law.Quantile(0.5)), high);

        // A sample's largest values are far apart, and each is a step that shows.
        var steps = laws.SelectMany(law => law.Atoms.Values.TakeLast(MostSteps)).Where(x => x > Spacing.From && x <= high).SelectMany(x => new[] { x * (1 - 1e-9), x });
        xs = [.. Spacing.Points(Points).Concat(steps).Distinct().Order()];
    }

    public Spacing Spacing { get; }

    public Curve Survival(Law law) => new([.. xs.Select(x => new CurvePoint(x, law.Survival(x), Method.Exact))]);

    public Curve Cdf(Law law) => new([.. xs.Select(x => new CurvePoint(x, law.Cdf(x), Method.Exact))]);

    /// <summary>P(Y > x) − P(X > x), from whichever end keeps more digits.</summary>
    public Curve Difference(Law x, Law y) => new([.. xs.Select(at =>
    {
        var (plus, minus) = x.Survival(at) < 0.5 ? (y.Survival(at), x.Survival(at)) : (x.Cdf(at), y.Cdf(at));
        double gap = plus - minus, rounding = 1e-10 * (plus + minus);
        return new CurvePoint(at, new Answer(gap, gap - rounding, gap + rounding, Method.Exact, ""));
    })]);
}
