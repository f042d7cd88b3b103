using System.Runtime.CompilerServices;
using MathNet.Numerics;
using Sojourn.Numerics.Simd;

namespace Sojourn.Fitting;

/// <summary>EM for a mixture of Erlang laws whose numbers of phases are fixed.</summary>
internal sealed class HyperErlangEm(Points data, double[] logs, int[] orders, double[] means) : IEmRun
{
    private const int Bins = 192, MostBranches = 8;

    private readonly double[] shares = [.. orders.Select(_ => 1.0 / orders.Length)];

    public double LogLikelihood { get; private set; }

    /// <summary>A share and a mean for each branch, and the order of each that is not exponential.</summary>
    public int Parameters => 2 * orders.Length - 1 + orders.Count(order => order > 1);

    /// <summary>The best law with so many phases in all, over many ways to split them into branches; with <paramref name="exponential"/>, a phase to a branch.</summary>
    public static HyperErlangEm? Search(Points points, int phases, bool exponential, Tournament tournament)
    {
        var (data, uniform) = (points.Pooled(Bins), tournament.Uniforms(phases));
        double[] logs = [.. data.Values.Select(x => Math.Log(x))];
        HyperErlangEm Start(int number)
        {
            int[] orders = Split(phases, exponential ? phases : 1 + number % Math.Min(phases, MostBranches), uniform);
            return new HyperErlangEm(data, logs, orders, data.Scatter(orders.Length, uniform));
        }

        return tournament.Winner(Enumerable.Range(0, exponential ? 12 : 30 * phases).Select(Start), (20, 12), (150, 3), (2000, 1));
    }

    public Law ToLaw()
    {
        int[] used = [.. Enumerable.Range(0, orders.Length).Where(branch => shares[branch] > 1e-12).OrderBy(branch => means[branch])];
        Law[] branches = [.. used.Select(branch => orders[branch] == 1 ? Law.Exponential(means[branch]) : Law.Erlang(orders[branch], means[branch]))];
        return branches is [var only] ? only : Law.Mixture([.. used.Select(branch => shares[branch])], branches);
    }

    [MethodImpl(Packs.Hot)]
    public void Step()
    {
        int branches = orders.Length;
        double[] rates = new double[branches], offsets = new double[branches], terms = new double[branches], masses = new double[branches], sums = new double[branches];
        for (int b = 0; b < branches; b++)
        {
            rates[b] = orders[b] / means[b];
            offsets[b] = Math.Log(shares[b]) + orders[b] * Math.Log(rates[b]) - SpecialFunctions.FactorialLn(orders[b] - 1);
        }

        LogLikelihood = 0;
        for (int i = 0; i < logs.Length; i++)
        {
            double x = data.Values[i], largest = double.NegativeInfinity, total = 0;
            for (int b = 0; b < branches; b++)
            {
                largest = Math.Max(largest, terms[b] = offsets[b] + (orders[b] - 1) * logs[i] - rates[b] * x);
            }

            for (int b = 0; b < branches; b++)
            {
                total += terms[b] = terms[b] > largest - 40 ? Math.Exp(terms[b] - largest) : 0;
            }

            LogLikelihood += data.Weights[i] * (largest + Math.Log(total));
            double scale = data.Weights[i] / total;
            for (int b = 0; b < branches; b++)
            {
                masses[b] += terms[b] * scale;
                sums[b] += terms[b] * scale * x;
            }
        }

        for (int b = 0; b < branches; b++)
        {
            (shares[b], means[b]) = (masses[b], masses[b] > 1e-100 ? sums[b] / masses[b] : means[b]);
        }
    }

    // Each ordered way to split the phases is as likely as any other.
    private static int[] Split(int phases, int branches, Func<double> uniform)
    {
        int[] cuts = [0, .. Enumerable.Range(1, phases - 1).OrderBy(_ => uniform()).Take(branches - 1).Order(), phases];
        return [.. cuts.Zip(cuts.Skip(1), (from, to) => to - from)];
    }
}
