using Sojourn.Exact.Lattice;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Bounds;

/// <summary>
/// Bounds k servers from above by dealing the jobs out in turn, which makes each server a GI/G/1 queue whose gaps are sums of k.
/// Under FCFS the wait is smaller in the increasing convex order (Wolff), and the largest workload stochastically (Foss).
/// The wait itself need not be stochastically smaller, so its tail is bounded through those two.
/// </summary>
internal sealed class CyclicBound(LadderBound single, Law service, int servers, CancellationToken cancellationToken) : IWaitBound
{
    private const int Cells = 1 << 16;

    public Side Side => Side.Upper;

    public string How => "jobs dealt to the servers in turn";

    public double Mean => single.Mean;

    /// <summary>Null if the load is too close to 1 for a lattice.</summary>
    public static CyclicBound? Of(Question question)
    {
        var (model, token) = (question.Model, question.CancellationToken);
        var gaps = SumFromBelow(model.Arrivals.Gaps!, model.Servers, token);
        if (!(gaps.Mean > model.Service.Mean))
        {
            return null;
        }

        // This bound is loose by nature, so its own lattice need not be fine.
        var dealt = new Question(new QueueModel(Arrivals.Renewal(gaps), model.Service), new AnalysisOptions(), token);
        var bounds = new SingleServerBounds(gaps, model.Service, LatticeWalk.LargestSize / 16, question.Options.Threads, token);
        bounds.Narrow(new BracketSearch(new FigureBound(dealt, double.IsFinite(model.Service.Variance) ? "wait.mean" : "wait.tail(0)"), 0.02, token));
        return bounds.Upper is { } upper ? new CyclicBound(upper, model.Service, model.Servers, token) : null;
    }

    /// <summary>Bounds the tail of the largest workload that an arrival finds: one server's is a wait, and each other's at most a sojourn.</summary>
    public TailCurve LargestWorkload(double window)
    {
        var wait = single.Tail(window, Cells, Side.Upper);
        return wait with { Values = [.. wait.Values.Zip(wait.Plus(service, cancellationToken).Values, (next, other) => Math.Min(1, next + (servers - 1) * other))] };
    }

    /// <summary>Bounds E (W − x)⁺ at each point of a lattice, as the whole mean less what lies below the point.</summary>
    public TailCurve Excesses(double window)
    {
        var below = single.Tail(window, Cells, Side.Lower);
        double[] excesses = new double[below.Values.Length];
        excesses[0] = Mean;
        for (int k = 1; k < excesses.Length; k++)
        {
            excesses[k] = Math.Max(0, excesses[k - 1] - below.Step * below.Values[k - 1]);
        }

        return new TailCurve(below.Step, excesses, Side.Upper);
    }

    // Markov's inequality: P(W > x) ≤ E (W − c)⁺ / (x − c). The best c grows with x, since the excess is convex.
    public TailCurve Tail(double window)
    {
        var (curve, excesses) = (LargestWorkload(window), Excesses(window).Values);
        for (int k = 1, c = 0; k < excesses.Length; k++)
        {
            while (c + 1 < k && excesses[c + 1] * (k - c) <= excesses[c] * (k - c - 1))
            {
                c++;
            }

            curve.Values[k] = Math.Min(curve.Values[k - 1], Math.Min(curve.Values[k], Side.Pad(excesses[c] / ((k - c) * curve.Step))));
        }

        return curve;
    }

    // A law stochastically below the sum of so many gaps, by repeated doubling on a lattice.
    private static Law SumFromBelow(Law gaps, int count, CancellationToken cancellationToken)
    {
        double shape = count * (gaps.IsExponential ? 1 : (gaps as GammaLaw)?.Shape ?? double.PositiveInfinity);
        if (count == 1 || gaps.IsDeterministic || shape <= GammaLaw.LargestShape)
        {
            return count == 1 || gaps.IsDeterministic ? gaps.Scaled(count) : Law.Gamma(shape, count * gaps.Mean);
        }

        Law Add(Law a, Law b)
        {
            double step = Math.Min(a.UpperQuantile(1e-9) + b.UpperQuantile(1e-9), 256 * (a.Mean + b.Mean)) / (Cells - 2);
            double[] tail = TailCurve.Of(new LatticeLaw(a, step, Cells, Side.Lower, cancellationToken)).Plus(b, cancellationToken).Values;
            return DiscreteLaw.Of(Atoms.Merge([.. Enumerable.Range(0, Cells + 1).Select(k => k * step)], LatticeLaw.MassesOf([.. tail, 0])));
        }

        var half = SumFromBelow(gaps, count / 2, cancellationToken);
        return count % 2 == 0 ? Add(half, half) : Add(Add(half, half), gaps);
    }
}
