using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

/// <summary>The time until a Markov chain is absorbed. Every phase can be reached, and leads to absorption.</summary>
internal sealed class PhaseTypeLaw : Law
{
    private readonly SubGenerator chain;

    private PhaseTypeLaw(double[] initial, Matrix rates)
    {
        Initial = initial;
        chain = new SubGenerator(rates);
        Exits = [.. rates.RowSums().Select((sum, i) => sum < 1e-14 * rates[i, i] ? -sum : 0)];
    }

    /// <summary>α.</summary>
    public double[] Initial { get; }

    /// <summary>T.</summary>
    public Matrix Rates => chain.Rates;

    /// <summary>t = −T·1.</summary>
    public double[] Exits { get; }

    public int Phases => Initial.Length;

    public override double Mean => field > 0 ? field : field = Moment(1);

    internal override double DecayRate => chain.DecayRate;

    internal override double OriginIndex => 1 + StepsFrom(Initial, Rates).Where((_, i) => Exits[i] > 0).Min();

    internal override bool IsExponential => Exits.All(exit => Math.Abs(exit - Exits[0]) <= 1e-14 * Exits[0]);

    internal override PhaseTypeLaw AsPhaseType => this;

    /// <summary>(−T)⁻¹: the mean time in each phase, by starting phase.</summary>
    public Matrix Occupation => field ??= LinearSystems.SolveWithLeaks(Rates, Exits, Matrix.Identity(Phases));

    // With the absorbing state last, so that small probabilities of absorption are sums and not differences.
    private SubGenerator Absorbing => field ??= new SubGenerator(Matrix.Create(Phases + 1, Phases + 1, (i, j) => i == Phases ? 0 : j == Phases ? Exits[i] : Rates[i, j]));

    public static PhaseTypeLaw Of(IReadOnlyList<double> initial, Matrix rates)
    {
        double[] start = Require.Probabilities(initial, rates.Rows, "alpha", "T"), sums = rates.RowSums();
        Require.Rates(rates, "T");
        rates = rates.Copy();
        for (int i = 0; i < rates.Rows; i++)
        {
            Require.That(sums[i] <= 0 || Require.IsTypedZero(sums[i], rates[i, i]), $"row {i + 1} of T must sum to zero or less, but sums to {sums[i]:G6}.");
            rates[i, i] -= sums[i] > 1e-14 * -rates[i, i] ? sums[i] : 0;
        }

        int[] used = [.. StepsFrom(start, rates).Index().Where(phase => phase.Item < int.MaxValue).Select(phase => phase.Index)];
        var law = new PhaseTypeLaw([.. used.Select(i => start[i])], Matrix.Create(used.Length, used.Length, (i, j) => rates[used[i], used[j]]));
        int trap = Array.IndexOf(StepsFrom(law.Exits, law.Rates.Transposed()), int.MaxValue);
        Require.That(trap < 0, $"the time never ends from row {used[Math.Max(trap, 0)] + 1} of T: no row that it leads to sums to less than zero.");
        Require.Positive(law.Mean, "the mean");
        return law;
    }

    public static PhaseTypeLaw InSeries(int phases, double mean) =>
        new([1, .. new double[phases - 1]], Matrix.Create(phases, phases, (i, j) => i == j ? -phases / mean : i + 1 == j ? phases / mean : 0));

    public static PhaseTypeLaw? Mix(IReadOnlyList<(double Weight, Law Law)> parts)
    {
        var phases = parts.SelectMany((part, number) => part.Law.AsPhaseType is { } law
            ? Enumerable.Range(0, law.Phases).Select(phase => (number, law, phase)) : []).Take(Limits.Phases + 1).ToList();
        return phases.Count > Limits.Phases || parts.Any(part => part.Law.AsPhaseType is null) ? null : new PhaseTypeLaw(
            [.. phases.Select(each => parts[each.number].Weight * each.law.Initial[each.phase])],
            Matrix.Create(phases.Count, phases.Count, (i, j) => phases[i].number == phases[j].number ? phases[i].law.Rates[phases[i].phase, phases[j].phase] : 0));
    }

