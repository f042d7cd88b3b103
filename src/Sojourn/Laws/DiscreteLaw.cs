using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

/// <summary>A law on finitely many values; deterministic when there is one.</summary>
internal class DiscreteLaw : Law
{
    // Probabilities that are equal as written, such as 0.1 + 0.2 and 0.3, must pick the same quantile.
    private const double TieTolerance = 1e-15;

    private readonly Lazy<Atoms> atoms;

    private protected DiscreteLaw(Func<Atoms> makeAtoms) => atoms = new Lazy<Atoms>(makeAtoms);

    public override double Minimum => Atoms.Values[0];

    public override double Maximum => Atoms.Values[^1];

    public override double Variance => Mean is var mean ? this.Expect(x => (x - mean) * (x - mean)).Value : 0;

    internal override double DecayRate => double.PositiveInfinity;

    internal override Atoms Atoms => atoms.Value;

    internal override bool IsDiscrete => true;

    internal override double[] Landmarks => [];

    // Entry i of each: the sums of mass × value^order over the first i atoms, and over the rest.
    private Dictionary<int, PartialSums> Sums { get; } = [];

    public static DiscreteLaw Of(IReadOnlyList<double> values, IReadOnlyList<double> probabilities)
    {
        double[] masses = Require.Probabilities(probabilities, values.Count, "p", "values");
        return Of(Atoms.Merge([.. values.Select(value => Require.NonNegative(value, "a value"))], masses));
    }

    public static DiscreteLaw Of(Atoms atoms) => new(() => atoms);

    public override double Survival(double x) => x < Minimum ? 1 : MomentAbove(0, x);

    public override double Cdf(double x) => x >= Maximum ? 1 : MomentBelow(0, x);

    public override string ToString() =>
        Atoms.Count == 1 ? $"det({Spec.Number(Minimum)})" : $"discrete(values={Spec.Numbers(Atoms.Values)},p={Spec.Numbers(Atoms.Masses)})";

    internal override double LogDensity(double x) => double.NegativeInfinity;

    internal override double MomentBelow(int order, double x) => SumsOf(order).Below[Atoms.CountUpTo(x)];

    internal override double MomentAbove(int order, double x) => SumsOf(order).Above[Atoms.CountUpTo(x)];

    internal override Complex Transform(Complex s) => Average(s, z => z.Imaginary == 0 ? Math.Exp(z.Real) : Complex.Exp(z));

    internal override Complex TransformComplement(Complex s) => -Average(s, z => z.Imaginary == 0 ? Elementary.ExpM1(z.Real) : Elementary.ExpM1(z));

    internal override double Inverse(double p, double q)
    {
        var (below, above) = SumsOf(0);
        bool Reached(long count) => p < q ? below[count] >= p * (1 - TieTolerance) : above[count] <= q + Math.Min(TieTolerance, q * 1e-9);
        return Atoms.Values[(Roots.FirstInteger(Reached, 1, Atoms.Count) ?? Atoms.Count) - 1];
    }

    private protected override Law Stretch(double factor) => Of(new Atoms([.. Atoms.Values.Select(value => value * factor)], Atoms.Masses));

    private Complex Average(Complex s, Func<Complex, Complex> ofExponent)
    {
        var (values, masses) = (Atoms.Values, Atoms.Masses);
        CompensatedSum real = default, imaginary = default;
        for (int i = 0; i < values.Length; i++)
        {
            var term = ofExponent(-s * values[i]);
            real.Add(masses[i] * term.Real);
            imaginary.Add(masses[i] * term.Imaginary);
        }

        return new Complex(real.Value, imaginary.Value);
    }

    private PartialSums SumsOf(int order)
    {
        lock (Sums)
        {
            return Sums.TryGetValue(order, out var sums) ? sums : Sums[order] = RunningSums(order, Atoms);
        }
    }

    private static PartialSums RunningSums(int order, Atoms atoms)
    {
        double[] below = new double[atoms.Count + 1], above = new double[atoms.Count + 1];
        CompensatedSum up = default, down = default;
        for (int i = 0, j = atoms.Count - 1; j >= 0; i++, j--)
        {
            up.Add(atoms.Masses[i] * Math.Pow(atoms.Values[i], order));
            down.Add(atoms.Masses[j] * Math.Pow(atoms.Values[j], order));
            (below[i + 1], above[j]) = (up.Value, down.Value);
        }

        return new PartialSums(below, above);
    }

    private sealed record PartialSums(double[] Below, double[] Above);
}
