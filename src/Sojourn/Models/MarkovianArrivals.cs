using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Models;

/// <summary>An irreducible Markovian arrival process. A transient run starts it as just after a typical arrival.</summary>
internal sealed class MarkovianArrivals : Arrivals
{
    public MarkovianArrivals(Matrix d0, Matrix d1)
    {
        (D0, D1) = (d0, d1);
        Stationary = (d0 + d1).Stationary();
        double[] flow = Stationary * d1;
        Rate = Elementary.Sum(flow);
        AfterArrival = [.. flow.Select(share => share / Rate)];
    }

    public Matrix D0 { get; }

    public Matrix D1 { get; }

    public int Phases => D0.Rows;

    /// <summary>The law of the phase at an arbitrary time.</summary>
    public double[] Stationary { get; }

    /// <summary>The law of the phase just after a typical arrival.</summary>
    public double[] AfterArrival { get; }

    public override double Rate { get; }

    internal override bool IsPoisson => D1.RowSums().All(rate => Math.Abs(rate - Rate) <= 1e-14 * Rate);

    internal override Law? Gaps => IsPoisson ? Law.Exponential(1 / Rate) : null;

    internal override MarkovianArrivals AsMarkovian => this;

    public static MarkovianArrivals Modulated(IReadOnlyList<double> rates, Matrix generator)
    {
        Require.That(rates.Count == generator.Rows, $"rates needs one entry for each of the {generator.Rows} rows of Q, but has {rates.Count}.");
        Require.Rates(generator, "Q");
        RequireZeroRowSums(generator, generator, "Q");
        var d1 = Matrix.Create(rates.Count, rates.Count, (i, j) => i == j ? Require.NonNegative(rates[i], "each entry of rates") : 0);
        return Of(generator - d1, d1, "Q");
    }

    public static MarkovianArrivals Of(Matrix d0, Matrix d1, string generatorName)
    {
        Require.That(d0.Rows == d1.Rows, $"D0 and D1 must have the same size, but have {d0.Rows} and {d1.Rows} rows.");
        Require.Rates(d0, "D0");
        Require.Rates(d1, "D1", diagonalToo: true);
        Require.That(d1.Norm() > 0, "no phase has any arrivals.");
        var generator = d0 + d1;
        RequireZeroRowSums(generator, d0, generatorName);
        double[] first = [1, .. new double[d0.Rows - 1]];
        int cutOff = Math.Max(Array.IndexOf(PhaseTypeLaw.StepsFrom(first, generator), int.MaxValue), Array.IndexOf(PhaseTypeLaw.StepsFrom(first, generator.Transposed()), int.MaxValue));
        Require.That(cutOff < 0, $"every phase must lead to every other, but {generatorName} has no way from row 1 to row {cutOff + 1} and back.");

        // The diagonal follows from the other entries; recomputing it removes the rounding of typed values.
        d0 = d0.Copy();
        for (int i = 0; i < d0.Rows; i++)
        {
            d0[i, i] = 0;
            d0[i, i] = -(Elementary.Sum(d0.Row(i)) + Elementary.Sum(d1.Row(i)));
        }

        var arrivals = new MarkovianArrivals(d0, d1);
        Require.Positive(arrivals.Rate, "the arrival rate");
        return arrivals;
    }

    public override string ToString()
    {
        if (Matrix.Create(Phases, Phases, (i, j) => i == j ? 0 : D1[i, j]).Norm() > 0)
        {
            return $"map(D0={Spec.Rows(D0)},D1={Spec.Rows(D1)})";
        }

        var moves = Matrix.Create(Phases, Phases, (i, j) => i == j ? 0 : D0[i, j]);
        var generator = Matrix.Create(Phases, Phases, (i, j) => i == j ? 0 - Elementary.Sum(moves.Row(i)) : moves[i, j]);
        return $"mmpp(rates={Spec.Numbers(D1.RowSums())},Q={Spec.Rows(generator)})";
    }

    private protected override Arrivals AtRate(double rate) => Of(rate / Rate * D0, rate / Rate * D1, "D0 + D1");

    private static void RequireZeroRowSums(Matrix generator, Matrix sizes, string name)
    {
        foreach (var (i, sum) in generator.RowSums().Index())
        {
            Require.That(Require.IsTypedZero(sum, sizes[i, i]), $"each row of {name} must sum to zero, but row {i + 1} sums to {sum:G6}.");
        }
    }
}