    /// <summary>The fewest transitions that lead to each state from one with positive weight; int.MaxValue where none do.</summary>
    public static int[] StepsFrom(double[] weights, Matrix rates)
    {
        int[] steps = [.. weights.Select(weight => weight > 0 ? 0 : int.MaxValue)];
        var frontier = new Queue<int>(Enumerable.Range(0, steps.Length).Where(i => steps[i] == 0));
        while (frontier.TryDequeue(out int from))
        {
            for (int to = 0; to < steps.Length; to++)
            {
                if (rates[from, to] > 0 && steps[to] == int.MaxValue)
                {
                    steps[to] = steps[from] + 1;
                    frontier.Enqueue(to);
                }
            }
        }

        return steps;
    }

    public override double Survival(double x) => Math.Exp(LogSurvival(x));

    public override double Cdf(double x)
    {
        if (x <= 0 || x > Mean)
        {
            return x <= 0 ? 0 : -Elementary.ExpM1(LogSurvival(x));
        }

        var (row, logScale) = Absorbing.Evolve([.. Initial, 0], x);
        return Math.Min(1, row[^1] * Math.Exp(logScale));
    }

    public override string ToString() => $"ph(alpha={Spec.Numbers(Initial)},T={Spec.Rows(Rates)})";

    internal override double LogDensity(double x) => LogWeighted(x, Exits);

    internal override double LogSurvival(double x) => x <= 0 ? 0 : Math.Min(0, LogWeighted(x, Matrix.Ones(Phases)));

    // Beyond x the excess is again of phase type: expand (x + excess)^order.
    internal override double MomentAbove(int order, double x)
    {
        x = Math.Max(x, 0);
        double[] excess = Matrix.Ones(Phases), weights = new double[Phases];
        for (int j = 0; j <= order && double.IsFinite(x); j++)
        {
            Matrix.AddMultiple(weights, Math.Pow(x, order - j), excess);
            excess = [.. (Occupation * excess).Select(entry => entry * (order - j))];
        }

        return x == 0 ? Matrix.Dot(Initial, weights) : Math.Exp(LogWeighted(x, weights));
    }

    internal override Complex Transform(Complex s) => Resolvent(s, Exits);

    internal override Complex TransformComplement(Complex s) => s * Resolvent(s, Matrix.Ones(Phases));

    private protected override Law Stretch(double factor) => new PhaseTypeLaw(Initial, 1 / factor * Rates);

    private double LogWeighted(double x, double[] weights)
    {
        // So far out the answer is e^(−decay·x) to all the digits of its logarithm, and the squarings would be wasted.
        if (x * DecayRate > 1e19)
        {
            return -x * DecayRate;
        }

        var (row, logScale) = chain.Evolve(Initial, x);
        return Math.Log(Matrix.Dot(row, weights)) + logScale;
    }

    // α(sI − T)⁻¹·column. Right of the abscissa the matrix is an H-matrix, for which elimination needs no pivoting.
    private Complex Resolvent(Complex s, double[] column)
    {
        int n = Phases;
        var a = new Complex[n, n + 1];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= n; j++)
            {
                a[i, j] = j == n ? column[i] : i == j ? s - Rates[i, j] : -Rates[i, j];
            }
        }

        for (int k = 0; k < n; k++)
        {
            for (int i = k + 1; i < n; i++)
            {
                var factor = a[i, k] == 0 ? 0 : a[i, k] / a[k, k];
                for (int j = k + 1; j <= n && factor != 0; j++)
                {
                    a[i, j] -= factor * a[k, j];
                }
            }
        }

        Complex total = 0;
        for (int k = n - 1; k >= 0; k--)
        {
            for (int j = k + 1; j < n; j++)
            {
                a[k, n] -= a[k, j] * a[j, n];
            }

            a[k, n] /= a[k, k];
            total += Initial[k] * a[k, n];
        }

        return total;
    }
}
