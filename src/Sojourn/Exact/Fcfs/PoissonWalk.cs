using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// The maximum of a random walk whose steps are a Poisson count less k. It is a geometric sum of ascending ladder heights, whose
/// law comes from the Wiener-Hopf factorisation (Grassmann and Jain's iteration). All sums are of positive terms. Holding the
/// descending law to a total of 1 keeps the convergence fast at any load.
/// </summary>
internal sealed class PoissonWalk
{
    /// <summary>How closely the tail must follow its geometric asymptote before that takes over.</summary>
    public const double TailError = 4e-12;

    private const int MaxIterations = 200;

    private readonly CancellationToken cancellationToken;

    // Entry i of each: the chance that the walk first rises above its start by exactly i, and by more than i.
    private readonly double[] rises, risesBeyond;

    // P(maximum > n) for the n reached so far.
    private readonly List<double> tails = [];
    private readonly double[] risesReversed;
    private int settledFor;
    private double asymptote;

    public PoissonWalk(double meanArrivals, int servers, CancellationToken cancellationToken)
    {
        this.cancellationToken = cancellationToken;
        Arrivals = CountTable.Poisson(meanArrivals);
        double drift = servers - meanArrivals;
        Decay = Elementary.Log1P(Roots.IncreasingFrom(y => Elementary.Log1PDeficit(y) / Elementary.Log1P(y) - drift / meanArrivals, drift / meanArrivals));
        (rises, double neverRises) = Arrivals.Last > servers ? Factorise(servers, drift) : ([0], 1);
        risesReversed = [.. rises.Skip(1).Reverse()];
        risesBeyond = [.. CompensatedSum.FromEnd(rises.AsSpan(1)), 0];
        CompensatedSum first = default, second = default;
        for (int i = rises.Length - 1; i > 0; i--)
        {
            first.Add(i * rises[i]);
            second.Add((i - 1.0) * i * rises[i]);
        }

        Mean = first.Value / neverRises;
        Overdispersion = second.Value / neverRises + Mean * Mean;
    }

    public CountTable Arrivals { get; }

    public double Mean { get; }

    /// <summary>The variance less the mean.</summary>
    public double Overdispersion { get; }

    public double Decay { get; }

    private bool IsSettled => settledFor >= rises.Length || tails is [.., < 1e-305];

    /// <summary>P(maximum > n).</summary>
    public double Tail(double n)
    {
        while (n >= tails.Count && !IsSettled)
        {
            Extend();
        }

        return n < tails.Count ? tails[(int)n] : tails[^1] * Math.Exp(-Decay * (n - tails.Count + 1));
    }

    // Each tail, with the decay taken out, is an average of those just before it. Once they agree, all later ones do.
    private void Extend()
    {
        cancellationToken.ThrowIfCancellationRequested();
        int n = tails.Count, span = Math.Min(n, risesReversed.Length);
        if (n > 100 * rises.Length + 1000)
        {
            throw new AccuracyException("the tail of the M/D/k queue does not settle");
        }

        double tail = (n < rises.Length ? risesBeyond[n] : 0) + Dot(risesReversed.AsSpan(^span), CollectionsMarshal.AsSpan(tails)[^span..]);
        tails.Add(tail);
        bool agrees = Math.Abs(tail / asymptote * Math.Exp(Decay * (settledFor + 1)) - 1) <= TailError / 2;
        (settledFor, asymptote) = agrees ? (settledFor + 1, asymptote) : (0, tail);
    }

    private (double[] Rises, double NeverRises) Factorise(int servers, double drift)
    {
        // Entry i of each: the chance that the first return to the start or above is i above it, and that the first fall is by i.
        double[] returns = new double[Arrivals.Last - servers + 1];
        double[] falls = new double[(int)Math.Min(servers, drift + 11 * Math.Sqrt(servers)) + 1];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double[] previous = [.. falls];
            Sweep(falls, i => Arrivals[servers - i], returns, 1, 1 - returns[0]);
            falls = falls.WithTotal(1);
            Sweep(returns, i => Arrivals[servers + i], falls, 0, 1);
            if (falls.Zip(previous, (a, b) => Math.Abs(a - b)).Sum() < Estimate.Rounding)
            {
                // By Wald's identity the mean fall is the drift times the mean time to fall, which is 1 ÷ P(no return).
                double meanFall = Elementary.Sum([.. falls.Select((chance, i) => chance * i)]), leaves = 1 - returns[0];
                return ([0, .. returns.Skip(1).Select(chance => chance / leaves)], drift / meanFall / leaves);
            }
        }

        throw new AccuracyException("the ladder heights of the M/D/k queue do not converge");
    }

    // ladder[i] = (step(i) + Σ opposite[j] × ladder[i + j]) ÷ divisor, over j ≥ 1, from the far end back.
    private static void Sweep(double[] ladder, Func<int, double> step, double[] opposite, int first, double divisor)
    {
        int reach = Array.FindLastIndex(opposite, chance => chance > 1e-22);
        for (int i = ladder.Length - 1; i >= first; i--)
        {
            int span = Math.Clamp(reach, 0, ladder.Length - 1 - i);
            ladder[i] = (step(i) + Dot(opposite.AsSpan(1, span), ladder.AsSpan(i + 1, span))) / divisor;
        }
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => a.Length < 256 ? Matrix.Dot(a, b) : TensorPrimitives.Dot(a, b);
}
