using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Buffers;

/// <summary>The mean and variance of the peak, as sums over its tail.</summary>
internal sealed class PeakMoments(PeakRecursion peak, int? capacity)
{
    private const double Goal = 1e-10;

    private BufferTheory Theory => peak.Theory;

    // The peak is never below this. Moments are taken about it, so that a small variance is not a difference of large terms.
    private int Least => (int)Math.Min(Theory.Batch.Sizes?.Minimum ?? 1, capacity ?? int.MaxValue);

    public Estimate Mean() => Estimate.Relative(Least) + AboveLeast(1);

    public Estimate Variance()
    {
        var first = AboveLeast(1);
        return Estimate.Variance(AboveLeast(2), () => first);
    }

    // E(peak − Least)^order is the sum over b ≥ Least of this times P(peak > b).
    private double Weight(int order, int level) => order == 1 ? 1 : 2.0 * (level - Least) + 1;

    private Estimate AboveLeast(int order) =>
        capacity <= Theory.Limit ? Summed(order)
        : capacity is not null ? (Theory.Decay.Value * Theory.Limit > 50 ? Summed(order) : throw TooSlow())
        : !Theory.IsStable || (Theory is RunToEndTheory && Theory.Service.TailIndex <= order) ? Estimate.Infinite
        : Theory is RunToEndTheory { Decay.Value: < 0.01 } runToEnd ? Accelerated(runToEnd, order)
        : Theory.Decay.Value * Theory.Limit > 15 ? Summed(order) : throw TooSlow();

    private AccuracyException TooSlow() => new($"the tail of the peak falls too slowly to be summed within {Theory.Limit:N0} levels");

    private Estimate Summed(int order)
    {
        double decay = Theory.Decay.Value, error = 0;
        var sum = default(CompensatedSum);
        int level = Least, end = Math.Min(capacity ?? int.MaxValue, Theory.Limit);
        if (capacity is not null)
        {
            Theory.Prepare(end);
        }

        // The sum from this level on, were the tail to fall at this rate.
        double Rest(double rate) => peak[level] / -Elementary.ExpM1(-rate) * (Weight(order, level) + (order == 1 ? 0 : 2 / Elementary.ExpM1(rate)));
        for (; level < end; level++)
        {
            if (peak[level] == 0 || (level % 16 == 0 && decay > 0 && Rest(decay) < 1e-16 * sum.Value))
            {
                return new Estimate(sum.Value, error + 1e-13 * sum.Value);
            }

            var term = Weight(order, level) * peak.Tail(level);
            sum.Add(term.Value);
            error += term.Error;
        }

        if (level == capacity)
        {
            return new Estimate(sum.Value, error);
        }

        double rest = Rest(decay), observed = Math.Log(peak[level / 2] / peak[level]) / (level - level / 2);
        return new Estimate(sum.Value + rest, error + 2 * Math.Abs(Rest(observed) - rest));
    }

    // A heavy tail cannot be summed term by term. But P(peak > b) = s(b)/(1 − e(b)), where s has known moments and
    // e(b) = (1 − load)·Σ u(n) over n > b. What is left to sum is P(peak > b)·e(b), which falls about twice as fast.
    private Estimate Accelerated(RunToEndTheory theory, int order)
    {
        double load = theory.EffectiveLoad, known = KnownPart(order), noise = 4e-15 / (1 - load) * Math.Abs(known);
        CompensatedSum logKept = default, sum = default, knownSoFar = default;
        logKept.Add(Elementary.Log1P(-load));
        List<double> partial = [];
        Estimate best = new(known, double.PositiveInfinity);
        int level = 0;
        for (int halvings = Math.ILogB(theory.Limit / 64); halvings >= 0 && !(best.Error <= Goal * best.Value); halvings--)
        {
            double beyond = 0;
            theory.Prepare(theory.Limit >> halvings);
            for (; level <= theory.Limit >> halvings; level++)
            {
                logKept.Add(level == 0 ? 0 : Elementary.Log1P(theory.Odds(level)));
                beyond = Math.Max(0, -Elementary.ExpM1(logKept.Value));
                double term = Weight(order, level) * peak[level];
                sum.Add(level < Least ? -term * (1 - beyond) : term * beyond);
                knownSoFar.Add(term * (1 - beyond));
            }

            double bound = beyond / (1 - beyond) * (Math.Abs(known - knownSoFar.Value) + noise);
            partial.Add(known + sum.Value + RoughRest(order, level, beyond));
            best = level > Least && bound < best.Error ? new Estimate(partial[^1], bound) : best;
            best = level > 16 * Least && LimitOf(partial) is { } limit && limit.Error < best.Error ? limit : best;
        }

        return new Estimate(best.Value, best.Error + noise + 1e-12 * best.Value);
    }

    // Far out P(peak > b) is nearly −(mean batch)·e′/(1 − e), and e falls like the work that one long job has left.
    private double RoughRest(int order, int level, double beyond)
    {
        var (service, batch) = (Theory.Service, Theory.Batch.Mean);
        if (order == 1)
        {
            return batch * Elementary.Log1PDeficit(-beyond);
        }

        double size = level / (Theory.Rate * batch), atLevel = service.Excess(size);
        double further = atLevel > 0 ? Quadrature.Integrate(x => Math.Pow(service.Excess(x * size) / atLevel, 2), [1, 2, 10, 1e3, 1e15], 1e-8).Value : 0;
        return batch * beyond * beyond * level * (1 + further);
    }

    // Aitken's rule on sums up to doubling levels, trusted only once their steps have twice shrunk.
    private static Estimate? LimitOf(List<double> sums)
    {
        static double? Aitken(double a, double b, double c) => (c - b) / (b - a) is > -0.6 and < 0.6 and var ratio ? c + (c - b) * ratio / (1 - ratio) : null;
        return sums is [.., var a, var b, var c, var d] && Aitken(a, b, c) is { } earlier && Aitken(b, c, d) is { } later ? new Estimate(later, Math.Abs(later - earlier)) : null;
    }

    // The sum over all b ≥ 0 of the weight times s(b). s ÷ (mean batch) is the law of the number that a departure leaves.
    private double KnownPart(int order)
    {
        var (batch, load) = (Theory.Batch, Theory.EffectiveLoad);
        if (order == 1)
        {
            return batch.Mean;
        }

        double pairs = Math.Pow(Theory.Rate * batch.Mean, 2) * Theory.Service.Moment(2) + Theory.PerJob.Mean * batch.FactorialMoment(2);
        return batch.Mean * (2 * load + pairs / (1 - load) + 1 - 2.0 * Least) + batch.FactorialMoment(2);
    }
}
