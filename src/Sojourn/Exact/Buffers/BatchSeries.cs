using System.Numerics.Tensors;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Buffers;

/// <summary>Convolutions with a batch law. Every term is positive, so small entries keep their relative accuracy.</summary>
internal static class BatchSeries
{
    /// <summary>Terms below this are dropped: a little above the smallest double, where products stop shrinking.</summary>
    public const double Negligible = 1e-320;

    /// <summary>A size that a batch passes with negligible probability, if at all.</summary>
    public static double Reach(this Batch batch) => batch.Sizes?.Maximum ?? 745 * batch.Mean;

    /// <summary>P(X > 0), P(X > 1), …, up to the largest size of a batch that has one.</summary>
    public static double[] Survivals(this Batch batch) => [.. Enumerable.Range(0, (int)batch.Sizes!.Maximum).Select(size => batch.Survival(size))];

    /// <summary>E(X − room)⁺ for each room from 0 to <paramref name="most"/>; the entries left off are zero.</summary>
    public static double[] Excesses(this Batch batch, int most) => batch.Sizes is null
        ? [.. Enumerable.Range(0, (int)Math.Min(most, batch.Reach()) + 1).Select(room => batch.Mean * batch.Survival(room))]
        : CompensatedSum.FromEnd(batch.Survivals());

    /// <summary>E z^X − 1 at z = e^<paramref name="logZ"/> ≥ 1; infinite where the series diverges.</summary>
    public static double Growth(this Batch batch, double logZ)
    {
        double step = Elementary.ExpM1(logZ);
        return batch.Sizes?.Expect(size => Elementary.ExpM1(size * logZ)).Value
            ?? (1 - (batch.Mean - 1) * step is > 0 and var margin ? batch.Mean * step / margin : double.PositiveInfinity);
    }

    /// <summary>Entry n is the sum over i of P(X > i) × terms[n − i].</summary>
    public static double[] ConvolveWithTail(this Batch batch, double[] terms, CancellationToken cancellationToken)
    {
        if (batch.IsSingle)
        {
            return terms;
        }

        double[] sums = new double[terms.Length];
        if (batch.Sizes is null)
        {
            double running = 0, continuation = batch.Continuation;
            for (int n = 0; n < terms.Length; n++)
            {
                sums[n] = running = terms[n] + (running > 1e-315 ? continuation * running : 0);
            }

            return sums;
        }

        double[] reversed = batch.Survivals();
        Array.Reverse(reversed);
        for (int n = 0; n < terms.Length; n++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int count = Math.Min(n + 1, reversed.Length);
            sums[n] = TensorPrimitives.Dot<double>(terms.AsSpan(n + 1 - count, count), reversed.AsSpan(^count));
        }

        return sums;
    }

    /// <summary>
    /// For each series c, the first <paramref name="length"/> coefficients of Σ c[n]·X(z)ⁿ·(1 − X(z))/(1 − z): entry y
    /// weighs c[n] by the probability that batch n + 1 is the one that takes the total past y.
    /// </summary>
    public static double[][] Compose(this Batch batch, double[][] series, int length, CancellationToken cancellationToken)
    {
        if (batch.IsSingle)
        {
            return [.. series.Select(terms => terms[..Math.Min(length, terms.Length)])];
        }

        double[][] sums = [.. series.Select(_ => new double[length])];
        double[] total = new double[length], next = new double[length];
        total[0] = 1;
        for (int n = 0, from = 0, to = 1; n < series[0].Length && from < to; n++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (var (terms, sum) in series.Zip(sums))
            {
                TensorPrimitives.MultiplyAdd<double>(total.AsSpan(from..to), terms[n], sum.AsSpan(from..to), sum.AsSpan(from..to));
            }

            int end = batch.AddOne(total, from, to, next);
            Array.Clear(total, from, to - from);
            (total, next, to) = (next, total, end);
            for (; from < to && total[from] < Negligible; from++)
            {
                total[from] = 0;
            }

            for (; from < to && total[to - 1] < Negligible; to--)
            {
                total[to - 1] = 0;
            }
        }

        return [.. sums.Select(sum => batch.ConvolveWithTail(sum, cancellationToken))];
    }

    // Writes the law of a total plus one more batch into a cleared array, and returns where it ends.
    private static int AddOne(this Batch batch, double[] total, int from, int to, double[] next)
    {
        if (batch.Sizes is not { Atoms: var atoms })
        {
            double running = 0, continuation = batch.Continuation, last = 1 / batch.Mean;
            int y = from + 1;
            for (; y < next.Length && (y <= to || running > 1e-315); y++)
            {
                next[y] = running = last * total[y - 1] + continuation * running;
            }

            return y;
        }

        for (int i = 0; i < atoms.Count && from + atoms.Values[i] < next.Length; i++)
        {
            int start = from + (int)atoms.Values[i];
            var target = next.AsSpan(start, Math.Min(to - from, next.Length - start));
            TensorPrimitives.MultiplyAdd<double>(total.AsSpan(from, target.Length), atoms.Masses[i], target, target);
        }

        return (int)Math.Min(next.Length, to + atoms.Values[^1]);
    }
}
