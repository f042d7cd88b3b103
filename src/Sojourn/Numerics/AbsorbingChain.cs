namespace Sojourn.Numerics;

/// <summary>
/// A Markov chain given by the flows between its states and the leaks out of them: rates in continuous time, chances in discrete
/// time. Unlike <see cref="SubGenerator"/> it never subtracts to form a diagonal, so it stays accurate where absorption is many
/// orders of magnitude slower than the moves, as in a queue near saturation.
/// </summary>
internal sealed class AbsorbingChain(Matrix flows, double[] leaks, CancellationToken cancellationToken)
{
    // Within a step the chain expects so few jumps that a short series leaves out less than 1e-19.
    private const double JumpsPerStep = 1.0 / 64;
    private const int Terms = 7;

    private double rate;

    /// <summary>The diagonal counts only in discrete time.</summary>
    public Matrix Flows => flows;

    public double[] Leaks => leaks;

    /// <summary>The mean time in each state, by starting state.</summary>
    public Matrix Occupation => field ??= LinearSystems.SolveWithLeaks(flows, leaks, Matrix.Identity(leaks.Length));

    /// <summary>The rate at which the chance of survival decays in continuous time.</summary>
    public double DecayRate => field > 0 ? field : field = 1 / PerronRoot.Of(Occupation, cancellationToken);

    /// <summary>The same in discrete time. From η/(1 − η) both a small root η and one near 1 keep their digits.</summary>
    public double DecayPerStep => field > 0 ? field : field = Elementary.Log1P(1 / PerronRoot.Of(flows * Occupation, cancellationToken));

    private Matrix WithAbsorbingState =>
        flows.Beside(Matrix.Outer(leaks, [1])).Above(Matrix.Outer([1], [.. new double[leaks.Length], 1]));

    private Matrix Jumps => field ??= WithAbsorbingState.Uniformised(1.25, out rate);

    private StochasticPowers ShortSpans => field ??= new(Series(Matrix.Identity(Jumps.Rows), JumpsPerStep), cancellationToken);

    private StochasticPowers Steps => field ??= new(WithAbsorbingState, cancellationToken);

    /// <summary>
    /// Turns mass that spreads by non-negative <paramref name="flows"/>, and dies out, into a chain by reversing time. With M the
    /// M-matrix that has these flows, <paramref name="weightedLeaks"/> = <paramref name="weights"/> × M stands in for its diagonal.
    /// </summary>
    /// <returns>
    /// Visits = <paramref name="entering"/> × M⁻¹, and a chain. For any column w, Visits × e^(−Mx) × w, or Visits × flowsⁿ × w, is its
    /// chance of survival from the start whose entries are those of Visits times those of w.
    /// </returns>
    public static (AbsorbingChain Chain, double[] Visits) Reversing(
        Matrix flows, double[] weights, double[] weightedLeaks, double[] entering, CancellationToken cancellationToken)
    {
        AbsorbingChain Scaled(double[] left, double[] image) => left.All(weight => weight is > 1e-290 and < 1e290)
            ? new(Matrix.Create(left.Length, left.Length, (i, j) => flows[j, i] * left[j] / left[i]), Quotients(image, left), cancellationToken)
            : throw new AccuracyException("some phases are too unlikely for the matrix-analytic method");

        double[] visits = (Scaled(weights, weightedLeaks).Occupation * Quotients(entering, weights)).TimesEach(weights);
        return (Scaled(visits, entering), visits);
    }

    /// <summary>The mean time until absorption.</summary>
    public double Mean(double[] start) => Elementary.Sum(start * Occupation);

    /// <summary>Its variance, in continuous time.</summary>
    public double Variance(double[] start) => 2 * Mean(start * Occupation) - Math.Pow(Mean(start), 2);

    /// <summary>The chance of not being absorbed by this time.</summary>
    public double Survival(double[] start, double time)
    {
        var powers = ShortSpans;
        double spans = Math.Min(time * rate / JumpsPerStep, 1e300), whole = Math.Floor(spans);
        return powers.Survival(Series(Matrix.Outer([1], [.. start, 0]), (spans - whole) * JumpsPerStep).Entries.ToArray(), whole);
    }

    /// <summary>The chance of not being absorbed within so many steps of discrete time.</summary>
    public double SurvivalOfSteps(double[] start, double steps) => Steps.Survival([.. start, 0], steps);

    private static double[] Quotients(double[] above, double[] below) => [.. above.Zip(below, (a, b) => a / b)];

    private Matrix Series(Matrix start, double expectedJumps)
    {
        Matrix term = Math.Exp(-expectedJumps) * start, sum = term;
        for (int n = 1; n <= Terms; n++)
        {
            term = expectedJumps / n * (term * Jumps);
            sum += term;
        }

        return sum;
    }
}
