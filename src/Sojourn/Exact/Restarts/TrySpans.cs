using System.Numerics.Tensors;
using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// Tries of any length under Markovian arrivals, by uniformisation and doubling, without a subtraction. Arrivals that leave the
/// phase with the same law share a "landing", so that renewal arrivals have one and their linear systems are scalar.
/// </summary>
internal sealed class TrySpans
{
    private readonly Matrix d0;
    private readonly Matrix arrivalRates;
    private readonly List<(Matrix Jumps, Matrix Arrivals, Matrix Times)> steps = [];
    private readonly List<TrySpan> doublings = [];

    public TrySpans(MarkovianArrivals arrivals)
    {
        (d0, AfterArrival) = (arrivals.D0, arrivals.AfterArrival);
        double[] rates = arrivals.D1.RowSums();
        List<double[]> laws = [];
        int[] landing = new int[Phases];
        for (int i = 0; i < Phases; i++)
        {
            double[] law = [.. arrivals.D1.Row(i).ToArray().Select(rate => rate / rates[i])];
            landing[i] = laws.FindIndex(known => known.Zip(law).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-15 * pair.First));
            if (rates[i] > 0 && landing[i] < 0)
            {
                landing[i] = laws.Count;
                laws.Add(law);
            }
        }

        Landings = Matrix.Create(laws.Count, Phases, (i, j) => laws[i][j]);
        arrivalRates = Matrix.Create(Phases, laws.Count, (i, j) => landing[i] == j ? rates[i] : 0);
        Rate = Enumerable.Range(0, Phases).Max(i => -d0[i, i]);
        DecayRate = new SubGenerator(d0).DecayRate;
    }

    public int Phases => d0.Rows;

    /// <summary>The law of the phase just after a typical arrival.</summary>
    public double[] AfterArrival { get; }

    /// <summary>The law of the phase after each kind of arrival, a row each.</summary>
    public Matrix Landings { get; }

    /// <summary>The fastest rate of leaving a phase.</summary>
    public double Rate { get; }

    /// <summary>The rate at which the chance of a long quiet spell falls.</summary>
    public double DecayRate { get; }

    /// <summary>The landing of the next arrival, by present phase.</summary>
    public Matrix NextArrival => LinearSystems.SolveWithLeaks(d0, arrivalRates.RowSums(), arrivalRates);

    public TrySpan Of(double length)
    {
        double ticks = Math.Min(Rate * length, 1e300), whole = Math.Floor(ticks);
        var span = Short(ticks - whole);
        for (int bit = 0; whole >= 1; bit++, whole = Math.Floor(whole / 2))
        {
            if (bit == doublings.Count)
            {
                doublings.Add(bit == 0 ? Short(1) : Join(doublings[^1], Math.ScaleB(1 / Rate, bit - 1), doublings[^1]));
            }

            span = whole % 2 == 1 ? Join(doublings[bit], Math.ScaleB(1 / Rate, bit), span) : span;
        }

        return span;
    }

    private static TrySpan Join(TrySpan first, double firstLength, TrySpan second)
    {
        var laterTimes = second.Times.Copy();
        for (int i = 0; i < laterTimes.Rows; i++)
        {
            laterTimes[i, 1] += firstLength * Elementary.Sum(second.Interrupted.Row(i));
        }

        double reached = Math.Exp(first.LogScale);
        var (quiet, logNorm, logs) = Product(first, second);
        return new TrySpan(
            quiet,
            first.LogScale + second.LogScale + logNorm,
            first.Interrupted + reached * (first.Quiet * second.Interrupted),
            first.Times + reached * (first.Quiet * laterTimes))
        { LogQuiet = logs };
    }

    // With k equal phases in a row the corner outgrows the diagonal like x^(k−1), yet the diagonal still drives the next product.
    private static (Matrix Quiet, double LogNorm, Matrix? Logs) Product(TrySpan first, TrySpan second)
    {
        int n = first.Quiet.Rows;
        if (first.LogQuiet is null && Enumerable.Range(0, n).Any(i => first.Quiet[i, i] > 1e-60))
        {
            var quiet = first.Quiet * second.Quiet;
            double norm = quiet.Norm();
            return (1 / norm * quiet, Math.Log(norm), null);
        }

        Matrix Logs(TrySpan span) => span.LogQuiet ?? Matrix.Create(n, n, (i, j) => Math.Log(span.Quiet[i, j]));
        var logs = LogProduct(Logs(first), Logs(second).Transposed());
        double largest = logs.Entries.ToArray().Max();
        return (Matrix.Create(n, n, (i, j) => Math.Exp(logs[i, j] - largest)), largest, Matrix.Create(n, n, (i, j) => logs[i, j] - largest));
    }

    private static Matrix LogProduct(Matrix rows, Matrix columns) => Matrix.Create(rows.Rows, rows.Rows, (i, j) =>
    {
        Span<double> terms = stackalloc double[rows.Rows];
        TensorPrimitives.Add(rows.Row(i), columns.Row(j), terms);
        double largest = TensorPrimitives.Max(terms), sum = 0;
        foreach (double term in terms)
        {
            sum += term > largest - 40 ? Math.Exp(term - largest) : 0;
        }

        return largest + Math.Log(sum);
    });

    // For at most one expected tick. Far phases are first reached by late terms, hence one more term for each phase.
    private TrySpan Short(double ticks)
    {
        int terms = Phases + 18;
        Span<double> poisson = stackalloc double[terms + 2];
        poisson[0] = Math.Exp(-ticks);
        for (int k = 1; k < poisson.Length; k++)
        {
            poisson[k] = poisson[k - 1] * ticks / k;
        }

        var span = new TrySpan(new Matrix(Phases, Phases), 0, new Matrix(Phases, Landings.Rows), new Matrix(Phases, 2));
        double beyondNext = 0;
        for (int k = terms; k >= 0; k--)
        {
            var (jumps, arrivals, times) = Step(k);
            double beyond = beyondNext + poisson[k + 1];
            Matrix.AddMultiple(span.Quiet.Entries, poisson[k], jumps.Entries);
            Matrix.AddMultiple(span.Interrupted.Entries, beyond, arrivals.Entries);
            for (int i = 0; i < Phases; i++)
            {
                span.Times[i, 0] += beyond * times[i, 0];
                span.Times[i, 1] += beyondNext * times[i, 1];
            }

            beyondNext = beyond;
        }

        return span;
    }

    // After k ticks without an arrival: the phase, the chance that the next tick is one, and the times that tick stands for.
    private (Matrix Jumps, Matrix Arrivals, Matrix Times) Step(int k)
    {
        while (steps.Count <= k)
        {
            var identity = Matrix.Identity(Phases);
            var jumps = steps.Count == 0 ? identity : steps[^1].Jumps * Matrix.Create(Phases, Phases, (i, j) => (Rate * identity[i, j] + d0[i, j]) / Rate);
            var arrivals = 1 / Rate * (jumps * arrivalRates);
            double[] alive = jumps.RowSums(), hit = arrivals.RowSums();
            steps.Add((jumps, arrivals, Matrix.Create(Phases, 2, (i, j) => (j == 0 ? alive[i] : (steps.Count + 1) * hit[i]) / Rate)));
        }

        return steps[k];
    }
}
